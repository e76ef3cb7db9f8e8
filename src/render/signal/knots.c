/* Building grids. */
#include "render/signal/knots.h"

#include "dsp/maths.h"

enum {
    WORD_BITS = 64,
    MOST_CELLS_A_SECOND = 1000,
};

static void build(struct grid_store *store, struct knot_chooser *chooser)
{
    knots_mark_every(chooser, 0, chooser->frames, chooser->spacing);
    int32_t spans = 0;
    store->knots[0] = 0;
    for (int32_t word = 0; chooser->marked && word < BLOCK_FRAMES / WORD_BITS; word++) {
        for (uint64_t marks = chooser->marks[word]; marks; marks &= marks - 1)
            store->knots[++spans] = word * WORD_BITS + __builtin_ctzll(marks);
        chooser->marks[word] = 0;
    }
    store->knots[++spans] = chooser->frames;
    for (int32_t span = 0; span < spans; span++)
        store->inverse_lengths[span] = 1 / (float)(store->knots[span + 1] - store->knots[span]);
    store->grid = (struct grid){chooser->frames, spans, store->knots, store->inverse_lengths};
}

void knots_init(struct knot_chooser *chooser, int32_t rate)
{
    chooser->cell = MAX_LANES;
    while (chooser->cell * MOST_CELLS_A_SECOND < rate)
        chooser->cell *= 2;
}

void knots_begin(struct knot_chooser *chooser, int32_t frames)
{
    chooser->frames = frames;
    chooser->spacing = BLOCK_FRAMES;
    chooser->marked = false;
}

void knots_mark(struct knot_chooser *chooser, int64_t frame)
{
    if (frame > 0 && frame < chooser->frames) {
        chooser->marks[frame / WORD_BITS] |= UINT64_C(1) << frame % WORD_BITS;
        chooser->marked = true;
    }
}

void knots_mark_every(struct knot_chooser *chooser, int64_t from, int64_t to, int32_t step)
{
    const int64_t end = min_i64(to, chooser->frames);
    for (int64_t frame = (max_i64(from, 0) + step - 1) & -step; frame < end; frame += step)
        knots_mark(chooser, frame);
}

const struct grid *knots_finish(struct knot_chooser *chooser)
{
    const bool is_regular = !chooser->marked && chooser->frames == BLOCK_FRAMES;
    struct grid_store *store = is_regular
                                   ? &chooser->regular[__builtin_ctz((unsigned)chooser->spacing)]
                                   : &chooser->special;
    if (!is_regular || store->grid.spans == 0)
        build(store, chooser);
    return &store->grid;
}
