/* Room that a thread needs while it plays a voice. */
#ifndef NEIRO_RENDER_SOUND_SCRATCH_H
#define NEIRO_RENDER_SOUND_SCRATCH_H

#include "render/signal/signals.h"

enum scratch_block {
    SCRATCH_VOICE = 0, /* two sides each */
    SCRATCH_COPY = 2,
    SCRATCH_BLOCKS = 4
};

struct scratch {
    struct signal_scratch signals;
    float *settled;
    _Alignas(64) float blocks[SCRATCH_BLOCKS][MAX_LANES + PADDED_BLOCK];
};

/* For graphs of up to `nodes` nodes. NULL when memory runs out. */
struct scratch *scratch_new(struct arena *arena, size_t nodes, int32_t rate);

/* On a cache line, and padded before and after. */
static inline float *scratch_block(struct scratch *scratch, int block)
{
    return scratch->blocks[block] + MAX_LANES;
}

#endif
