/* The comb engine: a drive circulates in delay loops, and their resonances are the note.
 *
 *            +--> half a period, subtracting --> odd harmonics ----+
 *     drive -+--> half a period, adding -------> even harmonics ---+--> out
 *            +--> one to three periods --------> sub-resonance ----+
 *            +--> one period, low-passed ------> lowest harmonics -+ (subtracted)
 *
 * With z for half a period's delay and loss, the first two are 1 / (1 + z) and 1 / (1 - z), and
 * their mean is 1 / (1 - z^2): a plain comb. */
#include "engine/comb/drive.h"

#include <math.h>
#include <string.h>

#include "dsp/impulse.h"
#include "dsp/kernel/buffer.h"
#include "engine/harmonics.h"

static const char *const drives[] = {"impulse", "noise", NULL};

static const struct parameter parameters[COMB_PARAMETER_COUNT] = {
    [COMB_DRIVE] = {"drive", "noise", "what sets the loops ringing",
                    FORM_WORD | FORM_LIST | FORM_FILE | FORM_INVERSE, .words = drives,
                    HARMONICS_LIST},
    [COMB_FORCE] = {"force", "1", "the drive's amplitude", FORM_SIGNAL, .low = -1e6, .high = 1e6},
    [COMB_BREATH] = {"breath", "0", "noise added to the drive", FORM_SIGNAL, .high = 1e6},
    [COMB_RING] = {"ring", "1s", "the time to fall 60 dB", FORM_NUMBER | FORM_SETTLED, UNIT_SECONDS,
                   0.001, 1e6},
    [COMB_DAMP] = {"damp", "0", "how much sooner the upper harmonics die",
                   FORM_NUMBER | FORM_SETTLED, .high = 1},
    [COMB_EVEN] = {"even", "1", "the level of the even harmonics", FORM_SIGNAL, .high = 16},
    [COMB_SUB] = {"sub", "0", "the level of a resonance below the note, as in overblowing",
                  FORM_SIGNAL, .high = 16},
    [COMB_REGISTERS] = {"registers", "[c5, c6]",
                        "where that resonance drops to the octave, and to the twelfth", FORM_LIST,
                        UNIT_KEY, 0, 144, .item_forms = FORM_NUMBER, .most_items = 2},
    [COMB_HOLLOW] = {"hollow", "0", "how far the lowest harmonics cancel, as in a saxophone",
                     FORM_SIGNAL, .high = 2},
    [COMB_LIMIT] = {"limit", "4", "the level that no loop reaches", FORM_NUMBER | FORM_SETTLED,
                    .low = 1e-6, .high = 1e6},
};

enum {
    ODD,
    EVEN,
    SUB,
    HOLLOW,
    LOOP_COUNT
};

/* What each loop is heard at: a gain, times a parameter for all but the first. */
static const struct {
    float gain;
    int parameter;
} taps[LOOP_COUNT] = {{0.5F, 0}, {0.5F, COMB_EVEN}, {1, COMB_SUB}, {-1, COMB_HOLLOW}};

static const double impulse_rms = 0.5;
static const double most_impulse_loss = 12; /* nepers a period that are made up for */

struct comb {
    struct drive drive;
    bool heard[LOOP_COUNT];
    struct loop loops[LOOP_COUNT];
    float memory[];
};

/* False for a loop that the note never hears. */
static bool design_loop(const struct comb_patch *patch, const struct engine_note *note, int loop,
                        struct loop_design *design)
{
    const struct setting *registers = &patch->settings[COMB_REGISTERS];
    *design = comb_design(patch, note->settled, note->rate, note->frequency);
    design->subtracts = loop == ODD;
    design->dull = loop == HOLLOW;
    if (loop == SUB || loop == HOLLOW)
        design->periods = 1;
    for (size_t i = 0; loop == SUB && i < registers->count; i++)
        design->periods += note->key + 0.5 >= registers->items[i].number;
    return loop == ODD || note->ranges[taps[loop].parameter].high > 0;
}

static void *prepare(const struct setting *settings, struct resources *resources)
{
    struct comb_patch *patch = arena_alloc(&resources->arena, 1, sizeof *patch);
    if (patch)
        patch->settings = settings;
    return patch && drive_prepare(patch, resources) ? patch : NULL;
}

static bool reserve(void *patch, const struct engine_note *note, struct resources *resources,
                    struct engine_needs *needs)
{
    size_t floats = drive_floats(patch);
    struct loop_design design;
    for (int loop = 0; loop < LOOP_COUNT; loop++)
        floats += design_loop(patch, note, loop, &design) ? loop_floats(&design) : 0;
    needs->state_bytes = sizeof(struct comb) + floats * sizeof(float);
    return drive_reserve(patch, note, resources);
}

/* The impulse is first heard after a pass, and then fades by steps, a pass at a time. This gives it
 * the energy of a smooth fade from the note's start, however long the passes are. */
static double impulse_level(const struct loop *half, double force)
{
    const double frequency = maths_max(half->tuned_to, (double)LOOP_LOWEST_HZ / half->design.rate);
    const double loss = maths_clamp(half->design.decay / frequency, 1e-9, most_impulse_loss);
    return impulse_rms * force * sqrt((maths_exp2(loss / MATHS_LN2) - 1) / loss);
}

static void start(void *state, const void *shared, const struct engine_note *note)
{
    const struct comb_patch *patch = shared;
    struct comb *voice = state;
    float *memory = voice->memory;
    for (int loop = 0; loop < LOOP_COUNT; loop++) {
        struct loop_design design;
        voice->heard[loop] = design_loop(patch, note, loop, &design);
        if (!voice->heard[loop])
            continue;
        loop_start(&voice->loops[loop], &design, note->first_frequency, memory);
        memory += loop_floats(&design);
        if (patch->kind == DRIVE_IMPULSE)
            impulse_excite(&voice->loops[loop], note->kernels,
                           impulse_level(&voice->loops[ODD], note->firsts[COMB_FORCE]));
    }
    drive_start(&voice->drive, patch, note, &voice->loops[ODD], memory);
}

static void render(void *state, const struct engine_block *block)
{
    struct comb *voice = state;
    const struct buffer_kernels *buffer = block->kernels->buffer;
    const struct grid *grid = block->grid;
    _Alignas(64) float drive[PADDED_BLOCK];
    drive_render(&voice->drive, block, drive);

    memset(block->out[0], 0, (size_t)grid->frames * sizeof(float));
    for (int loop = 0; loop < LOOP_COUNT; loop++) {
        if (!voice->heard[loop])
            continue;
        struct loop *twin = loop == ODD && voice->heard[EVEN] ? &voice->loops[EVEN] : NULL;
        if (loop != EVEN)
            loop_play(&voice->loops[loop], twin, block->kernels, grid, block->frequency, drive);
        const float *sound = loop_output(&voice->loops[loop], grid);
        const struct signal level = block->signals[taps[loop].parameter];
        float gain = taps[loop].gain;
        float shaped[PADDED_BLOCK];
        if (loop != ODD && level.moving) {
            buffer->shape(shaped, sound, grid, level);
            sound = shaped;
        } else if (loop != ODD) {
            gain *= level.values[0];
        }
        buffer->accumulate(block->out[0], sound, gain, grid->frames);
    }
    harmonics_fade_partial(block, 1);
}

static uint32_t reads(const void *patch)
{
    return ENGINE_READS_SEED;
}

const struct engine engine_comb = {
    .name = "comb",
    .summary = "resonators for flutes, saxophones and strings",
    .parameters = parameters,
    .parameter_count = COMB_PARAMETER_COUNT,
    .prepare = prepare,
    .reads = reads,
    .reserve = reserve,
    .start = start,
    .render = render,
};
