/* Which of a plan's sound to make. */
#ifndef NEIRO_RENDER_PLAN_SELECTION_H
#define NEIRO_RENDER_PLAN_SELECTION_H

#include "render/plan/plan.h"

struct selection {
    const bool *parts;   /* whether each is heard; NULL for all */
    int64_t first_frame; /* what ends before this is left out */
    bool dry;            /* the sends are not wanted */
    size_t cache_bytes;  /* that the note cache may hold */
};

static inline bool selection_wants(const struct selection *selection, const struct plan *plan,
                                   const struct cue *cue)
{
    return cue->frames > 0 && cue->heard_until > selection->first_frame &&
           (!selection->parts || selection->parts[plan->timeline->notes.items[cue->note].part]);
}

#endif
