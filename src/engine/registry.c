/* The list of engines. */
#include <string.h>

#include "engine/engine.h"

extern const struct engine engine_additive, engine_fm, engine_formant, engine_comb, engine_pd,
    engine_sample, engine_noise, engine_modal;

static const struct engine *const engines[] = {
    &engine_additive, &engine_fm,     &engine_formant, &engine_comb,
    &engine_pd,       &engine_sample, &engine_noise,   &engine_modal,
};

const struct engine *engine_at(size_t index)
{
    return index < COUNT_OF(engines) ? engines[index] : NULL;
}

const struct engine *engine_find(const char *name)
{
    for (size_t i = 0; engine_at(i); i++)
        if (strcmp(engine_at(i)->name, name) == 0)
            return engine_at(i);
    return NULL;
}
