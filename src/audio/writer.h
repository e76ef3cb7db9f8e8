/* Writing audio files, so that a pipe gets the same bytes as a file. */
#ifndef NEIRO_AUDIO_WRITER_H
#define NEIRO_AUDIO_WRITER_H

#include "audio/format.h"
#include "dsp/kernels.h"

/* The output must outlive the writer, which reports through it. NULL on failure. */
struct writer *writer_open(struct output *output, const struct audio_format *format,
                           const struct kernels *kernels);

/* Takes a padded buffer for each channel. Integers saturate. */
bool writer_write(struct writer *writer, const float *const *channels, int32_t frames);

/* The greatest size of a sample so far. */
float writer_peak(const struct writer *writer);

/* Ends the file if `ok`, warns if samples were clipped, and frees the writer. The output is still
 * to be committed or abandoned. */
bool writer_close(struct writer *writer, bool ok);

#endif
