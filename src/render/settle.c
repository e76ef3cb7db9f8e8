/* A graph at the start of a note: first values, the voice's length, and what will move. */
#include <string.h>

#include "render/bounds.h"
#include "render/modulation.h"
#include "render/signals.h"

enum {
    CACHE_LINE = 64
};

static const double fade_in_seconds = 0.002;
static const double fade_out_seconds = 0.005;
static const double shortest_hold_seconds = 0.03; /* for a note of no length at all */

bool signal_scratch_init(struct signal_scratch *scratch, struct arena *arena, size_t nodes,
                         int32_t rate)
{
    knots_init(&scratch->chooser, rate);
    scratch->knots = arena_alloc(arena, (nodes + 1) * PADDED_BLOCK, sizeof(float));
    scratch->ranges = arena_alloc(arena, nodes, sizeof(struct range));
    scratch->swings = arena_alloc(arena, nodes, sizeof(float));
    scratch->moves = arena_alloc(arena, nodes, sizeof(bool));
    scratch->matters = arena_alloc(arena, nodes, sizeof(bool));
    return scratch->knots && scratch->ranges && scratch->swings && scratch->moves &&
           scratch->matters;
}

int32_t signals_fade_frames(int32_t rate)
{
    return (int32_t)(fade_out_seconds * rate);
}

size_t signals_bytes(const struct graph *graph)
{
    const size_t bytes =
        sizeof(struct signals) + graph->envelope_count * sizeof(struct track_reader) +
        graph->control_count * sizeof(struct curve_reader) + graph->cycles_count * sizeof(double) +
        graph->node_count * (sizeof(struct signal) + 2 * sizeof(float) + 3 * sizeof(uint16_t));
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

/* The arrays follow the struct, those with the strictest alignment first. */
static struct signals *lay_out(void *memory, const struct graph *graph)
{
    struct signals *signals = memory;
    *signals = (struct signals){.graph = graph};
    signals->tracks = (void *)(signals + 1);
    signals->curves = (void *)(signals->tracks + graph->envelope_count);
    signals->turns = (void *)(signals->curves + graph->control_count);
    signals->now = (void *)(signals->turns + graph->cycles_count);
    signals->first = (void *)(signals->now + graph->node_count);
    signals->held = signals->first + graph->node_count;
    signals->live = (void *)(signals->held + graph->node_count);
    signals->sources = signals->live + graph->node_count;
    signals->active = signals->sources + graph->node_count;
    return signals;
}

static float start_envelope(struct signals *signals, const struct node *node)
{
    const float largest = 1e12F;
    float table[2 * ENVELOPE_MAX_STEPS];
    for (uint32_t i = 0; i < node->expr->operand_count; i++)
        table[i] = (float)maths_clamp(signals->held[node->operands[i]], -largest, largest);

    struct track_reader *reader = &signals->tracks[node->slot];
    const struct track_timing timing = {signals->rate, signals->release,
                                        node->ends_layer ? signals->edges.fade_out : 1};
    envelope_track(node->expr->envelope, table, timing, &reader->track);
    reader->segment = 0;
    return segment_level(&reader->track.segments[0], 0);
}

static float start_control(struct signals *signals, const struct node *node,
                           const struct timeline *timeline, const struct note *note)
{
    struct curve_reader *reader = &signals->curves[node->slot];
    reader->curve = timeline_curve(timeline, note, node->expr->control);
    return reader->curve ? curve_reader_start(reader, reader->curve, note->frame, signals->rate)
                         : timeline->defaults[node->expr->control];
}

static float start_operation(const struct signals *signals, const struct node *node)
{
    /* The commonest are exact in any kernel set, and not worth a call. */
    const float a = signals->held[node->a];
    const float b = signals->held[node->b];
    if (node->operation == OPERATION_ADD)
        return a + b;
    if (node->operation == OPERATION_MULTIPLY)
        return a * b;
    if (node->operation == OPERATION_MIN && a < b && a != 0)
        return a;
    if (node->operation == OPERATION_MAX && a > b && a != 0)
        return a;
    float result[MAX_LANES];
    signals->kernels->control->apply[node->operation](result, signals->now[node->a],
                                                      signals->now[node->b], 1);
    return result[0];
}

static float first_value(struct signals *signals, const struct node *node,
                         const struct timeline *timeline, const struct note *note)
{
    switch (node->kind) {
    case EXPR_NUMBER:
        return (float)maths_clamp(node->expr->number, bounds_unknown.low, bounds_unknown.high);
    case EXPR_VELOCITY:
        return (float)note->velocity / 127;
    case EXPR_KEY:
        return (float)note->key;
    case EXPR_PLAYED_KEY:
        return note->played_key;
    case EXPR_SETTLED:
        return signals->held[node->a];
    case EXPR_CONTROL:
        return start_control(signals, node, timeline, note);
    case EXPR_ENVELOPE:
        return start_envelope(signals, node);
    case EXPR_CYCLES:
        signals->turns[node->slot] = 0;
        return 0;
    case EXPR_EDGES:
        return 1;
    case EXPR_OPERATION:
        return start_operation(signals, node);
    case EXPR_MAP:
        return signals_map(node, signals->held, signals->held[node->a]);
    }
    return 0;
}

static struct range map_range(const struct signals *signals, const struct node *node)
{
    struct range range = {bounds_unknown.high, bounds_unknown.low};
    for (uint32_t i = 2; i < node->expr->operand_count; i += 2) {
        range.low = (float)maths_min(signals->held[node->operands[i]], range.low);
        range.high = (float)maths_max(signals->held[node->operands[i]], range.high);
    }
    return range;
}

/* Whether a node can move during the voice, and if so sets its range. */
static bool find_range(struct signals *signals, const struct node *node,
                       const struct signal_scratch *scratch, struct range *range)
{
    switch (node->kind) {
    case EXPR_CONTROL:
        if (!signals->curves[node->slot].curve)
            return false;
        curve_reader_bound(&signals->curves[node->slot], signals->edges.frames);
        *range = signals->curves[node->slot].range;
        return range->low != range->high;
    case EXPR_ENVELOPE:
        *range = signals->tracks[node->slot].track.range;
        return range->low != range->high;
    case EXPR_CYCLES:
        *range = bounds_unknown;
        return true;
    case EXPR_EDGES:
        *range = (struct range){0, 1};
        return true;
    case EXPR_OPERATION:
        if (!scratch->moves[node->a] && !scratch->moves[node->b])
            return false;
        *range = bounds_of_operation(node->operation, scratch->ranges[node->a],
                                     scratch->ranges[node->b]);
        return range->low != 0 || range->high != 0;
    case EXPR_MAP:
        *range = map_range(signals, node);
        return scratch->moves[node->a];
    default:
        return false;
    }
}

/* A node is live if it moves and an output feels that: vibrato of no depth, say, is not. */
static void list_live_nodes(struct signals *signals, struct signal_scratch *scratch)
{
    const struct graph *graph = signals->graph;
    memset(scratch->matters, 0, graph->node_count * sizeof(bool));
    for (size_t i = 0; i < OUTPUT_COUNT; i++)
        scratch->matters[graph->outputs[i]] = true;

    signals->live += graph->node_count;
    for (uint16_t i = graph->node_count; i-- > 0;) {
        if (!scratch->matters[i] || !scratch->moves[i])
            continue;
        const struct node *node = &graph->nodes[i];
        if (node->kind == EXPR_OPERATION || node->kind == EXPR_MAP || node->kind == EXPR_CYCLES)
            scratch->matters[node->a] = true;
        if (node->kind == EXPR_OPERATION)
            scratch->matters[node->b] = true;
        *--signals->live = i;
        signals->live_count++;
        if (node->kind != EXPR_OPERATION && node->kind != EXPR_MAP)
            signals->sources[signals->source_count++] = i;
    }
}

struct signals *signals_start(void *memory, const struct graph *graph,
                              const struct timeline *timeline, const struct note *note,
                              struct signal_scratch *scratch)
{
    const int32_t rate = timeline->resources->rate;
    struct signals *signals = lay_out(memory, graph);
    signals->kernels = timeline->resources->kernels;
    signals->rate = rate;
    signals->release = note->length ? note->length : maths_frames(shortest_hold_seconds, rate);
    signals->edges.fade_out = signals_fade_frames(rate);

    int64_t end = -1;
    for (uint16_t i = 0; i < graph->node_count; i++) {
        const struct node *node = &graph->nodes[i];
        signals->now[i] = (struct signal){&signals->held[i], false};
        signals->held[i] = first_value(signals, node, timeline, note);
        if (node->ends_layer)
            end = max_i64(end, track_end(&signals->tracks[node->slot].track));
    }
    memcpy(signals->first, signals->held, graph->node_count * sizeof(float));
    end = min_i64(end < 0 ? signals->release : end, note->cut);
    signals->edges.frames = end + signals->edges.fade_out;
    if (signals->held[graph->outputs[OUTPUT_AMPLITUDE]] != 0)
        signals->edges.fade_in = (int32_t)(fade_in_seconds * rate);

    for (uint16_t i = 0; i < graph->node_count; i++) {
        scratch->moves[i] = find_range(signals, &graph->nodes[i], scratch, &scratch->ranges[i]);
        if (!scratch->moves[i])
            scratch->ranges[i] = (struct range){signals->held[i], signals->held[i]};
    }
    list_live_nodes(signals, scratch);
    signals->modulation = modulation_measure(signals, scratch);
    return signals;
}
