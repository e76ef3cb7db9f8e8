/* Modulators, as expressions of the note and its part's controls. */
#ifndef NEIRO_SOUNDFONT_MODULATORS_H
#define NEIRO_SOUNDFONT_MODULATORS_H

#include "soundfont/zones.h"

/* Set the first two and zero the rest. */
struct modulation {
    struct arena *arena;
    const struct hydra *hydra;
    /* Each source is built once, so that a layer computes it once however many use it. */
    const struct expr *sources[CURVE_SWITCH + CURVE_CONCAVE];
};

/* Sets each generator's value: its amount and what the zone's modulators add, with no limits
 * applied. The fixed key's is the key that counts, fixed or not. False when memory runs out. */
bool modulators_apply(struct modulation *modulation, const struct zone *zone,
                      const struct expr *values[GENERATOR_COUNT]);

#endif
