/* How a part's controls act on a layer. */
#ifndef NEIRO_INSTRUMENT_WIRING_H
#define NEIRO_INSTRUMENT_WIRING_H

#include "instrument/graph.h"

/* Sets the outputs before OUTPUT_PARAMETERS; one is NULL if memory ran out. */
void wiring_connect(const struct layer *layer, struct resources *resources,
                    const struct expr *outputs[OUTPUT_COUNT]);

#endif
