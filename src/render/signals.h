/* One voice's graph at work: the value of every node, from block to block.
 *
 * At the start each node is computed once, and most are found never to move, or not to matter.
 * Only the rest are visited in a block, and only those that move in it are computed. */
#ifndef NEIRO_RENDER_SIGNALS_H
#define NEIRO_RENDER_SIGNALS_H

#include "instrument/graph.h"
#include "render/movement.h"
#include "timeline/timeline.h"

struct signals {
    const struct graph *graph;
    const struct kernels *kernels;
    int32_t rate;
    int64_t release;
    struct edges edges; /* its `frames` is how long the voice lasts */
    bool restless;      /* see struct engine_needs */
    struct modulation modulation;

    /* For each node. */
    struct signal *now;
    float *first; /* on the voice's first frame */
    float *held;  /* at the end of the last block */

    /* Nodes, in working order. */
    uint16_t *live;    /* that can move during the voice */
    uint16_t *sources; /* of those, the ones that move by themselves */
    uint16_t *active;  /* and the ones that moved in the last block */
    uint16_t live_count;
    uint16_t source_count;
    uint16_t active_count;

    struct track_reader *tracks;
    struct curve_reader *curves;
    double *turns;
};

/* Room that is needed only during a call, for graphs of up to a number of nodes. */
struct signal_scratch {
    struct knot_chooser chooser;
    float *knots;
    struct range *ranges; /* of each node, after signals_start */
    float *swings;
    bool *moves;
    bool *matters;
};

bool signal_scratch_init(struct signal_scratch *scratch, struct arena *arena, size_t nodes,
                         int32_t rate);

/* How long every voice takes to fade out at its end. */
int32_t signals_fade_frames(int32_t rate);

/* The memory that signals_start needs: a whole number of cache lines. */
size_t signals_bytes(const struct graph *graph);

/* Settles the note's first values, and finds how long it lasts and how far each can move. */
struct signals *signals_start(void *memory, const struct graph *graph,
                              const struct timeline *timeline, const struct note *note,
                              struct signal_scratch *scratch);

/* Computes `now` for the block at `frame`. It and the grid last until the scratch is used again. */
const struct grid *signals_advance(struct signals *signals, int64_t frame,
                                   struct signal_scratch *scratch);

static inline struct signal signals_output(const struct signals *signals, size_t output)
{
    return signals->now[signals->graph->outputs[output]];
}

/* The value of an EXPR_MAP node at `x`, with its points taken from `first`. */
float signals_map(const struct node *node, const float *first, float x);

#endif
