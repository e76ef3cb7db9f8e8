/* An insert: one rack of effects on one part.
 *
 * It runs from the part's first note until its tails have died away with no note near, and starts
 * afresh at the next. */
#ifndef NEIRO_RENDER_PLAN_INSERT_H
#define NEIRO_RENDER_PLAN_INSERT_H

#include "render/plan/draft.h"

struct insert_effect {
    struct effect_setup setup;
    size_t state_offset;
};

struct insert_chain {
    struct insert_effect *effects;
    bool stereo_input;
};

struct insert {
    const struct rack *rack;
    uint32_t part;
    struct insert_chain *chains;
    size_t state_bytes; /* of all its effects */
    bool sends_reverb;
    bool sends_chorus;
};

/* Adds the plan's runs, once its cues are final. */
bool insert_plan_runs(struct draft *draft);

/* Starts the signals of a run's rack at its start, or at the piece's if that is later. */
struct signals *insert_start_signals(const struct insert_run *run, const struct plan *plan,
                                     void *memory);

#endif
