/* Playing a plan into buses, chunk after chunk, on any number of threads. */
#ifndef NEIRO_RENDER_RENDERER_H
#define NEIRO_RENDER_RENDERER_H

#include "render/submix.h"

struct chunk {
    int64_t frame; /* a multiple of CHUNK_FRAMES */
    /* CHUNK_FRAMES of each send, padded, or NULL for silence. They last until the next chunk. */
    const float *reverb;
    const float *chorus;
};

/* `threads` counts the caller's, which helps whenever it has to wait. The selection is copied, but
 * its `parts` and the plan must outlive the renderer. NULL when memory runs out. */
struct renderer *renderer_open(const struct plan *plan, const struct selection *selection,
                               uint32_t threads);

/* Chunks run from the one that holds the selection's first frame, and go on in silence after the
 * piece. Whatever lies before that frame is incomplete. The dry sound goes to `sides`, which are
 * padded and start on cache lines. False when memory runs out. */
bool renderer_next(struct renderer *renderer, float *const sides[2], struct chunk *chunk);

/* Takes NULL too. */
void renderer_close(struct renderer *renderer);

#endif
