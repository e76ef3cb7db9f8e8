/* Tables and recordings that layers share. */
#include "engine/workshop.h"

#include <string.h>

void *workshop_shared(struct workshop *workshop, const char *name, size_t size)
{
    struct name_entry *entry =
        name ? names_enter(&workshop->shared, &workshop->arena, name, strlen(name)) : NULL;
    if (entry && !entry->value)
        entry->value = arena_alloc(&workshop->arena, 1, size);
    return entry ? entry->value : NULL;
}
