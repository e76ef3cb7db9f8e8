/* A submix: a fixed share of a piece's voices, summed in a fixed order.
 *
 * The number of submixes and who plays in each depend on the piece alone. Any thread may play a
 * submix's next chunk, and the submixes are then added up in order, so threads never change a sum.
 */
#ifndef NEIRO_RENDER_SUBMIX_H
#define NEIRO_RENDER_SUBMIX_H

#include "render/effects.h"

struct submix {
    struct stage stage;
    struct ensemble ensemble;
    size_t next_run;
    ARRAY(struct effects *) effects;
};

/* It takes its plan, selection and cache from `stage`. */
void submix_init(struct submix *submix, const struct stage *stage, uint32_t index);
void submix_free(struct submix *submix);

/* Plays the chunk at `frame` into `buses`. `previous` holds the chunk before, and may be the same
 * buses; for the first chunk it is empty. False when memory runs out. */
bool submix_play(struct submix *submix, int64_t frame, struct buses *buses,
                 const struct buses *previous, struct scratch *scratch);

#endif
