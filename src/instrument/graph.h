/* A layer's graph: its expressions, wired to the part's controls and put in working order. */
#ifndef NEIRO_INSTRUMENT_GRAPH_H
#define NEIRO_INSTRUMENT_GRAPH_H

#include "instrument/wiring.h"

/* An expression whose operands are earlier nodes. */
struct node {
    const struct expr *expr;
    const uint16_t *operands;
    uint16_t slot;   /* for a source of movement, which of its kind it is */
    bool ends_layer; /* an envelope in `amp` */

    /* Copies of what every block reads, so that it need not follow the pointers. */
    uint16_t a; /* the first two operands, or 0 */
    uint16_t b;
    enum expr_kind kind;
    enum operation operation;
};

struct graph {
    const struct node *nodes;
    uint16_t node_count;
    uint16_t control_count;
    uint16_t envelope_count;
    uint16_t cycles_count;
    uint16_t outputs[OUTPUT_COUNT]; /* parameters that are no signals have node 0, a constant */
    uint16_t fader;                 /* 0 for none */
    const uint16_t *settled;
};

/* Fills in layer->graph if it is not there yet. */
bool graph_compile(struct layer *layer, struct resources *resources);

#endif
