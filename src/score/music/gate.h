/* Shortening notes by the `gate` control. */
#ifndef NEIRO_SCORE_MUSIC_GATE_H
#define NEIRO_SCORE_MUSIC_GATE_H

#include "timeline/timeline.h"

/* Scales each note's key_length by its part's gate at its first frame. This waits until all has
 * been played, because one strand sets the gate for the others too. */
bool gate_apply(struct timeline *timeline);

#endif
