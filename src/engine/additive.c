/* The additive engine: the sum of c[n] sin(n phase), a spectrum that moves with the pitch. */
#include "engine/harmonics.h"

enum {
    HARMONICS,
    PARAMETER_COUNT
};

static const struct parameter parameters[PARAMETER_COUNT] = {
    [HARMONICS] = {"harmonics", "[1]", "the amplitude of each harmonic, from the fundamental up",
                   FORM_LIST, HARMONICS_LIST},
};

struct additive {
    uint64_t phase;
    struct mipmap mipmap;
    float waves[];
};

static void *prepare(const struct setting *settings, struct resources *resources)
{
    struct harmonics *harmonics = arena_alloc(&resources->arena, 1, sizeof *harmonics);
    if (!harmonics || !harmonics_read(harmonics, &settings[HARMONICS], &resources->arena))
        return NULL;
    return harmonics;
}

static bool reserve(void *patch, const struct engine_note *note, struct resources *resources,
                    struct engine_needs *needs)
{
    const struct harmonics *harmonics = patch;
    const size_t floats = harmonics_are_sine(*harmonics) ? 0 : mipmap_floats(*harmonics);
    needs->state_bytes = sizeof(struct additive) + floats * sizeof(float);
    return true;
}

static void start(void *state, const void *patch, const struct engine_note *note)
{
    struct additive *voice = state;
    voice->phase = phase_at(note->phase);
    mipmap_start(&voice->mipmap, *(const struct harmonics *)patch, 0.5F, voice->waves);
}

static void render(void *state, const struct engine_block *block)
{
    struct additive *voice = state;
    struct phase_span phases[BLOCK_FRAMES];
    phase_advance(&voice->phase, block->grid, block->frequency, 1, phases);

    if (harmonics_are_sine(voice->mipmap.harmonics)) {
        block->kernels->oscillator->sine(block->out[0], block->grid, phases);
        harmonics_fade_partial(block, 1);
    } else {
        mipmap_play(&voice->mipmap, block->kernels, block->out[0], block->grid, block->frequency,
                    phases, NULL);
    }
}

const struct engine engine_additive = {
    .name = "additive",
    .summary = "a sum of harmonics",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .prepare = prepare,
    .reserve = reserve,
    .start = start,
    .render = render,
};
