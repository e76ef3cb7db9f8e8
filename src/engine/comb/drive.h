/* What feeds the comb engine's loops. */
#ifndef NEIRO_ENGINE_COMB_DRIVE_H
#define NEIRO_ENGINE_COMB_DRIVE_H

#include "dsp/mipmap.h"
#include "engine/comb/patch.h"

struct drive {
    const struct comb_patch *patch;
    struct range frequency;
    float noise_level; /* that gives each hertz the same power at any rate */
    double dc_share;   /* of the power that noise leaves in the loops */
    bool ring_moves;
    float broad_gain;              /* for noise and files, if the ring is steady */
    struct gain_curve broad_gains; /* and by the ring, if not */
    int64_t first_frame;           /* in a file */
    uint64_t seed;
    uint64_t phase;
    struct mipmap mipmap;
    struct playhead head;
};

bool drive_prepare(struct comb_patch *patch, struct resources *resources);

/* The floats of memory that a voice's drive needs. */
size_t drive_floats(const struct comb_patch *patch);
bool drive_reserve(struct comb_patch *patch, const struct engine_note *note,
                   struct resources *resources);

void drive_start(struct drive *drive, const struct comb_patch *patch,
                 const struct engine_note *note, float *memory);

/* A block of the drive with its breath, scaled for loops of this decay. `out` starts on a cache
 * line. */
void drive_render(struct drive *drive, const struct engine_block *block, struct signal decay,
                  float *out);

#endif
