/* Choosing and naming stems. */
#include "piece/stems.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"

enum {
    LONGEST_NAME = 200 /* bytes */
};

const bool *stems_choose(const struct mixdown *mixdown, size_t *count)
{
    const struct timeline *timeline = mixdown->plan.timeline;
    bool *plays = arena_alloc(&timeline->resources->arena, timeline->parts.count, sizeof *plays);
    *count = 0;
    for (size_t i = 0; plays && i < timeline->notes.count; i++) {
        const size_t part = timeline->notes.items[i].part;
        *count += !plays[part] && mixdown->settings.parts[part];
        plays[part] = mixdown->settings.parts[part];
    }
    return plays;
}

/* A name that had to be changed gets the part's number too, which no part's own name can have. */
const char *stems_path(const struct timeline *timeline, size_t part, const char *folder,
                       enum container container)
{
    const char *name = timeline->parts.items[part].name;
    char safe[LONGEST_NAME + 1] = "";
    for (size_t i = 0, length = text_cut(name, LONGEST_NAME); i < length; i++)
        safe[i] = (char)((uint8_t)name[i] > 0x7F || isalnum((uint8_t)name[i]) ? name[i] : '_');

    struct arena *arena = &timeline->resources->arena;
    const char *extension = container_names[container];
    return strcmp(safe, name) == 0
               ? arena_format(arena, "%s/%s.%s", folder, safe, extension)
               : arena_format(arena, "%s/%s-%zu.%s", folder, safe, part + 1, extension);
}
