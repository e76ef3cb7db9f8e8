/* Choosing a block's knots: none inside it while nothing moves, else a regular cell's worth, and
 * more wherever a source has a corner or moves fast. */
#ifndef NEIRO_RENDER_KNOTS_H
#define NEIRO_RENDER_KNOTS_H

#include "dsp/block.h"

struct grid_store {
    struct grid grid;
    int32_t knots[PADDED_BLOCK];
    float inverse_lengths[PADDED_BLOCK];
};

struct knot_chooser {
    int32_t cell; /* frames between regular knots: a power of two, about 1.4 ms */
    int32_t frames;
    bool moving;
    bool marked;
    uint64_t marks[BLOCK_FRAMES / 64];
    struct grid_store regular; /* of a whole block, which is the usual answer */
    struct grid_store special;
};

void knots_init(struct knot_chooser *chooser, int32_t rate);

void knots_begin(struct knot_chooser *chooser, int32_t frames);

/* Frames count from the block's start. Those outside it are ignored. */
void knots_mark(struct knot_chooser *chooser, int64_t frame);
void knots_mark_every(struct knot_chooser *chooser, int64_t from, int64_t to, int32_t step);

/* The grid lasts until the next knots_begin. */
const struct grid *knots_finish(struct knot_chooser *chooser);

#endif
