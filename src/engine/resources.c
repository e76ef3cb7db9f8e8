/* Tables and recordings that layers share. */
#include "engine/resources.h"

#include <string.h>

void *resources_shared(struct resources *resources, const char *name, size_t size)
{
    struct name_entry *entry =
        name ? names_enter(&resources->shared, &resources->arena, name, strlen(name)) : NULL;
    if (entry && !entry->value)
        entry->value = arena_alloc(&resources->arena, 1, size);
    return entry ? entry->value : NULL;
}
