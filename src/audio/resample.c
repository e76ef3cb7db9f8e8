/* libsamplerate, run until it has nothing left. */
#include "audio/resample.h"

#include <samplerate.h>

enum {
    BATCH_FRAMES = 8192
};

bool resampler_open(struct resampler *resampler, int32_t channels, double ratio,
                    enum resample_quality quality)
{
    int error = 0;
    *resampler = (struct resampler){.channels = channels, .ratio = ratio};
    if (src_is_valid_ratio(ratio))
        resampler->state = src_new(
            quality == RESAMPLE_BEST ? SRC_SINC_BEST_QUALITY : SRC_SINC_FASTEST, channels, &error);
    return resampler->state != NULL;
}

bool resampler_run(struct resampler *resampler, const float *samples, size_t frames, bool last,
                   float_array *out)
{
    const size_t channels = (size_t)resampler->channels;
    for (;;) {
        if (!array_reserve(out, BATCH_FRAMES * channels))
            return false;
        SRC_DATA data = {
            .data_in = samples,
            .input_frames = (long)frames,
            .data_out = out->items + out->count,
            .output_frames = BATCH_FRAMES,
            .end_of_input = last,
            .src_ratio = resampler->ratio,
        };
        if (src_process(resampler->state, &data) != 0)
            return false;
        samples += (size_t)data.input_frames_used * channels;
        frames -= (size_t)data.input_frames_used;
        out->count += (size_t)data.output_frames_gen * channels;
        if (data.input_frames_used == 0 && data.output_frames_gen == 0)
            return true;
    }
}

void resampler_close(struct resampler *resampler)
{
    resampler->state = resampler->state ? src_delete(resampler->state) : NULL;
}

bool resample_all(const float *samples, size_t frames, int32_t channels, double ratio,
                  float_array *out)
{
    struct resampler resampler;
    const bool ok = resampler_open(&resampler, channels, ratio, RESAMPLE_BEST) &&
                    resampler_run(&resampler, samples, frames, true, out);
    resampler_close(&resampler);
    return ok;
}
