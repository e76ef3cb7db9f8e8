/* The two ways to retune. */
#include "audio/retune.h"

#include "audio/resample.h"
#include "dsp/block.h"
#include "dsp/maths.h"

static bool retune_linear(const float_array *samples, size_t channels, double ratio,
                          float_array *out)
{
    const size_t last = samples->count / channels - 1;
    /* A ratio such as 0.1 is a shade too large as a double, and must not cost the last frame. */
    const size_t frames = (size_t)((double)last / ratio * (1 + 1e-15)) + 1;
    if (!array_reserve(out, frames * channels))
        return false;
    for (size_t i = 0; i < frames; i++) {
        const double at = maths_min(ratio * (double)i, (double)last);
        const size_t whole = (size_t)at;
        const float *here = samples->items + whole * channels;
        const float *next = whole < last ? here + channels : here;
        for (size_t k = 0; k < channels; k++)
            out->items[out->count++] =
                (float)(here[k] + ((double)next[k] - here[k]) * (at - (double)whole));
    }
    return true;
}

bool retune(const float_array *samples, int32_t channels, double ratio, bool linear,
            float_array *out)
{
    if (linear || ratio == 1)
        return retune_linear(samples, (size_t)channels, ratio, out);
    return resample_all(samples->items, samples->count / (size_t)channels, channels, 1 / ratio,
                        out);
}

bool retune_write(const float_array *samples, const struct audio_format *format,
                  const struct kernels *kernels, struct output *output)
{
    const size_t count = (size_t)format->channels;
    struct arena arena = {0};
    float *planes = arena_alloc(&arena, count, PADDED_BLOCK * sizeof *planes);
    const float **channels = arena_alloc(&arena, count, sizeof *channels);
    struct writer *writer = planes && channels ? writer_open(output, format, kernels) : NULL;
    bool ok = writer != NULL;
    for (int64_t done = 0; ok && done < format->frames; done += BLOCK_FRAMES) {
        const size_t frames = (size_t)min_i64(format->frames - done, BLOCK_FRAMES);
        for (size_t k = 0; k < count; k++) {
            channels[k] = planes + k * PADDED_BLOCK;
            for (size_t i = 0; i < frames; i++)
                planes[k * PADDED_BLOCK + i] = samples->items[((size_t)done + i) * count + k];
        }
        ok = writer_write(writer, channels, (int32_t)frames);
    }
    ok = writer && writer_close(writer, ok);
    arena_free(&arena);
    return ok;
}
