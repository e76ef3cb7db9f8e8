/* Putting a layer's expressions in order, each shared one once. */
#include "instrument/graph.h"

#include <math.h>
#include <string.h>

#include "base/hash.h"
#include "base/limits.h"

enum {
    SLOT_COUNT = 2 * LIMIT_OPERATIONS
};

struct compiler {
    struct resources *resources;
    const struct layer *layer;
    struct graph *graph;
    ARRAY(struct node) nodes;
    uint16_t slots[SLOT_COUNT]; /* a hash table of node numbers plus one */
};

static bool same(const struct expr *a, const struct expr *b)
{
    return a == b ||
           (a->kind == b->kind && ((a->kind == EXPR_CONTROL && a->control == b->control) ||
                                   (a->kind == EXPR_NUMBER && a->number == b->number &&
                                    signbit(a->number) == signbit(b->number))));
}

/* Addresses decide only where a node is looked up, never its number. */
static uint16_t *slot_of(struct compiler *compiler, const struct expr *expr)
{
    uint64_t key = expr->kind == EXPR_CONTROL ? (uint64_t)expr->control : (uintptr_t)expr;
    if (expr->kind == EXPR_NUMBER)
        memcpy(&key, &expr->number, sizeof key);
    for (uint64_t i = hash_mix(0, key);; i++) {
        uint16_t *slot = &compiler->slots[i % SLOT_COUNT];
        if (*slot == 0 || same(compiler->nodes.items[*slot - 1].expr, expr))
            return slot;
    }
}

static uint16_t take_slot(struct graph *graph, enum expr_kind kind)
{
    switch (kind) {
    case EXPR_CONTROL:
        return graph->control_count++;
    case EXPR_ENVELOPE:
        return graph->envelope_count++;
    case EXPR_CYCLES:
        return graph->cycles_count++;
    default:
        return 0;
    }
}

static bool refuse_size(const struct compiler *compiler)
{
    return diag_error_at(compiler->resources->diag, compiler->layer->place,
                         "this layer's expressions pass the limit of %d operations",
                         LIMIT_OPERATIONS);
}

static bool add(struct compiler *compiler, const struct expr *expr, uint16_t *number)
{
    if (!expr)
        return false;
    if (expr->depth > LIMIT_OPERATIONS)
        return refuse_size(compiler);
    if (*slot_of(compiler, expr) == 0) {
        uint16_t *operands =
            arena_alloc(&compiler->resources->arena, expr->operand_count, sizeof *operands);
        if (!operands)
            return false;
        for (uint32_t i = 0; i < expr->operand_count; i++)
            if (!add(compiler, expr->operands[i], &operands[i]))
                return false;
        if (compiler->nodes.count == LIMIT_OPERATIONS)
            return refuse_size(compiler);
        const struct node node = {
            expr,
            operands,
            take_slot(compiler->graph, expr->kind),
            .a = expr->operand_count > 0 ? operands[0] : 0,
            .b = expr->operand_count > 1 ? operands[1] : 0,
            .kind = expr->kind,
            .operation = expr->kind == EXPR_OPERATION ? expr->operation : OPERATION_COUNT,
        };
        if (!array_push(&compiler->nodes, node))
            return false;
        *slot_of(compiler, expr) = (uint16_t)compiler->nodes.count;
    }
    *number = (uint16_t)(*slot_of(compiler, expr) - 1);
    return true;
}

static bool add_outputs(struct compiler *compiler)
{
    struct arena *arena = &compiler->resources->arena;
    struct graph *graph = compiler->graph;
    const struct source_patch *source = compiler->layer->source;

    /* `amp` comes first, so that the envelopes in it are simply those seen so far. */
    uint16_t unused = 0;
    if (!add(compiler, expr_number(arena, 0), &unused) ||
        !add(compiler, compiler->layer->amp, &unused))
        return false;
    for (size_t i = 0; i < compiler->nodes.count; i++)
        compiler->nodes.items[i].ends_layer = compiler->nodes.items[i].expr->kind == EXPR_ENVELOPE;
    if (compiler->layer->fader && !add(compiler, compiler->layer->fader, &graph->fader))
        return false;

    const struct expr *outputs[OUTPUT_COUNT];
    wiring_connect(compiler->layer, compiler->resources, outputs);
    for (size_t i = 0; i < OUTPUT_PARAMETERS; i++)
        if (!add(compiler, outputs[i], &graph->outputs[i]))
            return false;
    for (size_t i = 0; i < ENGINE_MAX_PARAMETERS; i++)
        if (source->signals[i] &&
            !add(compiler, source->signals[i], &graph->outputs[OUTPUT_PARAMETERS + i]))
            return false;

    uint16_t *settled = arena_alloc(arena, source->settled_count, sizeof *settled);
    for (size_t i = 0; settled && i < source->settled_count; i++)
        if (!add(compiler, source->settled[i], &settled[i]))
            return false;
    graph->settled = settled;
    return settled != NULL;
}

bool graph_compile(struct layer *layer, struct resources *resources)
{
    if (layer->graph)
        return true;
    struct graph *graph = arena_alloc(&resources->arena, 1, sizeof *graph);
    struct compiler compiler = {.resources = resources, .layer = layer, .graph = graph};
    if (graph && add_outputs(&compiler)) {
        graph->node_count = (uint16_t)compiler.nodes.count;
        graph->nodes = arena_copy(&resources->arena, compiler.nodes.items, compiler.nodes.count,
                                  sizeof *graph->nodes);
        layer->graph = graph->nodes ? graph : NULL;
    }
    array_free(&compiler.nodes);
    return layer->graph != NULL;
}
