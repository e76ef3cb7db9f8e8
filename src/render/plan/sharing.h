/* Finding the voices that have the same sound. */
#ifndef NEIRO_RENDER_PLAN_SHARING_H
#define NEIRO_RENDER_PLAN_SHARING_H

#include "render/plan/draft.h"

/* Gives the plan's last cue its sound: `wanted`, or an earlier one that is the same for as long as
 * the cue lasts. */
bool sharing_add(struct draft *draft, struct sound wanted);

/* Once all cues are there, moves filters into the sounds where that saves work. Either way they
 * give the same bytes. */
bool sharing_finish(struct draft *draft);

#endif
