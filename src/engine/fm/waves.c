/* FM with waves other than sines, whose sidebands reach much further.
 *
 * A voice whose sidebands could pass Nyquist is computed at four times the rate, as four passes a
 * quarter of a frame apart, and filtered down. Only what would still fold back from there makes the
 * index give way. */
#include <math.h>
#include <string.h>

#include "dsp/kernel/buffer.h"
#include "dsp/maths.h"
#include "engine/fm/sidebands.h"
#include "engine/fm/waves.h"

enum {
    PASSES = 4,
    TAPS = 96, /* in each pass */
    HISTORY = TAPS,
};

/* Frequencies are in cycles a frame. The filter is flat to 0.447 and 86 dB down from 0.503. */
static const double cutoff = 0.475;
static const double kaiser_beta = 8.6;
static const double folding = PASSES - 0.5;   /* what lies under this does not come back */
static const double triangle_deviation = 0.6; /* keeps the corners' aliases under -70 dB */

struct fm_tables {
    bool is_filled;
    float taps[PASSES][TAPS];
    float shapes[FM_LIST][WAVE_MAX_HARMONICS];
};

struct fm_waves {
    struct fm_pair pair;
    bool oversampled;
    struct mipmap carrier;
    struct mipmap modulator;
    float history[PASSES][HISTORY];
    float memory[];
};

static void fill_tables(struct fm_tables *tables)
{
    for (int32_t pass = 0; pass < PASSES; pass++) {
        for (int32_t tap = 0; tap < TAPS; tap++) {
            const double delay = tap + (double)pass / PASSES - TAPS / 2.0;
            tables->taps[pass][tap] = (float)(2 * cutoff / PASSES * maths_sinc(2 * cutoff * delay) *
                                              maths_kaiser(2 * delay / TAPS, kaiser_beta));
        }
    }
    tables->is_filled = true;
    tables->shapes[FM_SINE][0] = 1;
    for (int32_t n = 1; n <= WAVE_MAX_HARMONICS; n += 2) {
        const double sign = n % 4 == 1 ? 1 : -1;
        tables->shapes[FM_TRIANGLE][n - 1] = (float)(sign * 8 / (MATHS_PI * MATHS_PI * n * n));
        tables->shapes[FM_SQUARE][n - 1] = (float)(4 / (MATHS_PI * n));
    }
}

static const struct fm_tables *shared_tables(struct resources *resources)
{
    struct fm_tables *tables = resources_shared(resources, "fm", sizeof *tables);
    if (tables && !tables->is_filled)
        fill_tables(tables);
    return tables;
}

bool fm_waves_reserve(struct fm_patch *patch, struct resources *resources,
                      struct engine_needs *needs)
{
    patch->tables = shared_tables(resources);
    if (!patch->tables)
        return false;
    if (patch->shape != FM_LIST)
        patch->modulating = (struct harmonics){patch->tables->shapes[patch->shape],
                                               patch->shape == FM_SINE ? 1 : WAVE_MAX_HARMONICS};
    const size_t floats = mipmap_floats(patch->wave) + mipmap_floats(patch->modulating);
    needs->state_bytes = sizeof(struct fm_waves) + floats * sizeof(float);
    return true;
}

/* How many of a mipmap's harmonics sound at a frequency, as a real number of at least 1. */
static double harmonics_heard(const struct mipmap *mipmap, double frequency)
{
    return maths_max(1, maths_min(mipmap->harmonics.count, mipmap->ceiling / frequency));
}

/* The largest index that keeps everything under `edge`. Harmonic h of the carrier is modulated h
 * times as deeply, and a sum of modulating harmonics reaches no further than its highest would
 * alone at the same greatest slope. */
static double index_under(const struct fm_waves *voice, double frequency, double edge)
{
    const struct fm_pair *pair = &voice->pair;
    const double carriers = harmonics_heard(&voice->carrier, frequency);
    const double spacing = pair->modulator * frequency;
    if (pair->patch->shape == FM_SQUARE)
        return INFINITY;
    if (pair->patch->shape == FM_TRIANGLE)
        return triangle_deviation / maths_max(carriers * spacing * 2 / MATHS_PI, 1e-12);

    const struct harmonics modulating = pair->patch->modulating;
    const double top = harmonics_heard(&voice->modulator, frequency);
    double slope = 1e-12;
    for (int32_t n = 1; n <= modulating.count; n++)
        slope += (double)n * fabsf(modulating.amplitudes[n - 1]) * maths_clamp(top + 1 - n, 0, 1);
    const double room = edge - carriers * pair->carrier * frequency;
    return sidebands_index_limit(room, top * spacing) * top / (slope * carriers);
}

static double index_under_folding(const void *context, double frequency)
{
    return index_under(context, frequency, folding);
}

/* A square only switches between two phases, so the sound is a cross-fade between them by a
 * band-limited square. Bending the phase by that square would smear each edge into a chirp. */
static void switch_phases(struct fm_waves *voice, const struct engine_block *block, float *out,
                          const struct phase_span *carrier, const float *square,
                          struct signal index)
{
    _Alignas(64) float bend[PADDED_BLOCK];
    _Alignas(64) float behind[PADDED_BLOCK];
    const struct kernels *kernels = block->kernels;
    const struct signal invert = {&(const float){-1}, false};

    kernels->buffer->ramp(bend, block->grid, index);
    mipmap_play(&voice->carrier, kernels, out, block->grid, block->frequency, carrier, bend);
    kernels->buffer->shape(bend, bend, block->grid, invert);
    mipmap_play(&voice->carrier, kernels, behind, block->grid, block->frequency, carrier, bend);
    kernels->buffer->cross(out, behind, out, square, block->grid->frames);
}

static void modulate(struct fm_waves *voice, const struct engine_block *block, float *out,
                     const struct phase_span *carrier, const struct phase_span *modulator,
                     struct signal index)
{
    _Alignas(64) float bend[PADDED_BLOCK];
    const struct kernels *kernels = block->kernels;
    if (voice->pair.patch->shape == FM_SINE && !voice->oversampled)
        kernels->oscillator->sine(bend, block->grid, modulator);
    else
        mipmap_play(&voice->modulator, kernels, bend, block->grid, block->frequency, modulator,
                    NULL);

    if (voice->pair.patch->shape == FM_SQUARE) {
        switch_phases(voice, block, out, carrier, bend, index);
        return;
    }
    kernels->buffer->shape(bend, bend, block->grid, index);
    mipmap_play(&voice->carrier, kernels, out, block->grid, block->frequency, carrier, bend);
}

static void step_to_next_pass(struct phase_span *phases, int32_t spans)
{
    for (int32_t span = 0; span < spans; span++) {
        phases[span].phase += phases[span].step / PASSES;
        phases[span].step += (uint32_t)((int32_t)phases[span].sweep / PASSES);
    }
}

void fm_waves_render(struct fm_pair *pair, const struct engine_block *block)
{
    struct fm_waves *voice = (struct fm_waves *)pair;
    const struct grid *grid = block->grid;
    struct phase_span carrier[BLOCK_FRAMES];
    struct phase_span modulator[BLOCK_FRAMES];
    phase_advance(&pair->carrier_phase, grid, block->frequency, pair->carrier, carrier);
    phase_advance(&pair->modulator_phase, grid, block->frequency, pair->modulator, modulator);
    if (!voice->oversampled) {
        modulate(voice, block, block->out[0], carrier, modulator, block->signals[FM_INDEX]);
        return;
    }

    float knots[PADDED_BLOCK];
    const struct signal index =
        sidebands_hold_index(block, block->signals[FM_INDEX], index_under_folding, voice, knots);
    memset(block->out[0], 0, (size_t)grid->frames * sizeof(float));
    for (int32_t pass = 0; pass < PASSES; pass++) {
        _Alignas(64) float line[HISTORY + PADDED_BLOCK];
        memcpy(line, voice->history[pass], sizeof voice->history[pass]);
        modulate(voice, block, line + HISTORY, carrier, modulator, index);
        block->kernels->buffer->filter(block->out[0], line, pair->patch->tables->taps[pass], TAPS,
                                       grid->frames);
        memcpy(voice->history[pass], line + grid->frames, sizeof voice->history[pass]);
        step_to_next_pass(carrier, grid->spans);
        step_to_next_pass(modulator, grid->spans);
    }
}

/* Fills the filter with the sound as it would have been around the first frame. That also makes up
 * for its delay, so the voice is in phase with the note's other layers. */
static void prime_filter(struct fm_waves *voice, const struct engine_note *note)
{
    _Alignas(64) float unused[PADDED_BLOCK];
    const struct grid grid = {HISTORY, 1, (const int32_t[]){0, HISTORY},
                              &(const float){1.0F / HISTORY}};
    const struct engine_block block = {
        .kernels = note->kernels,
        .grid = &grid,
        .frequency = {&note->first_frequency, false},
        .signals[FM_INDEX] = {&note->firsts[FM_INDEX], false},
        .out = {unused},
    };
    struct phase_span span;
    struct fm_pair *pair = &voice->pair;
    phase_advance(&pair->carrier_phase, &grid, block.frequency, -pair->carrier / 2, &span);
    phase_advance(&pair->modulator_phase, &grid, block.frequency, -pair->modulator / 2, &span);
    memset(voice->history, 0, sizeof voice->history);
    fm_waves_render(pair, &block);
}

/* The mipmaps go by the note's frequency, so their ceilings are divided by the ratios. */
static float ceiling_for(double ratio)
{
    return (float)(1 / maths_max(ratio, 1e-6));
}

void fm_waves_start(struct fm_pair *pair, const struct engine_note *note)
{
    struct fm_waves *voice = (struct fm_waves *)pair;
    const struct fm_patch *patch = pair->patch;
    mipmap_start(&voice->carrier, patch->wave, ceiling_for(pair->carrier), voice->memory);
    mipmap_start(&voice->modulator, patch->modulating, ceiling_for(pair->modulator),
                 voice->memory + mipmap_floats(patch->wave));

    const struct range index = note->ranges[FM_INDEX];
    voice->oversampled =
        patch->shape == FM_TRIANGLE || patch->shape == FM_SQUARE ||
        maths_max(index.high, -index.low) >= index_under(voice, note->frequency.high, 0.5);
    if (voice->oversampled)
        prime_filter(voice, note);
}
