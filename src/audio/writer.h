/* Writing audio files, front to back, so that a pipe gets the same bytes as a file. */
#ifndef NEIRO_AUDIO_WRITER_H
#define NEIRO_AUDIO_WRITER_H

#include "base/output.h"

enum encoding {
    ENCODING_16,
    ENCODING_24,
    ENCODING_32,
    ENCODING_FLOAT,
};

struct audio_format {
    int32_t rate;
    int32_t channels; /* 1 or 2 */
    enum encoding encoding;
    int64_t frames;    /* exactly this many will be written */
    const char *title; /* or NULL */
};

/* The output must outlive the writer, which reports through it. NULL on failure. */
struct writer *writer_open(struct output *output, const struct audio_format *format);

/* Mono is the mean of the two sides. Integers saturate. */
bool writer_write(struct writer *writer, const float *left, const float *right, int32_t frames);

/* Ends the file and frees the writer. The output is still to be committed or abandoned. */
bool writer_close(struct writer *writer);

#endif
