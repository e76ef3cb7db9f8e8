/* Unrolling a loop. Filters read across its seam as if it were not there. */
#include "dsp/tape.h"

#include <string.h>

#include "dsp/kernel/resample.h"

static int64_t repeated_length(const struct tape *tape)
{
    const int64_t loop = tape->loop_end - tape->loop_start;
    if (loop <= 0)
        return 0;
    return tape->repeats == FRAME_NEVER ? FRAME_NEVER : tape->repeats * loop;
}

int64_t tape_end(const struct tape *tape)
{
    return min_i64(tape->length + repeated_length(tape), FRAME_NEVER);
}

void tape_leave_loop(struct tape *tape, int64_t position)
{
    const int64_t loop = tape->loop_end - tape->loop_start;
    if (loop > 0)
        tape->repeats = min_i64(tape->repeats, max_i64(position - tape->loop_start, 0) / loop);
}

static void copy(const struct tape *tape, const struct kernels *kernels, float *out, int64_t sample,
                 int32_t spacing, int32_t count)
{
    if (spacing == 1 && tape->floats) {
        memcpy(out, tape->floats + sample, (size_t)count * sizeof *out);
    } else if (spacing == 1 && !tape->low_bytes && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        kernels->resample->widen(out, tape->shorts + 2 * sample, count);
    } else if (tape->floats) {
        for (int32_t i = 0; i < count; i++, sample += spacing)
            out[i] = tape->floats[sample];
    } else {
        for (int32_t i = 0; i < count; i++, sample += spacing) {
            const int16_t high =
                (int16_t)(tape->shorts[2 * sample] | tape->shorts[2 * sample + 1] << 8);
            out[i] =
                (float)(high * 256 + (tape->low_bytes ? tape->low_bytes[sample] : 0)) * 0x1p-23F;
        }
    }
}

void tape_read(const struct tape *tape, const struct kernels *kernels, float *out, int64_t position,
               int32_t spacing, int32_t count)
{
    const int64_t repeated = repeated_length(tape);
    while (count > 0) {
        int64_t sample = position - repeated;
        int64_t until = tape->length;
        if (repeated > 0 && position < tape->loop_start + repeated) {
            sample = position < tape->loop_end
                         ? position
                         : tape->loop_start +
                               (position - tape->loop_start) % (tape->loop_end - tape->loop_start);
            until = tape->loop_end;
        }
        const bool silent = sample < 0 || sample >= until;
        if (silent)
            until = sample < 0 ? 0 : FRAME_NEVER;

        const int32_t run = (int32_t)min_i64(count, (until - sample + spacing - 1) / spacing);
        if (silent)
            memset(out, 0, (size_t)run * sizeof *out);
        else
            copy(tape, kernels, out, sample, spacing, run);
        out += run;
        count -= run;
        position += (int64_t)run * spacing;
    }
}
