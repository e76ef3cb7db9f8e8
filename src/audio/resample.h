/* Changing the rate of sound with libsamplerate. */
#ifndef NEIRO_AUDIO_RESAMPLE_H
#define NEIRO_AUDIO_RESAMPLE_H

#include "audio/reader.h"

enum {
    RESAMPLE_MOST_RATIO = 256, /* either way */
    RESAMPLE_MOST_CHANNELS = 128,
};

enum resample_quality {
    RESAMPLE_BEST,
    RESAMPLE_QUICK, /* as clean, but flat to only 80 % of the band */
};

struct resampler {
    struct SRC_STATE_tag *state;
    int32_t channels;
    double ratio;
};

/* `ratio` is frames out for each frame in. False if it is past the limit, or memory runs out. Close
 * the resampler whatever happens. */
bool resampler_open(struct resampler *resampler, int32_t channels, double ratio,
                    enum resample_quality quality);

/* Appends what these interleaved frames give to `out`, and after the `last` of them, all the rest.
 */
bool resampler_run(struct resampler *resampler, const float *samples, size_t frames, bool last,
                   float_array *out);

void resampler_close(struct resampler *resampler);

/* All three at once, at the best quality. */
bool resample_all(const float *samples, size_t frames, int32_t channels, double ratio,
                  float_array *out);

#endif
