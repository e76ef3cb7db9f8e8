/* The voices of one list of cues: starting, playing and retiring them. */
#ifndef NEIRO_RENDER_ENSEMBLE_H
#define NEIRO_RENDER_ENSEMBLE_H

#include "base/recycler.h"
#include "render/voice.h"

/* What the ensembles of a submix have in common. */
struct stage {
    const struct plan *plan;
    const struct selection *selection;
    struct note_cache *cache;
    struct recycler memory;
};

/* It starts as its cues alone. Free its voices with array_free. */
struct ensemble {
    struct cue_list cues; /* that have yet to start */
    ARRAY(struct voice) voices;
};

/* Plays the chunk that the buses have begun. There are buses for each chain of the layers' rack, or
 * one set without a rack. False when memory runs out. */
bool ensemble_play(struct ensemble *ensemble, struct stage *stage, struct buses *buses,
                   struct scratch *scratch);

#endif
