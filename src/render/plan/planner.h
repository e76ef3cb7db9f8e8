/* Making the plan of a piece. */
#ifndef NEIRO_RENDER_PLAN_PLANNER_H
#define NEIRO_RENDER_PLAN_PLANNER_H

#include "render/plan/plan.h"

/* Takes a finished timeline. Free the plan whether this succeeds or not. */
bool plan_make(struct plan *plan, const struct timeline *timeline, uint64_t seed);

#endif
