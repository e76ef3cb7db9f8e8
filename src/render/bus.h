/* The buses into which voices are summed, a chunk at a time. */
#ifndef NEIRO_RENDER_BUS_H
#define NEIRO_RENDER_BUS_H

#include <string.h>

#include "dsp/block.h"

enum bus {
    BUS_LEFT,
    BUS_RIGHT,
    BUS_REVERB,
    BUS_CHORUS,
    BUS_COUNT
};

enum {
    CHUNK_FRAMES = 4 * BLOCK_FRAMES
};

/* A voice's blocks go by its own first frame, so the last may hang over the chunk's end. */
struct buses {
    int64_t frame;             /* of the chunk's start in the piece */
    enum bus count;            /* the sends are left out of a dry render */
    int32_t filled[BUS_COUNT]; /* frames that hold sound or silence; the rest hold nothing yet */
    _Alignas(64) float frames[BUS_COUNT][CHUNK_FRAMES + PADDED_BLOCK];
};

/* Where to add `count` frames that start at `frame` in the piece. A bus is cleared only as far as
 * it is used, so an idle one costs nothing. */
static inline float *buses_claim(struct buses *buses, enum bus bus, int64_t frame, int32_t count)
{
    const int32_t first = (int32_t)(frame - buses->frame);
    const int32_t filled = buses->filled[bus];
    if (first + count > filled) {
        buses->filled[bus] = (first + count + BLOCK_FRAMES - 1) / BLOCK_FRAMES * BLOCK_FRAMES;
        memset(buses->frames[bus] + filled, 0,
               (size_t)(buses->filled[bus] - filled) * sizeof(float));
    }
    return buses->frames[bus] + first;
}

#endif
