/* A voice: one layer of one note, from its first block to its last. */
#ifndef NEIRO_RENDER_VOICE_H
#define NEIRO_RENDER_VOICE_H

#include "render/bus.h"
#include "render/cache/note_cache.h"

struct voice {
    const struct cue *cue;
    const struct sound *sound;
    int64_t frame;               /* of the next block, from the start */
    struct signals *mix;         /* at the start of its memory */
    struct filters *filters;     /* or NULL */
    struct cached_sound *cached; /* one of these two is NULL */
    struct synth *synth;
};

/* The memory that voice_start needs, on a cache line, for a voice that has its cue, its sound and
 * any cached one. */
size_t voice_bytes(const struct voice *voice);

void voice_start(struct voice *voice, void *memory, const struct timeline *timeline,
                 struct scratch *scratch);

/* Adds the next block to the buses, which it must start within. False when memory runs out. */
bool voice_play(struct voice *voice, struct buses *buses, struct scratch *scratch);

#endif
