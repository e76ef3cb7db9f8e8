/* The FM engine: w(K' phase + M m(K phase)). With sines for both waves it is one kernel, and the
 * index gives way where sidebands would pass Nyquist. Other waves are waves.c's. */
#include "engine/fm/waves.h"

#include "engine/fm/sidebands.h"
#include "engine/harmonics.h"

static const char *const shapes[] = {"sine", "triangle", "square", NULL};

static const struct parameter parameters[FM_PARAMETER_COUNT] = {
    [FM_CARRIER] = {"carrier", "1", "the harmonic on which the sidebands centre",
                    FORM_NUMBER | FORM_SETTLED, .high = 1000},
    [FM_MODULATOR] = {"modulator", "1",
                      "the sidebands' spacing: 2 gives odd harmonics, a fraction gives bells",
                      FORM_NUMBER | FORM_SETTLED, .high = 1000},
    [FM_INDEX] = {"index", "0", "the depth of modulation, in radians: the brightness", FORM_SIGNAL,
                  .low = -500, .high = 500},
    [FM_SHAPE] = {"shape", "sine", "the modulating wave, by name or by its harmonics",
                  FORM_WORD | FORM_LIST, .words = shapes, HARMONICS_LIST},
    [FM_HARMONICS] = {"harmonics", "[1]", "the wave that is modulated", FORM_LIST, HARMONICS_LIST},
};

static void *prepare(const struct setting *settings, struct resources *resources)
{
    struct fm_patch *patch = arena_alloc(&resources->arena, 1, sizeof *patch);
    if (!patch || !harmonics_read(&patch->wave, &settings[FM_HARMONICS], &resources->arena))
        return NULL;
    const struct setting *shape = &settings[FM_SHAPE];
    patch->settings = settings;
    patch->shape = shape->form == FORM_LIST ? FM_LIST : (enum fm_shape)shape->index;
    if (patch->shape == FM_LIST) {
        if (!harmonics_read(&patch->modulating, shape, &resources->arena))
            return NULL;
        if (harmonics_are_sine(patch->modulating))
            patch->shape = FM_SINE;
    }
    return patch;
}

static bool is_sine_pair(const struct fm_patch *patch)
{
    return patch->shape == FM_SINE && harmonics_are_sine(patch->wave);
}

static bool reserve(void *patch, const struct engine_note *note, struct resources *resources,
                    struct engine_needs *needs)
{
    needs->state_bytes = sizeof(struct fm_pair);
    return is_sine_pair(patch) || fm_waves_reserve(patch, resources, needs);
}

static void start(void *state, const void *shared, const struct engine_note *note)
{
    const struct fm_patch *patch = shared;
    struct fm_pair *pair = state;
    *pair = (struct fm_pair){
        .patch = patch,
        .carrier = setting_value(&patch->settings[FM_CARRIER], note->settled),
        .modulator = setting_value(&patch->settings[FM_MODULATOR], note->settled),
    };
    pair->carrier_phase = phase_at(note->phase * pair->carrier);
    pair->modulator_phase = phase_at(note->phase * pair->modulator);
    if (!is_sine_pair(patch))
        fm_waves_start(pair, note);
}

static double index_under_nyquist(const void *context, double frequency)
{
    const struct fm_pair *pair = context;
    return sidebands_index_limit(0.5 - pair->carrier * frequency, pair->modulator * frequency);
}

static void render(void *state, const struct engine_block *block)
{
    struct fm_pair *pair = state;
    if (!is_sine_pair(pair->patch)) {
        fm_waves_render(pair, block);
        return;
    }
    struct phase_span carrier[BLOCK_FRAMES];
    struct phase_span modulator[BLOCK_FRAMES];
    phase_advance(&pair->carrier_phase, block->grid, block->frequency, pair->carrier, carrier);
    phase_advance(&pair->modulator_phase, block->grid, block->frequency, pair->modulator,
                  modulator);

    float knots[PADDED_BLOCK];
    const struct signal index =
        sidebands_hold_index(block, block->signals[FM_INDEX], index_under_nyquist, pair, knots);
    block->kernels->oscillator->fm(block->out[0], block->grid, carrier, modulator, index);
    harmonics_fade_partial(block, pair->carrier);
}

const struct engine engine_fm = {
    .name = "fm",
    .summary = "one wave modulating the phase of another",
    .parameters = parameters,
    .parameter_count = FM_PARAMETER_COUNT,
    .prepare = prepare,
    .reserve = reserve,
    .start = start,
    .render = render,
};
