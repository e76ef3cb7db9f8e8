/* Integrating a frequency into phase. */
#include "dsp/phase.h"

static uint32_t coarse(uint64_t fine)
{
    enum {
        DROPPED = PHASE_BITS - 32
    };
    return (uint32_t)((fine + (1U << (DROPPED - 1))) >> DROPPED);
}

void phase_advance(uint64_t *accumulator, const struct grid *grid, struct signal frequency,
                   double ratio, struct phase_span *spans)
{
    const double scale = ratio * (double)(UINT64_C(1) << PHASE_BITS);
    uint64_t phase = *accumulator;
    int64_t step = (int64_t)(frequency.values[0] * scale);

    if (!frequency.moving) {
        for (int32_t span = 0; span < grid->spans; span++) {
            const uint64_t start = phase + (uint64_t)step * (uint64_t)grid->knots[span];
            spans[span] = (struct phase_span){coarse(start), coarse((uint64_t)step), 0};
        }
        *accumulator = phase + (uint64_t)step * (uint64_t)grid->frames;
        return;
    }
    for (int32_t span = 0; span < grid->spans; span++) {
        const uint64_t frames = (uint64_t)grid_span_frames(grid, span);
        const int64_t next = (int64_t)(frequency.values[span + 1] * scale);
        const uint64_t sweep =
            (uint64_t)(int64_t)((double)(next - step) * grid->inverse_lengths[span]);
        spans[span] = (struct phase_span){coarse(phase), coarse((uint64_t)step), coarse(sweep)};
        phase += frames * (uint64_t)step + frames * (frames - 1) / 2 * sweep;
        step = next;
    }
    *accumulator = phase;
}
