/* Room for planning. */
#include "render/planner.h"

bool planner_make_room(struct planner *planner, const struct graph *graph)
{
    struct plan *plan = planner->plan;
    if (graph && graph->node_count > plan->most_nodes) {
        plan->most_nodes = 2 * (size_t)graph->node_count;
        planner->scratch =
            scratch_new(&planner->arena, plan->most_nodes, plan->timeline->resources->rate);
    }
    if (graph && signals_bytes(graph) > planner->memory_bytes) {
        planner->memory_bytes = 2 * signals_bytes(graph);
        planner->memory = arena_alloc(&planner->arena, planner->memory_bytes, 1);
    }
    return planner->scratch && planner->memory;
}
