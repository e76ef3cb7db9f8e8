/* Playing a plan into buses, chunk after chunk, on any number of threads. */
#ifndef NEIRO_RENDER_RENDERER_H
#define NEIRO_RENDER_RENDERER_H

#include "render/lane.h"

struct chunk {
    int64_t frame; /* a multiple of CHUNK_FRAMES */
    /* CHUNK_FRAMES of each, padded and on a cache line, or NULL where a bus is silent. They are the
     * caller's to change until it asks for the next chunk. */
    float *buses[BUS_COUNT];
};

/* `threads` counts the caller's, which helps whenever it has to wait. The selection is copied, but
 * its `parts` and the plan must outlive the renderer. NULL when memory runs out. */
struct renderer *renderer_open(const struct plan *plan, const struct selection *selection,
                               uint32_t threads);

/* Chunks run from the one that holds the selection's first frame, and go on in silence after the
 * piece. Whatever lies before that frame is incomplete. False when memory runs out. */
bool renderer_next(struct renderer *renderer, struct chunk *chunk);

/* Takes NULL too. */
void renderer_close(struct renderer *renderer);

#endif
