/* Finding clicks: instants whose treble stands far above that on both sides of them. */
#ifndef NEIRO_TIMBRE_MEASURE_CLICKS_H
#define NEIRO_TIMBRE_MEASURE_CLICKS_H

#include "timbre/fingerprint.h"
#include "timbre/measure/slicer.h"

enum {
    CLICK_STEPS_PER_SECOND = 1000,
    CLICK_CONTEXT = 36, /* steps on either side, a low note's period; a click is found this late */
    CLICK_RING = 128,
    LEAST_CLICK_DB = 8,
};

/* Zeroed, it is ready. */
struct click_finder {
    int64_t steps;
    float treble[CLICK_RING]; /* the peak of each step */
    float whole[CLICK_RING];
};

/* Takes the frames of the next step, which follow at least four others, and may add a click. False
 * when memory runs out. */
bool clicks_add(struct click_finder *finder, struct moment start, int32_t frames,
                struct fingerprint *fingerprint);

#endif
