/* The pedals that hold notes on after their keys come up. */
#ifndef NEIRO_TIMELINE_PEDAL_H
#define NEIRO_TIMELINE_PEDAL_H

#include "timeline/timeline.h"

/* Whether a change moves the damper or the sostenuto. If so, `step` is that movement: the change
 * itself, or for a ramp a jump where it passes half way. The curves must have been built. */
bool pedal_step(const struct timeline *timeline, const struct change *change, struct change *step);

static inline bool control_is_pedal(enum control control)
{
    return control == CONTROL_PEDAL || control == CONTROL_SOSTENUTO;
}

/* Sets each note's `length`. The events must be sorted. A pedal that is still down at the piece's
 * end is lifted there. */
bool pedal_apply(struct timeline *timeline);

#endif
