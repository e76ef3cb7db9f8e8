/* Our formats in libsndfile's terms. For audio/ only. */
#ifndef NEIRO_AUDIO_FORMAT_H
#define NEIRO_AUDIO_FORMAT_H

#include <sndfile.h>

#include "audio/writer.h"

/* Reports a format that cannot be written. */
bool format_describe(const struct audio_format *format, struct output *output, SF_INFO *info);

/* The depth to round to for one of libsndfile's codes, or 0 if it takes floats. */
int format_integer_bits(int code);

#endif
