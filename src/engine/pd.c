/* The phase-distortion engine: a cosine whose phase hurries through part of each period.
 *
 * The width is the share of a period that the hurried half cycle takes: a half for a pure tone, and
 * less as the depth grows. The phase bends only where the cosine is level, so the wave has no
 * corners, and its harmonics fall as the cube of their number. That is what limits the width. */
#include <math.h>

#include "dsp/kernel/bend.h"
#include "dsp/kernel/control.h"
#include "dsp/maths.h"
#include "engine/harmonics.h"

enum {
    WAVE,
    DEPTH,
    PARAMETER_COUNT
};

static const char *const wave_names[] = {"saw", "square", "pulse", "double", "sawpulse", NULL};

static const struct parameter parameters[PARAMETER_COUNT] = {
    [WAVE] = {"wave", "saw", "the full wave; a list of two alternates them period by period",
              FORM_WORD | FORM_LIST, .words = wave_names, .item_forms = FORM_WORD, .most_items = 2},
    [DEPTH] = {"depth", "1", "from a pure tone to the full wave", FORM_SIGNAL, .high = 1},
};

/* Aliases stay 60 dB down while the hurried half cycle takes `fewest_frames`, and while
 * 1 / width^2 - 4 is under `room` / frequency^3. The room runs out at the frequency `pure`. */
static const struct shape {
    struct bent_wave wave;
    double room;
    double pure;
    double fewest_frames;
} shapes[] = {
    {{{0, 1}, {0, 1}, {1, -1}}, 3e-4, 0.25, 1.5},
    {{{0, 1}, {0.5F, 0}, {0, 1}}, 1.6e-4, 0.075, 1.5},
    {{{0, 1}, {0, 1}, {0, 1}}, 3e-4, 0.25, 8.5},
    {{{0.75F, 0}, {0.75F, 0}, {0.25F, 0}, .doubled = true}, 1, 1, 0},
    {{{0.5F, 0}, {0.5F, 0}, {0, 1}}, 2e-4, 0.12, 1.5},
};

static const double narrowest = 0.01;
static const double doubled_room = 8e-6; /* the mix stays under this / frequency^3 */

/* Higher rates would allow more, but an instrument should sound the same at all of them. */
static const double fullest_rate = 44100;

struct pd {
    const struct shape *shapes[2];
    double frequency_scale;
    uint64_t phase;
};

static void *prepare(const struct setting *settings, struct resources *resources)
{
    const struct setting *wave = &settings[WAVE];
    const bool listed = wave->form == FORM_LIST;
    const struct pd patch = {
        .shapes = {&shapes[listed ? wave->items[0].index : wave->index],
                   &shapes[listed ? wave->items[wave->count - 1].index : wave->index]},
        .frequency_scale = maths_max(resources->rate / fullest_rate, 1),
    };
    return arena_copy(&resources->arena, &patch, 1, sizeof patch);
}

static bool reserve(void *patch, const struct engine_note *note, struct resources *resources,
                    struct engine_needs *needs)
{
    needs->state_bytes = sizeof(struct pd);
    return true;
}

static void start(void *state, const void *patch, const struct engine_note *note)
{
    struct pd *voice = state;
    *voice = *(const struct pd *)patch;
    voice->phase = phase_at(note->phase);
}

/* The narrowest width, doubled, and the greatest mix at each of `count` knots. */
static void find_limits(const struct pd *voice, struct signal frequency, int32_t count,
                        float *widths, float *mixes)
{
    const double room = maths_min(voice->shapes[0]->room, voice->shapes[1]->room);
    const double per_pure = 1 / maths_min(voice->shapes[0]->pure, voice->shapes[1]->pure);
    const double frames =
        maths_max(voice->shapes[0]->fewest_frames, voice->shapes[1]->fewest_frames);
    for (int32_t knot = 0; knot < count; knot++) {
        const double f = frequency.values[knot] * voice->frequency_scale;
        const double per_cube = 1 / (f * f * f);
        const double left = room * maths_max(1 - f * per_pure, 0);
        const double width = maths_max(1 / sqrt(4 + left * per_cube), frames * f);
        widths[knot] = (float)(2 * maths_clamp(width, narrowest, 0.5));
        mixes[knot] = (float)maths_min(doubled_room * per_cube, 1);
    }
}

static void render(void *state, const struct engine_block *block)
{
    struct pd *voice = state;
    const struct control_kernels *control = block->kernels->control;
    const struct signal depth = block->signals[DEPTH];
    const int32_t knots = block->grid->spans + 1;
    const bool gliding = block->frequency.moving;
    float limits[2][PADDED_BLOCK];
    find_limits(voice, block->frequency, gliding ? knots : 1, limits[0], limits[1]);

    /* Equal steps of depth divide the width equally, and so sound like equal steps. */
    const float half = 0.5F;
    float widths[PADDED_BLOCK];
    float mixes[PADDED_BLOCK];
    const struct signal width = {widths, true};
    control->apply[OPERATION_POWER](widths, (struct signal){limits[0], gliding}, depth, knots);
    control->apply[OPERATION_MULTIPLY](widths, width, (struct signal){&half, false}, knots);
    control->apply[OPERATION_MULTIPLY](mixes, (struct signal){limits[1], gliding}, depth, knots);

    struct phase_span phases[BLOCK_FRAMES];
    const struct bent_wave *const waves[] = {&voice->shapes[0]->wave, &voice->shapes[1]->wave};
    phase_advance(&voice->phase, block->grid, block->frequency, 0.5, phases);
    block->kernels->bend->play(block->out[0], block->grid, phases, waves, width,
                               (struct signal){mixes, true});
    harmonics_fade_partial(block, 1);
}

const struct engine engine_pd = {
    .name = "pd",
    .summary = "a cosine read through a bent phase",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .prepare = prepare,
    .reserve = reserve,
    .start = start,
    .render = render,
};
