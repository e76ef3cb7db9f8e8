/* Building an instrument from its layers. */
#ifndef NEIRO_SCORE_INSTRUMENTS_LAYERS_H
#define NEIRO_SCORE_INSTRUMENTS_LAYERS_H

#include "score/instruments/scope.h"

/* It is written like an engine, but has only a name and parameters: it brings layers of its own. */
extern const struct engine layer_soundfont;

/* Sets definition->instrument. */
bool layers_build(struct definition *definition);

/* The score's own instrument, or else the orchestra's. `within`, unless NULL, is the instrument
 * being defined, in which its own name means the one that it hides. NULL on failure. */
const struct instrument *layers_instrument(struct scope *scope, struct name name,
                                           const struct definition *within);

#endif
