/* Room for planning. */
#include "render/plan/draft.h"

bool draft_make_room(struct draft *draft, const struct graph *graph)
{
    struct plan *plan = draft->plan;
    if (graph && graph->node_count > plan->most_nodes) {
        plan->most_nodes = 2 * (size_t)graph->node_count;
        draft->scratch =
            scratch_new(&draft->arena, plan->most_nodes, plan->timeline->resources->rate);
    }
    if (graph && signals_bytes(graph) > draft->memory_bytes) {
        draft->memory_bytes = 2 * signals_bytes(graph);
        draft->memory = arena_alloc(&draft->arena, draft->memory_bytes, 1);
    }
    return draft->scratch && draft->memory;
}
