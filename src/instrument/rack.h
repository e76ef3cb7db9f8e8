/* The effects of an instrument, with those of the instruments that it uses.
 *
 *     layers of A --> A's chain --+
 *                                 +--> B's chain --> volume, pan and sends
 *     layers of B ----------------+
 */
#ifndef NEIRO_INSTRUMENT_RACK_H
#define NEIRO_INSTRUMENT_RACK_H

#include "effect/effect.h"
#include "instrument/expr.h"

struct rack_effect {
    const struct effect *effect;
    const struct setting *settings;
    const struct expr *signals[EFFECT_MAX_PARAMETERS]; /* for each FORM_SIGNAL parameter */
};

struct chain {
    const struct rack_effect *effects;
    uint32_t count;
    double amp; /* of its result */
    double pan;
    uint32_t target; /* the later chain that it plays into; the last one has none */
};

struct rack {
    struct place place;
    const struct chain *chains;
    uint32_t count;
    const struct graph *graph; /* compiled when a note first needs it */
};

/* The frames by which a chain and those after it delay a sound. */
static inline int32_t rack_latency(const struct rack *rack, uint32_t chain)
{
    int32_t latency = 0;
    for (uint32_t i = 0; i < rack->chains[chain].count; i++)
        latency += rack->chains[chain].effects[i].effect->latency;
    return latency + (chain + 1 < rack->count ? rack_latency(rack, rack->chains[chain].target) : 0);
}

#endif
