/* The comb engine's drives, each scaled so that the note is as loud at any key and ring. */
#include <math.h>
#include <string.h>

#include "audio/resample.h"
#include "dsp/kernel/buffer.h"
#include "dsp/kernel/control.h"
#include "dsp/kernel/noise.h"
#include "engine/comb/drive.h"
#include "engine/harmonics.h"
#include "engine/sampler/playback.h"
#include "engine/sampler/recording.h"

/* A file at the working rate, without DC, which a long ring would pile up. */
static bool load_file(struct clip *clip, const struct setting *file, struct resources *resources)
{
    const struct recording *recording = recording_load(file, resources);
    if (!recording)
        return false;
    struct clip *shared = resources_shared(
        resources, arena_format(&resources->arena, "drive %p", (const void *)recording),
        sizeof *shared);
    if (!shared || shared->floats) {
        *clip = shared ? *shared : *clip;
        return shared != NULL;
    }
    const double ratio = (double)resources->rate / recording->info.rate;
    if (ratio > RESAMPLE_MOST_RATIO || ratio * RESAMPLE_MOST_RATIO < 1)
        return diag_error_at(resources->diag, file->place,
                             "this file's rate is off by more than the limit of %d times",
                             RESAMPLE_MOST_RATIO);

    float_array resampled = {0};
    size_t frames = (size_t)recording->frames;
    const bool ok = ratio == 1 || resample_all(recording->mono, frames, 1, ratio, &resampled);
    frames = ratio == 1 ? frames : resampled.count;
    float *samples =
        ok ? arena_copy(&resources->arena, ratio == 1 ? recording->mono : resampled.items, frames,
                        sizeof *samples)
           : NULL;
    array_free(&resampled);
    if (!samples)
        return false;
    *clip = *shared = (struct clip){.floats = samples, .length = (int64_t)frames};
    recording_remove_offset(samples, clip);
    recording_fade_end(samples, clip->length, resources->rate);
    return true;
}

/* out += gain * the pass applied to `in`. If the two are the same, that is feedback. */
static void add_pass(float *out, const float *in, int64_t frames, const struct loop_pass *pass,
                     double gain)
{
    for (int64_t i = pass->delay; i < frames; i++) {
        const int64_t count = min_i64(pass->count, i - pass->delay + 1);
        double sum = 0;
        for (int64_t k = 0; k < count; k++)
            sum += pass->taps[k] * in[i - pass->delay - k];
        out[i] += (float)(gain * sum);
    }
}

/* With z for a pass, the main loops give ((1 + even) + (even - 1) z) / 2 / (1 - z^2). */
static bool invert(struct comb_patch *patch, struct resources *resources)
{
    const struct setting *settings = patch->settings;
    for (int i = COMB_RING; i < COMB_PARAMETER_COUNT; i++)
        if (settings[i].form == FORM_SETTLED)
            return diag_error_at(
                resources->diag, settings[i].place,
                "this must be a fixed number for the resonator to have an inverse");
    const float frequency =
        (float)(maths_key_to_hz(settings[COMB_DRIVE].items[1].number) / resources->rate);
    const struct loop_design design =
        comb_design(patch, NULL, resources->rate, (struct range){frequency, frequency});
    const struct loop_pass pass = loop_pass(&design, frequency);
    const double even = settings[COMB_EVEN].is_constant ? settings[COMB_EVEN].number : 1;

    /* The drive goes on for long enough to stop the ringing where the recording stops. */
    const int64_t frames = patch->clip.length + 2 * (int64_t)(pass.delay + pass.count);
    float *drive = arena_alloc(&resources->arena, (size_t)frames, sizeof *drive);
    float *echo = calloc((size_t)frames, sizeof *echo);
    if (drive && echo) {
        for (int64_t i = 0; i < patch->clip.length; i++)
            drive[i] = (float)(patch->clip.floats[i] * 2 / (1 + even));
        add_pass(echo, drive, frames, &pass, 1);
        add_pass(drive, echo, frames, &pass, -1);
        add_pass(drive, drive, frames, &pass, (1 - even) / (1 + even));
    }
    patch->clip = (struct clip){.floats = drive, .length = frames};
    patch->recorded_frequency = frequency;
    patch->filters = drive && echo ? playback_filters(resources, PLAYBACK_BEST) : NULL;
    free(echo);
    return patch->filters != NULL;
}

bool drive_prepare(struct comb_patch *patch, struct resources *resources)
{
    const struct setting *drive = &patch->settings[COMB_DRIVE];
    switch (drive->form) {
    case FORM_LIST:
        patch->kind = DRIVE_HARMONICS;
        return harmonics_read(&patch->harmonics, drive, &resources->arena);
    case FORM_FILE:
        patch->kind = DRIVE_FILE;
        return load_file(&patch->clip, drive, resources);
    case FORM_INVERSE:
        patch->kind = DRIVE_INVERSE;
        return load_file(&patch->clip, &drive->items[0], resources) && invert(patch, resources);
    default:
        patch->kind = (enum drive_kind)drive->index;
        return true;
    }
}

size_t drive_floats(const struct comb_patch *patch)
{
    return patch->kind == DRIVE_HARMONICS ? mipmap_floats(patch->harmonics) : 0;
}

bool drive_reserve(const struct comb_patch *patch, const struct engine_note *note,
                   struct resources *resources)
{
    return patch->kind != DRIVE_INVERSE ||
           playhead_reserve(patch->filters, note->frequency, 1 / patch->recorded_frequency,
                            &resources->arena);
}

/* A comb of gain g multiplies the power of noise by 1 / (1 - g^2). Upper harmonics lose more than
 * the fundamental, so this takes the mean over them, in widening steps. */
static float noise_gain(const struct loop *half, double frequency)
{
    double power = 0;
    double harmonics = 0;
    for (int32_t n = 1, step = 1; n == 1 || n * frequency < 0.5; n += step, step = 1 + n / 3) {
        const double root = loop_gain_at(half, (n + (step - 1) / 2.0) * frequency);
        power += step / maths_max(1 - root * root * root * root, 1e-7);
        harmonics += step;
    }
    return (float)sqrt(harmonics / power);
}

void drive_start(struct drive *drive, const struct comb_patch *patch,
                 const struct engine_note *note, const struct loop *half, float *memory)
{
    *drive = (struct drive){.patch = patch, .decay = half->design.decay, .seed = note->seed};
    if (patch->kind == DRIVE_NOISE || patch->kind == DRIVE_FILE ||
        note->ranges[COMB_BREATH].high > 0)
        drive->noise_gain = noise_gain(half, note->first_frequency);
    if (patch->kind == DRIVE_HARMONICS)
        mipmap_start(&drive->mipmap, patch->harmonics, 0.5F, memory);
    if (patch->kind == DRIVE_INVERSE)
        drive->head =
            playhead_start(patch->filters, note->frequency, 1 / patch->recorded_frequency);
}

/* 1 - g, by a series where the subtraction would lose its digits. */
static double loss_in_period(double decay, double frequency)
{
    const double x = decay / frequency;
    return x < 0.125 ? x * (1 - x * (0.5 - x * (1.0 / 6 - x / 24)))
                     : 1 - maths_exp2(-x / MATHS_LN2);
}

/* Plays the bare drive, and returns what scales it, in `knots`. */
static struct signal play(struct drive *drive, const struct engine_block *block, float *out,
                          float *knots)
{
    const struct comb_patch *patch = drive->patch;
    const struct grid *grid = block->grid;
    if (patch->kind == DRIVE_NOISE || patch->kind == DRIVE_FILE) {
        if (patch->kind == DRIVE_NOISE)
            block->kernels->noise->white(out, drive->seed + 1, block->frame, grid->frames);
        else
            clip_read(&patch->clip, block->kernels, out, block->frame, 1, grid->frames);
        return (struct signal){&drive->noise_gain, false};
    }
    double scale = 1;
    if (patch->kind == DRIVE_HARMONICS) {
        struct phase_span phases[BLOCK_FRAMES];
        phase_advance(&drive->phase, grid, block->frequency, 1, phases);
        mipmap_play(&drive->mipmap, block->kernels, out, grid, block->frequency, phases, NULL);
    } else {
        playhead_play(&drive->head, block->kernels, &patch->clip, 1, grid, block->frequency, &out);
        scale = 1 / loss_in_period(drive->decay, patch->recorded_frequency);
    }
    for (int32_t knot = 0; knot <= (block->frequency.moving ? grid->spans : 0); knot++)
        knots[knot] = (float)(scale * loss_in_period(drive->decay, block->frequency.values[knot]));
    return (struct signal){knots, block->frequency.moving};
}

void drive_render(struct drive *drive, const struct engine_block *block, float *out)
{
    const struct kernels *kernels = block->kernels;
    const struct grid *grid = block->grid;
    if (drive->patch->kind == DRIVE_IMPULSE) {
        memset(out, 0, PADDED_BLOCK * sizeof *out);
    } else {
        float scales[PADDED_BLOCK];
        float gains[PADDED_BLOCK];
        kernels->control->apply[OPERATION_MULTIPLY](gains, play(drive, block, out, scales),
                                                    block->signals[COMB_FORCE], grid->spans + 1);
        kernels->buffer->shape(out, out, grid, (struct signal){gains, true});
    }
    const struct signal breath = block->signals[COMB_BREATH];
    if (breath.moving || breath.values[0] > 0) {
        _Alignas(64) float noise[PADDED_BLOCK];
        kernels->noise->white(noise, drive->seed, block->frame, grid->frames);
        kernels->buffer->shape(noise, noise, grid, breath);
        kernels->buffer->accumulate(out, noise, drive->noise_gain, grid->frames);
    }
}
