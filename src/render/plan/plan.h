/* The plan of a piece: every voice, with its length and its sound, before any is played. */
#ifndef NEIRO_RENDER_PLAN_PLAN_H
#define NEIRO_RENDER_PLAN_PLAN_H

#include "render/plan/cue.h"

enum {
    MOST_SUBMIXES = 32
};

/* Cues that are summed together, as indexes, in the order of their starts. */
struct cue_list {
    const uint32_t *items;
    size_t count;
};

/* A stretch of time through which a part's effects run; see render/plan/insert.h. */
struct insert_run {
    const struct insert *insert;
    struct cue_list cues;
    int64_t start; /* a multiple of CHUNK_FRAMES */
    int64_t end;
    const double *turns; /* of its oscillations at the start; NULL if their rates never change */
};

/* Once made it is only read, so any number of renders may share it. */
struct plan {
    const struct timeline *timeline;
    uint64_t seed;
    struct arena arena;
    ARRAY(struct sound) sounds;
    ARRAY(struct cue) cues;        /* in the order of their notes */
    ARRAY(struct insert_run) runs; /* by their starts; run i plays in submix i % submixes */
    struct cue_list *submix_cues;  /* those that pass through no effects */
    uint32_t submixes;
    int64_t frames;     /* until the written end, or the end of the last voice or run if later */
    int64_t reverb_end; /* of the last that is sent there, or 0 */
    int64_t chorus_end;
    size_t most_nodes;
};

void plan_free(struct plan *plan);

static inline const struct sound *plan_sound(const struct plan *plan, const struct cue *cue)
{
    return &plan->sounds.items[cue->sound];
}

/* The chance that all of a part's notes and effects start from. */
uint64_t plan_part_chance(const struct plan *plan, uint32_t part);

#endif
