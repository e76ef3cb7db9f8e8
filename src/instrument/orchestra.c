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
