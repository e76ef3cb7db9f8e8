/* A lane: a fixed share of a piece's voices, summed in a fixed order.
 *
 * The number of lanes and who plays in each depend on the piece alone. Any thread may play a lane's
 * next chunk, and the lanes are then added up in order, so threads never change a sum. */
#ifndef NEIRO_RENDER_LANE_H
#define NEIRO_RENDER_LANE_H

#include "render/plan.h"

/* Which of a plan's sound to make. */
struct selection {
    const bool *parts;   /* whether each is heard; NULL for all */
    int64_t first_frame; /* voices that end before this are left out */
    bool dry;            /* the sends are not wanted */
    uint64_t seed;
};

enum {
    LANE_SIZE_CLASSES = 40
};

struct lane {
    const struct plan *plan;
    const struct selection *selection;
    size_t next_cue;
    ARRAY(struct voice) voices;
    /* The memory of finished voices, by powers of two. A lane asks for more only when a note starts
     * and more is sounding than ever before. */
    struct arena arena;
    struct spare *spares[LANE_SIZE_CLASSES];
};

void lane_init(struct lane *lane, const struct plan *plan, const struct selection *selection,
               uint32_t index);
void lane_free(struct lane *lane);

/* Plays the chunk at `frame` into `buses`. `previous` holds the chunk before, and may be the same
 * buses; for the first chunk it is empty. False when memory runs out. */
bool lane_play(struct lane *lane, int64_t frame, struct buses *buses, const struct buses *previous,
               struct voice_scratch *scratch);

#endif
