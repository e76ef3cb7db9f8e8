/* A comb layer's settings, as both its loops and its drive read them. */
#ifndef NEIRO_ENGINE_COMB_PATCH_H
#define NEIRO_ENGINE_COMB_PATCH_H

#include "dsp/loop.h"
#include "dsp/mipmap.h"
#include "dsp/playhead.h"
#include "engine/comb/gain_curve.h"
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
    COMB_LOWCUT,
    COMB_LIMIT,
    COMB_PARAMETER_COUNT
};

enum drive_kind {
    DRIVE_IMPULSE,
    DRIVE_NOISE,
    DRIVE_HARMONICS,
    DRIVE_FILE,
    DRIVE_STREAM,
    DRIVE_INVERSE,
};

struct comb_patch {
    const struct setting *settings;
    enum drive_kind kind;
    struct harmonics harmonics;
    struct clip clip;

    /* Of an inverse drive. */
    struct playhead_filters *filters;
    double recorded_frequency; /* in cycles a frame */
    struct gain_curve evening; /* by frequency; a point is measured when a note first needs it */
    double powers[GAIN_CURVE_POINTS]; /* what was measured there, or 0 */
};

static inline bool comb_plays_file(const struct comb_patch *patch)
{
    return patch->kind == DRIVE_FILE || patch->kind == DRIVE_STREAM;
}

/* A ring in seconds as a decay in nepers a frame. */
float comb_decay(float ring, int32_t rate);

/* The share of the fundamental that a period takes. */
double comb_loss(double decay, double frequency);

/* The loop of half a period that adds. `settled` may be NULL if the settings are all numbers. */
struct loop_design comb_design(const struct comb_patch *patch, const float *settled, int32_t rate,
                               float ring, struct range frequency);

#endif
