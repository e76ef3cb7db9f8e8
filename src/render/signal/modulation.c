/* Carrying each sine's swing forward through the graph, by the steepest slope of each node. */
#include "render/signal/modulation.h"

#include <math.h>
#include <string.h>

#include "dsp/maths.h"

static const double deepest = 4; /* past this, a swing is no longer heard as a pair of sidebands */

static double size_of(struct range range)
{
    return maths_max(fabsf(range.low), fabsf(range.high));
}

static double swing_of(const struct graph *graph, uint16_t n, const struct signal_scratch *scratch)
{
    const struct node *node = &graph->nodes[n];
    const struct range *ranges = scratch->ranges;
    const double a = scratch->swings[node->a];
    const double b = scratch->swings[node->b];
    switch (node->operation) {
    case OPERATION_SINE:
        return a == 0 ? 1 : 2 * MATHS_PI * a;
    case OPERATION_MULTIPLY:
        return a * size_of(ranges[node->b]) + b * size_of(ranges[node->a]);
    case OPERATION_EXP2:
        return a * MATHS_LN2 * ranges[n].high;
    case OPERATION_ADD:
    case OPERATION_SUBTRACT:
    case OPERATION_MIN:
    case OPERATION_MAX:
        return a + b;
    default:
        return a + b > 0 ? ((double)ranges[n].high - ranges[n].low) / 2 : 0;
    }
}

/* A gain's sidebands are half its swing, and its carrier is what is left, if that is stronger. */
static double tremolo_depth(double swing, struct range range)
{
    return swing > 0 ? swing / maths_max(2 * (size_of(range) - swing), swing) : 0;
}

struct modulation modulation_measure(const struct signals *signals, struct signal_scratch *scratch)
{
    const struct graph *graph = signals->graph;
    bool oscillates = false;
    for (uint16_t i = 0; i < signals->source_count; i++)
        oscillates |= node_oscillates(&graph->nodes[signals->sources[i]]);
    if (!oscillates)
        return (struct modulation){0};

    float *swings = memset(scratch->swings, 0, graph->node_count * sizeof *swings);
    for (uint16_t i = 0; i < signals->live_count; i++) {
        const uint16_t n = signals->live[i];
        if (graph->nodes[n].kind == EXPR_DRIFT)
            swings[n] = 1;
        if (graph->nodes[n].kind == EXPR_OPERATION || graph->nodes[n].kind == EXPR_MAP)
            swings[n] = (float)maths_min(swing_of(graph, n, scratch), size_of(scratch->ranges[n]));
    }
    double depth = 0;
    for (size_t i = 0; i < graph->output_count; i++) {
        const uint16_t n = graph->outputs[i];
        if (n != graph->frequency)
            depth = maths_max(depth, i < graph->gain_count
                                         ? tremolo_depth(swings[n], scratch->ranges[n])
                                         : swings[n]);
    }
    return (struct modulation){(float)maths_min(depth, deepest), swings[graph->frequency]};
}
