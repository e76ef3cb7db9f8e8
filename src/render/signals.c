/* A circuit from block to block. */
#include "render/signals.h"

float signals_map(const struct node *node, const float *first, float x)
{
    const uint16_t *point = node->operands + 1;
    const uint16_t *last = node->operands + node->expr->operand_count - 2;
    if (!(x > first[point[0]]))
        return first[point[1]];
    for (; point < last; point += 2) {
        if (x < first[point[2]]) {
            const float along = (x - first[point[0]]) / (first[point[2]] - first[point[0]]);
            return first[point[1]] + along * (first[point[3]] - first[point[1]]);
        }
    }
    return first[last[1]];
}

static bool is_zero(const struct signal *signal)
{
    return !signal->moving && signal->values[0] == 0;
}

/* Its operands have been marked already. */
static bool mark(struct signals *signals, const struct node *node, int64_t frame,
                 struct knot_chooser *chooser)
{
    if (node->kind == EXPR_OPERATION) {
        const struct signal *a = &signals->now[node->a];
        const struct signal *b = &signals->now[node->b];
        return (a->moving || b->moving) &&
               !(node->operation == OPERATION_MULTIPLY && (is_zero(a) || is_zero(b)));
    }
    switch (node->kind) {
    case EXPR_MAP:
        return signals->now[node->a].moving;
    case EXPR_ENVELOPE:
        return track_mark(&signals->tracks[node->slot], frame, chooser);
    case EXPR_CONTROL:
        return curve_mark(&signals->curves[node->slot], frame, chooser);
    case EXPR_CYCLES:
        cycles_mark(signals->held[node->a], signals->rate, chooser);
        return true;
    default:
        return edges_mark(&signals->edges, frame, chooser);
    }
}

static void fill(struct signals *signals, const struct node *node, int64_t frame,
                 const struct grid *grid, float *out)
{
    const struct signal *now = signals->now;
    switch (node->kind) {
    case EXPR_OPERATION:
        signals->kernels->control->apply[node->operation](out, now[node->a], now[node->b],
                                                          grid->spans + 1);
        break;
    case EXPR_MAP:
        for (int32_t knot = 0; knot <= grid->spans; knot++)
            out[knot] = signals_map(node, signals->first, now[node->a].values[knot]);
        break;
    case EXPR_ENVELOPE:
        track_fill(&signals->tracks[node->slot], frame, grid, signals->kernels, out);
        break;
    case EXPR_CONTROL:
        curve_fill(&signals->curves[node->slot], frame, grid, out);
        break;
    case EXPR_CYCLES:
        cycles_fill(&signals->turns[node->slot], now[node->a], signals->rate, grid,
                    signals->kernels, out);
        break;
    default:
        edges_fill(&signals->edges, frame, grid, out);
    }
}

const struct grid *signals_advance(struct signals *signals, int64_t frame,
                                   struct signal_scratch *scratch)
{
    const struct node *nodes = signals->circuit->nodes;
    struct knot_chooser *chooser = &scratch->chooser;
    knots_begin(chooser, (int32_t)min_i64(BLOCK_FRAMES, signals->edges.frames - frame));
    if (signals->restless)
        knots_require(chooser, chooser->cell);
    for (uint16_t i = 0; i < signals->live_count; i++) {
        const uint16_t n = signals->live[i];
        signals->now[n] =
            (struct signal){&signals->held[n], mark(signals, &nodes[n], frame, chooser)};
    }
    const struct grid *grid = knots_finish(chooser);

    const int32_t stride = (grid->spans / MAX_LANES + 1) * MAX_LANES;
    float *out = scratch->knots;
    for (uint16_t i = 0; i < signals->live_count; i++) {
        const uint16_t n = signals->live[i];
        if (!signals->now[n].moving)
            continue;
        fill(signals, &nodes[n], frame, grid, out);
        signals->now[n].values = out;
        signals->held[n] = out[grid->spans];
        out += stride;
    }
    return grid;
}
