/* What a finished plan does by itself. */
#include "render/plan/plan.h"

#include <string.h>

#include "base/hash.h"

uint64_t plan_part_chance(const struct plan *plan, uint32_t part)
{
    const char *name = plan->timeline->parts.items[part].name;
    return hash_mix(plan->seed, hash_bytes(name, strlen(name)));
}

void plan_free(struct plan *plan)
{
    array_free(&plan->sounds);
    array_free(&plan->cues);
    array_free(&plan->runs);
    arena_free(&plan->arena);
}
