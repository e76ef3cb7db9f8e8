/* Looking instruments up. */
#include "instrument/orchestra.h"

const struct instrument *orchestra_find(const struct orchestra *orchestra, const char *name)
{
    const struct instrument *built = names_get(&orchestra->instruments, name);
    const struct stock stock = orchestra->stock;
    return built || !stock.build ? built : stock.build(stock.context, name);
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
    const char *const *names = preset.drums ? orchestra->kits : orchestra->programs;
    for (int program = preset.program; program >= 0; program--)
        if (names[program])
            return orchestra_find(orchestra, names[program]);
    return NULL;
}

void orchestra_set_kit(struct orchestra *orchestra, int program, const char *name)
{
    for (int other = 1; program == 0 && other < PROGRAM_COUNT; other++)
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
