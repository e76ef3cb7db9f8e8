/* What feeds the comb engine's loops. */
#ifndef NEIRO_ENGINE_COMB_DRIVE_H
#define NEIRO_ENGINE_COMB_DRIVE_H

#include "dsp/mipmap.h"
#include "engine/comb/patch.h"

struct drive {
    const struct comb_patch *patch;
    double decay;
    float noise_gain;
    uint64_t seed;
    uint64_t phase;
    struct mipmap mipmap;
    struct playhead head;
};

bool drive_prepare(struct comb_patch *patch, struct resources *resources);

/* The floats of memory that a voice's drive needs. */
size_t drive_floats(const struct comb_patch *patch);
bool drive_reserve(const struct comb_patch *patch, const struct engine_note *note,
                   struct resources *resources);

/* `half` is one of the two main loops, just started. */
void drive_start(struct drive *drive, const struct comb_patch *patch,
                 const struct engine_note *note, const struct loop *half, float *memory);

/* A block of the drive with its breath, scaled for the loops. `out` starts on a cache line. */
void drive_render(struct drive *drive, const struct engine_block *block, float *out);

#endif
