/* Finding where notes start. */
#ifndef NEIRO_TIMBRE_MEASURE_ONSETS_H
#define NEIRO_TIMBRE_MEASURE_ONSETS_H

#include "timbre/fingerprint.h"
#include "timbre/measure/spectrum.h"

enum {
    TICKS_PER_SECOND = 100,
    ONSET_BANDS = 64,
    ONSET_MEMORY = 4,  /* ticks: longer than the period of the lowest note */
    ONSET_CONTEXT = 8, /* ticks on either side of an onset; it is found this much later */
};

/* Of some bands, over the latest ticks. */
struct flux {
    double rises[2 * ONSET_CONTEXT + 1];
    double totals[2 * ONSET_CONTEXT + 1];
};

struct onset_finder {
    struct spectrum spectrum;
    float *power;
    double centres_hz[ONSET_BANDS + 2];
    int64_t ticks;
    float past[ONSET_MEMORY][ONSET_BANDS];
    struct flux whole;
    struct flux treble;
};

/* False when memory runs out. */
bool onsets_init(struct onset_finder *finder, struct arena *arena, int32_t rate);

/* Takes the samples around the next tick, and may add an onset. False when memory runs out. */
bool onsets_add(struct onset_finder *finder, const float *centre, struct fingerprint *fingerprint);

#endif
