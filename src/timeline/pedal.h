/* The pedals that hold notes on after their keys come up. */
#ifndef NEIRO_TIMELINE_PEDAL_H
#define NEIRO_TIMELINE_PEDAL_H

#include "timeline/timeline.h"

/* Sets each note's `length`. The events must be sorted. A pedal that is still down at the piece's
 * end is lifted there. */
bool pedal_apply(struct timeline *timeline);

#endif
