/* Finding the voices that have the same sound. */
#ifndef NEIRO_RENDER_SHARING_H
#define NEIRO_RENDER_SHARING_H

#include "render/planner.h"

/* Gives the plan's last cue its sound: `wanted`, or an earlier one that is the same for as long as
 * the cue lasts. */
bool sharing_add(struct planner *planner, struct sound wanted);

/* Once all cues are there, moves filters into the sounds where that saves work. Either way they
 * give the same bytes. */
bool sharing_finish(struct planner *planner);

#endif
