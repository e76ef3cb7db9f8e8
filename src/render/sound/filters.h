/* A layer's filters at work on one sound. */
#ifndef NEIRO_RENDER_SOUND_FILTERS_H
#define NEIRO_RENDER_SOUND_FILTERS_H

#include "render/sound/scratch.h"

/* The memory that filters_start needs: whole cache lines. The layer must have filters wired. */
size_t filters_bytes(const struct layer *layer);

/* They follow the controls for `horizon` frames. NULL if none of them would do anything. */
struct filters *filters_start(void *memory, const struct layer *layer,
                              const struct signal_context *context, int64_t horizon,
                              struct scratch *scratch);

/* Filters the next whole block. `out` may be `in`. */
void filters_play(struct filters *filters, int channels, float *const out[2],
                  const float *const in[2], struct scratch *scratch);

#endif
