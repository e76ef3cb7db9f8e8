/* Integer phase accumulators, advanced a span at a time. */
#ifndef NEIRO_DSP_PHASE_H
#define NEIRO_DSP_PHASE_H

#include <stdint.h>

#include "dsp/block.h"

/* An accumulator counts 2^48 to the turn and keeps 16 bits of whole turns above that. The fine
 * steps keep oscillators at any ratio locked together for hours. */
enum {
    PHASE_BITS = 48
};

/* An oscillator during one span, at 2^32 to the turn. At frame i of the span its phase is
 *
 *     phase + i step + i (i - 1) / 2 sweep
 *
 * which wraps exactly, and so is the same however many frames are computed at once. */
struct phase_span {
    uint32_t phase;
    uint32_t step;
    uint32_t sweep;
};

/* An accumulator that stands at a number of turns, from 0 to 2^15. */
static inline uint64_t phase_at(double turns)
{
    return (uint64_t)(turns * (double)(UINT64_C(1) << PHASE_BITS));
}

/* Advances `accumulator` through a block at `ratio` times `frequency`, in cycles a frame, and
 * describes each span of the way. The product must be under 2^14 in size. */
void phase_advance(uint64_t *accumulator, const struct grid *grid, struct signal frequency,
                   double ratio, struct phase_span *spans);

#endif
