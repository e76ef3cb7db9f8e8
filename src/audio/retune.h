/* A recording held whole, and a copy of it at another pitch. */
#ifndef NEIRO_AUDIO_RETUNE_H
#define NEIRO_AUDIO_RETUNE_H

#include "audio/reader.h"
#include "audio/writer.h"

/* Appends the interleaved samples as they are when read `ratio` times as fast: by libsamplerate, or
 * by straight lines between them. False when memory runs out. */
bool retune(const float_array *samples, int32_t channels, double ratio, bool linear,
            float_array *out);

/* Writes interleaved samples, `format->frames` of them for each channel. */
bool retune_write(const float_array *samples, const struct audio_format *format,
                  const struct kernels *kernels, struct output *output);

#endif
