/* The settings that every layer takes, and how they act on a layer that has some already. */
#ifndef NEIRO_SCORE_INSTRUMENTS_COMMON_H
#define NEIRO_SCORE_INSTRUMENTS_COMMON_H

#include "score/instruments/settings.h"

enum {
    LAYER_AMP,
    LAYER_PITCH,
    LAYER_PAN,
    LAYER_TOUCH,
    LAYER_KEYS,
    LAYER_VELOCITIES,
    LAYER_CHOKE,
    LAYER_LOWPASS,
    LAYER_HIGHPASS,
    LAYER_RESONANCE,
    LAYER_UNISON,
    LAYER_TAKES,
    LAYER_LEGATO,
    LAYER_GLIDE,
    LAYER_PARAMETER_COUNT
};

extern const struct parameter layer_parameters[LAYER_PARAMETER_COUNT];

struct common {
    struct setting settings[LAYER_PARAMETER_COUNT];
    struct setting_reader reader;
};

/* Also refuses any setting that is not the engine's either. `engine` is NULL for a `use`. */
bool common_read(struct common *common, struct scope *scope, const struct layer_syntax *syntax,
                 const struct engine *engine);

/* Narrows a layer's keys and velocities. False if that leaves it no notes to answer. */
bool common_narrow(const struct common *common, struct layer *layer);

/* Applies the rest, but for what common_apply_to_chain does if the layer has effects. */
bool common_apply(const struct common *common, struct layer *layer);

/* A fixed `amp` or `pan` acts after the effects, so that it does not change how they sound. */
void common_apply_to_chain(const struct common *common, struct chain *chain);

#endif
