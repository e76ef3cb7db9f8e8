/* Unrolling a loop. Filters read across its seam as if it were not there. */
#include "dsp/clip.h"

#include <string.h>

#include "dsp/kernel/resample.h"

static int64_t repeated_length(const struct clip *clip)
{
    const int64_t loop = clip->loop_end - clip->loop_start;
    if (loop <= 0)
        return 0;
    return clip->repeats == FRAME_NEVER ? FRAME_NEVER : clip->repeats * loop;
}

int64_t clip_end(const struct clip *clip)
{
    return min_i64(clip->length + repeated_length(clip), FRAME_NEVER);
}

void clip_leave_loop(struct clip *clip, int64_t position)
{
    const int64_t loop = clip->loop_end - clip->loop_start;
    if (loop > 0)
        clip->repeats = min_i64(clip->repeats, max_i64(position - clip->loop_start, 0) / loop);
}

static void copy(const struct clip *clip, const struct kernels *kernels, float *out, int64_t sample,
                 int32_t spacing, int32_t count)
{
    if (spacing == 1 && clip->floats) {
        memcpy(out, clip->floats + sample, (size_t)count * sizeof *out);
    } else if (spacing == 1 && !clip->low_bytes && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        kernels->resample->widen(out, clip->shorts + 2 * sample, count);
    } else if (clip->floats) {
        for (int32_t i = 0; i < count; i++, sample += spacing)
            out[i] = clip->floats[sample];
    } else {
        for (int32_t i = 0; i < count; i++, sample += spacing) {
            const int16_t high =
                (int16_t)(clip->shorts[2 * sample] | clip->shorts[2 * sample + 1] << 8);
            out[i] =
                (float)(high * 256 + (clip->low_bytes ? clip->low_bytes[sample] : 0)) * 0x1p-23F;
        }
    }
}

void clip_read(const struct clip *clip, const struct kernels *kernels, float *out, int64_t position,
               int32_t spacing, int32_t count)
{
    const int64_t repeated = repeated_length(clip);
    while (count > 0) {
        int64_t sample = position - repeated;
        int64_t until = clip->length;
        if (repeated > 0 && position < clip->loop_start + repeated) {
            sample = position < clip->loop_end
                         ? position
                         : clip->loop_start +
                               (position - clip->loop_start) % (clip->loop_end - clip->loop_start);
            until = clip->loop_end;
        }
        const bool silent = sample < 0 || sample >= until;
        if (silent)
            until = sample < 0 ? 0 : FRAME_NEVER;

        const int32_t run = (int32_t)min_i64(count, (until - sample + spacing - 1) / spacing);
        if (silent)
            memset(out, 0, (size_t)run * sizeof *out);
        else
            copy(clip, kernels, out, sample, spacing, run);
        out += run;
        count -= run;
        position += (int64_t)run * spacing;
    }
}
