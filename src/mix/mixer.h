/* The finished sound of a plan, as a stream of stereo frames. */
#ifndef NEIRO_MIX_MIXER_H
#define NEIRO_MIX_MIXER_H

#include "render/plan.h"

/* Zeroed, these are the defaults. */
struct mix_settings {
    bool dry;
    bool no_limiter;
    uint64_t seed;
    uint32_t threads;
};

/* Each side is padded, and lasts until the next call. */
struct stereo {
    const float *left;
    const float *right;
    int32_t frames;
};

/* The plan must outlive the mixer. NULL on failure. */
struct mixer *mixer_open(const struct plan *plan, const struct mix_settings *settings);

/* How many frames there will be in all. */
int64_t mixer_length(const struct mixer *mixer);

/* The next frames: up to CHUNK_FRAMES of them, and none at the end. */
bool mixer_next(struct mixer *mixer, struct stereo *stereo);

/* Takes NULL too. */
void mixer_close(struct mixer *mixer);

#endif
