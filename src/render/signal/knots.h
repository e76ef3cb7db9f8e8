/* Choosing a block's knots: none inside it while nothing moves, else regular ones as close as the
 * fastest source needs, and more wherever one has a corner. */
#ifndef NEIRO_RENDER_SIGNAL_KNOTS_H
#define NEIRO_RENDER_SIGNAL_KNOTS_H

#include "dsp/block.h"

enum {
    KNOT_SPACINGS = 11 /* the powers of two up to a block */
};

struct grid_store {
    struct grid grid;
    int32_t knots[PADDED_BLOCK];
    float inverse_lengths[PADDED_BLOCK];
};

struct knot_chooser {
    int32_t cell; /* the frames between knots that most movement needs: about 1.4 ms */
    int32_t frames;
    int32_t spacing;
    bool marked;
    uint64_t marks[BLOCK_FRAMES / 64];
    struct grid_store
        regular[KNOT_SPACINGS]; /* of a whole block, the usual answer; made on demand */
    struct grid_store special;
};

/* Takes a zeroed chooser. */
void knots_init(struct knot_chooser *chooser, int32_t rate);

void knots_begin(struct knot_chooser *chooser, int32_t frames);

/* Asks for knots no more than `spacing` apart, a power of two, all through the block. */
static inline void knots_require(struct knot_chooser *chooser, int32_t spacing)
{
    chooser->spacing = spacing < chooser->spacing ? spacing : chooser->spacing;
}

/* Frames count from the block's start. Those outside it are ignored. */
void knots_mark(struct knot_chooser *chooser, int64_t frame);
void knots_mark_every(struct knot_chooser *chooser, int64_t from, int64_t to,
                      int32_t step); /* a power of two */

/* The grid lasts until the next knots_begin. */
const struct grid *knots_finish(struct knot_chooser *chooser);

#endif
