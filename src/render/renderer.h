/* Playing a plan, chunk after chunk, on any number of threads. */
#ifndef NEIRO_RENDER_RENDERER_H
#define NEIRO_RENDER_RENDERER_H

#include "render/cache/note_cache.h"

/* `threads` counts the caller's, which helps whenever it has to wait. The selection is copied, but
 * its `parts` and the plan must outlive the renderer. NULL when memory runs out. */
struct renderer *renderer_open(const struct plan *plan, const struct selection *selection,
                               uint32_t threads);

/* Chunks run from the one that holds the selection's first frame, and go on in silence after the
 * piece. Whatever lies before that frame is incomplete. This copies the next to `sides`, and gives
 * its first frame. False when memory runs out. */
bool renderer_next(struct renderer *renderer, float *const sides[2], int64_t *frame);

/* Takes NULL too. */
void renderer_close(struct renderer *renderer);

#endif
