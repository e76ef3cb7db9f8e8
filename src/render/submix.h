/* A submix: a fixed share of a piece's voices, summed in a fixed order.
 *
 * The number of submixes and who plays in each depend on the piece alone. Any thread may play a
 * submix's next chunk, and the submixes are then added up in order, so threads never change a sum.
 */
#ifndef NEIRO_RENDER_SUBMIX_H
#define NEIRO_RENDER_SUBMIX_H

#include "render/plan.h"

/* Which of a plan's sound to make. */
struct selection {
    const bool *parts;   /* whether each is heard; NULL for all */
    int64_t first_frame; /* voices that end before this are left out */
    bool dry;            /* the sends are not wanted */
    uint64_t seed;
};

enum {
    SUBMIX_SIZE_CLASSES = 40
};

struct submix {
    const struct plan *plan;
    const struct selection *selection;
    size_t next_cue;
    ARRAY(struct voice) voices;
    /* The memory of finished voices, by powers of two. A submix asks for more only when a note
     * starts and more is sounding than ever before. */
    struct arena arena;
    struct spare *spares[SUBMIX_SIZE_CLASSES];
};

void submix_init(struct submix *submix, const struct plan *plan, const struct selection *selection,
                 uint32_t index);
void submix_free(struct submix *submix);

/* Plays the chunk at `frame` into `buses`. `previous` holds the chunk before, and may be the same
 * buses; for the first chunk it is empty. False when memory runs out. */
bool submix_play(struct submix *submix, int64_t frame, struct buses *buses,
                 const struct buses *previous, struct voice_scratch *scratch);

#endif
