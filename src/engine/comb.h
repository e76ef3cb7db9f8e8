/* What the comb engine's two halves share: comb.c resonates, and comb_drive.c feeds it. */
#ifndef NEIRO_ENGINE_COMB_H
#define NEIRO_ENGINE_COMB_H

#include "dsp/ladder.h"
#include "dsp/loop.h"
#include "dsp/playhead.h"
#include "engine/engine.h"

enum {
    COMB_DRIVE,
    COMB_FORCE,
    COMB_BREATH,
    COMB_RING,
    COMB_DAMP,
    COMB_EVEN,
    COMB_SUB,
    COMB_REGISTERS,
    COMB_HOLLOW,
    COMB_LIMIT,
    COMB_PARAMETER_COUNT
};

enum drive_kind {
    DRIVE_IMPULSE,
    DRIVE_NOISE,
    DRIVE_HARMONICS,
    DRIVE_FILE,
    DRIVE_INVERSE,
};

struct comb_patch {
    const struct setting *settings;
    enum drive_kind kind;
    struct harmonics harmonics;
    struct tape tape;
    struct playhead_filters *filters;
    double recorded_frequency; /* of an inverse drive, in cycles a frame */
};

struct drive {
    const struct comb_patch *patch;
    double decay;
    float noise_gain;
    uint64_t seed;
    uint64_t phase;
    struct ladder ladder;
    struct playhead head;
};

/* The loop of half a period that adds. `settled` may be NULL if the settings are all numbers. */
struct loop_design comb_design(const struct comb_patch *patch, const float *settled, int32_t rate,
                               struct range frequency);

bool drive_prepare(struct comb_patch *patch, struct workshop *workshop);

/* The floats of memory that a voice's drive needs. */
size_t drive_floats(const struct comb_patch *patch);
bool drive_reserve(const struct comb_patch *patch, const struct engine_note *note,
                   struct workshop *workshop);

/* `half` is one of the two main loops, just started. */
void drive_start(struct drive *drive, const struct comb_patch *patch,
                 const struct engine_note *note, const struct loop *half, float *memory);

/* A block of the drive with its breath, scaled for the loops. `out` starts on a cache line. */
void drive_render(struct drive *drive, const struct engine_block *block, float *out);

#endif
