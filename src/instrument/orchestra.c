/* Looking instruments up. */
#include "instrument/orchestra.h"

#include <string.h>

const char *const numbering_names[NUMBERING_COUNT] = {"gs", "gm2", "xg"};

const struct instrument *orchestra_find(const struct orchestra *orchestra, const char *name)
{
    const struct instrument *built = names_get(&orchestra->instruments, name);
    const struct stock stock = orchestra->stock;
    return built || !stock.build ? built : stock.build(stock.context, name);
}

void orchestra_set_program(struct orchestra *orchestra, int program, const char *name)
{
    orchestra->programs[program] = name;
    orchestra->variations[program] = NULL;
}

static bool is_for(const struct variation *variation, struct preset preset)
{
    return variation->preset.variation == preset.variation &&
           variation->preset.numbering == preset.numbering;
}

bool orchestra_set_variation(struct orchestra *orchestra, struct arena *arena, int program,
                             const uint8_t numbers[NUMBERING_COUNT], const char *name,
                             bool is_built_in)
{
    for (int numbering = 0; numbering < NUMBERING_COUNT; numbering++) {
        const struct preset preset = {false, numbers[numbering], (uint8_t)program,
                                      (uint8_t)numbering};
        if (preset.variation == 0)
            continue;
        struct variation **link = &orchestra->variations[program];
        while (*link && !is_for(*link, preset))
            link = &(*link)->next;
        if (!*link)
            *link = arena_alloc(arena, 1, sizeof **link);
        if (!*link)
            return false;
        **link = (struct variation){preset, name, is_built_in, (*link)->next};
    }
    return true;
}

static bool is_named(const char *entry, const char *name)
{
    return entry && strcmp(entry, name) == 0;
}

/* The built-in variations and further kits are withdrawn, and not handed over: the score may be
 * older than they are, and mean something else by the name. */
static void hand_over(struct orchestra *orchestra, int program, const char *name)
{
    if (is_named(orchestra->programs[program], name))
        orchestra_set_program(orchestra, program, name);
    for (struct variation **link = &orchestra->variations[program]; *link;) {
        if ((*link)->is_built_in && is_named((*link)->name, name))
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
    if (!is_named(orchestra->kits[program], name) || orchestra->is_own_kit[program])
        return;
    if (program == 0)
        orchestra_set_kit(orchestra, program, name);
    else
        orchestra->kits[program] = NULL;
}

bool orchestra_add(struct orchestra *orchestra, struct arena *arena, struct instrument *instrument)
{
    const char *name = instrument->name;
    const struct instrument *hidden = orchestra_find(orchestra, name);
    instrument->is_kit |= hidden && hidden->is_kit && !hidden->is_further_kit;
    for (int program = 0; hidden && program < PROGRAM_COUNT; program++)
        hand_over(orchestra, program, name);
    return names_set(&orchestra->instruments, arena, name, instrument);
}

const struct variation *orchestra_variation(const struct orchestra *orchestra, struct preset preset)
{
    const struct variation *variation = preset.drums ? NULL : orchestra->variations[preset.program];
    while (variation && !is_for(variation, preset))
        variation = variation->next;
    return variation;
}

const struct variation *orchestra_next_variation(const struct orchestra *orchestra,
                                                 const char *name, const struct variation *previous)
{
    int program = previous ? previous->preset.program : 0;
    const struct variation *variation = previous ? previous->next : orchestra->variations[0];
    while (!variation || strcmp(variation->name, name) != 0) {
        if (!variation && ++program == PROGRAM_COUNT)
            return NULL;
        variation = variation ? variation->next : orchestra->variations[program];
    }
    return variation;
}

const struct instrument *orchestra_preset(struct orchestra *orchestra, struct preset preset)
{
    const struct supplier supplier = orchestra->supplier;
    return supplier.supply ? supplier.supply(supplier.context, preset)
                           : orchestra_own_preset(orchestra, preset);
}

const struct instrument *orchestra_own_preset(const struct orchestra *orchestra,
                                              struct preset preset)
{
    const struct variation *variation = orchestra_variation(orchestra, preset);
    if (variation)
        return orchestra_find(orchestra, variation->name);
    const char *const *names = preset.drums ? orchestra->kits : orchestra->programs;
    for (int program = preset.program; program >= 0; program--)
        if (names[program])
            return orchestra_find(orchestra, names[program]);
    return NULL;
}

void orchestra_set_kit(struct orchestra *orchestra, int program, const char *name)
{
    for (int other = program + 1; other < PROGRAM_COUNT; other++)
        if (!orchestra->is_own_kit[other])
            orchestra->kits[other] = NULL;
    orchestra->kits[program] = name;
    orchestra->is_own_kit[program] = true;
}

bool orchestra_has_built_in_kits(const struct orchestra *orchestra)
{
    for (int program = 0; program < PROGRAM_COUNT; program++)
        if (orchestra->is_own_kit[program])
            return false;
    return !orchestra->supplier.supply;
}
