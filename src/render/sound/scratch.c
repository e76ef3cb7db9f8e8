/* Making a thread's room. */
#include "render/sound/scratch.h"

#include "base/limits.h"

struct scratch *scratch_new(struct arena *arena, size_t nodes, int32_t rate)
{
    struct scratch *scratch = arena_alloc(arena, 1, sizeof *scratch);
    if (!scratch || !signal_scratch_init(&scratch->signals, arena, nodes, rate))
        return NULL;
    scratch->settled = arena_alloc(arena, LIMIT_OPERATIONS, sizeof(float));
    return scratch->settled ? scratch : NULL;
}
