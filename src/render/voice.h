/* A voice: one layer of one note, from its first block to its last. */
#ifndef NEIRO_RENDER_VOICE_H
#define NEIRO_RENDER_VOICE_H

#include "render/bus.h"
#include "render/signals.h"

/* What is known about a voice before any sound is made. */
struct cue {
    const struct layer *layer;
    int64_t frames;
    uint32_t note; /* its index in the timeline */
    uint32_t state_bytes;
    bool stereo;
    bool restless;
    bool sends_reverb;
    bool sends_chorus;
};

/* Room that a thread needs while it plays a voice. */
struct voice_scratch {
    struct signal_scratch signals;
    float *settled;
    /* Two channels and a spare, each with the padding that accumulating needs before it. */
    _Alignas(64) float frames[3][MAX_LANES + PADDED_BLOCK];
};

/* For graphs of up to `nodes` nodes. NULL when memory runs out. */
struct voice_scratch *voice_scratch_new(struct arena *arena, size_t nodes, int32_t rate);

/* Fills in the rest of a cue that has its layer and note; `frames` is 0 if it would be silent.
 * `memory` has the graph's signals_bytes. */
bool voice_reserve(struct cue *cue, const struct timeline *timeline, void *memory,
                   struct voice_scratch *scratch);

struct voice {
    const struct cue *cue;
    int64_t start; /* in the piece */
    int64_t frame; /* of the next block, from the start */
    struct signals *signals;
    void *state;
};

/* The memory that voice_start needs, on a cache line. */
size_t voice_bytes(const struct cue *cue);

struct voice voice_start(void *memory, const struct cue *cue, const struct timeline *timeline,
                         uint64_t seed, struct voice_scratch *scratch);

/* Adds the next block to the buses, which it must start within. False once that was its last. */
bool voice_play(struct voice *voice, struct buses *buses, struct voice_scratch *scratch);

#endif
