/* What the two halves of the FM engine, fm.c and waves.c, share. */
#ifndef NEIRO_ENGINE_FM_WAVES_H
#define NEIRO_ENGINE_FM_WAVES_H

#include "dsp/mipmap.h"
#include "engine/engine.h"

enum {
    FM_CARRIER,
    FM_MODULATOR,
    FM_INDEX,
    FM_SHAPE,
    FM_HARMONICS,
    FM_PARAMETER_COUNT
};

enum fm_shape {
    FM_SINE,
    FM_TRIANGLE,
    FM_SQUARE,
    FM_LIST,
};

struct fm_patch {
    const struct setting *settings;
    struct harmonics wave;
    enum fm_shape shape;
    struct harmonics modulating;
    const struct fm_tables *tables;
};

/* The start of every FM voice's state. */
struct fm_pair {
    const struct fm_patch *patch;
    double carrier;
    double modulator;
    uint64_t carrier_phase;
    uint64_t modulator_phase;
};

/* The engine's operations for waves other than sines. `pair` is filled in before `start`. */
bool fm_waves_reserve(struct fm_patch *patch, struct resources *resources,
                      struct engine_needs *needs);
void fm_waves_start(struct fm_pair *pair, const struct engine_note *note);
void fm_waves_render(struct fm_pair *pair, const struct engine_block *block);

#endif
