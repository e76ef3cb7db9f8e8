/* The list of engines. */
#include <string.h>

#include "engine/engine.h"

extern const struct engine engine_additive, engine_fm, engine_noise;
extern const struct engine engine_formant __attribute__((weak));
extern const struct engine engine_comb __attribute__((weak));
extern const struct engine engine_pd __attribute__((weak));
extern const struct engine engine_sample __attribute__((weak));

static const struct engine *const engines[] = {
    &engine_additive, &engine_fm,     &engine_formant, &engine_comb,
    &engine_pd,       &engine_sample, &engine_noise,
};

const struct engine *engine_at(size_t index)
{
    for (size_t i = 0; i < COUNT_OF(engines); i++)
        if (engines[i] && index-- == 0)
            return engines[i];
    return NULL;
}

const struct engine *engine_find(const char *name)
{
    for (size_t i = 0; engine_at(i); i++)
        if (strcmp(engine_at(i)->name, name) == 0)
            return engine_at(i);
    return NULL;
}
