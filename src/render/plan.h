/* The plan of a piece: every voice, with its length, before any is played. */
#ifndef NEIRO_RENDER_PLAN_H
#define NEIRO_RENDER_PLAN_H

#include "render/voice.h"

/* Once made it is only read, so any number of renders may share it. */
struct plan {
    const struct timeline *timeline;
    ARRAY(struct cue) cues; /* in the order of their notes */
    int64_t frames;         /* until the written end, or the end of the last voice if later */
    int64_t reverb_end;     /* of the last voice that is sent there, or 0 */
    int64_t chorus_end;
    size_t most_nodes;
    uint32_t submixes; /* cue i plays in submix i % submixes; see render/submix.h */
};

/* Takes a finished timeline. Free the plan whether this succeeds or not. */
bool plan_make(struct plan *plan, const struct timeline *timeline);
void plan_free(struct plan *plan);

#endif
