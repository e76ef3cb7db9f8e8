/* How a part's controls act on a layer. */
#ifndef NEIRO_INSTRUMENT_WIRING_H
#define NEIRO_INSTRUMENT_WIRING_H

#include "instrument/instrument.h"

enum output_signal {
    OUTPUT_FREQUENCY, /* in cycles a frame */
    OUTPUT_AMPLITUDE, /* without the edges */
    OUTPUT_GAIN,      /* with them */
    /* The share of the gain that goes to each bus, in the buses' order. */
    OUTPUT_LEFT,
    OUTPUT_RIGHT,
    OUTPUT_REVERB,
    OUTPUT_CHORUS,
    OUTPUT_PARAMETERS,
    OUTPUT_COUNT = OUTPUT_PARAMETERS + ENGINE_MAX_PARAMETERS
};

/* Sets the outputs before OUTPUT_PARAMETERS; one is NULL if memory ran out. */
void wiring_connect(const struct layer *layer, struct resources *resources,
                    const struct expr *outputs[OUTPUT_COUNT]);

#endif
