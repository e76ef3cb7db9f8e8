/* The mean spectrum comes from the portrait's own transforms, so a survey costs little more. */
#include "timbre/survey.h"

#include "dsp/maths.h"
#include "dsp/pitch.h"
#include "timbre/decay.h"

enum {
    EXCERPT_SECONDS = 10,
    RANGE_DB = 70,
    LEAST_FALL_DB = 10,
    FLOOR_BINS = 40, /* on either side of a peak */
};

static void add_slice(void *context, const struct slicer *slicer, bool whole)
{
    struct survey *survey = context;
    for (int32_t bin = 0; bin < slicer->spectrum.bins; bin++)
        survey->sums[whole][bin] += slicer->power[bin];
    survey->whole_slices += whole;
}

static void add_tick(void *context, const float *middle)
{
    spectrogram_add(&((struct survey *)context)->spectrogram, middle);
}

bool survey_open(struct survey *survey, int32_t rate, int32_t channels, bool with_spectrogram)
{
    *survey = (struct survey){.rate = rate};
    if (!spectrum_init(&survey->spectrum, &survey->arena, rate, SLICE_WINDOW_SECONDS,
                       WINDOW_HANN_SQUARED) ||
        (with_spectrogram && !spectrogram_init(&survey->spectrogram, &survey->arena, rate)))
        return false;
    const size_t bins = (size_t)survey->spectrum.bins;
    survey->power = arena_alloc(&survey->arena, bins, sizeof(float));
    survey->sums[0] = arena_alloc(&survey->arena, bins, sizeof(double));
    survey->sums[1] = arena_alloc(&survey->arena, bins, sizeof(double));
    survey->analysis = analysis_open(
        rate, channels, (struct observer){survey, add_slice, with_spectrogram ? add_tick : NULL});
    return survey->power && survey->sums[0] && survey->sums[1] && survey->analysis;
}

bool survey_add(struct survey *survey, struct audio_block block)
{
    float_array *excerpt = &survey->excerpt;
    const size_t room = (size_t)EXCERPT_SECONDS * (size_t)survey->rate;
    for (int32_t i = 0; i < block.frames && excerpt->count < room; i++) {
        float mono = 0;
        reader_mix_down(&mono, block.samples + (size_t)i * (size_t)block.channels, 1,
                        block.channels);
        if ((excerpt->count > 0 || fabsf(mono) > 1e-4F) && !array_push(excerpt, mono))
            return false;
    }
    return analysis_add(survey->analysis, block);
}

/* Slices that overhang an end see it as a click, which would hide weak partials, so they count only
 * if most of the sound is in them. A brief sound gets one window that fits it. */
static bool average(struct survey *survey)
{
    const double seconds = portrait_seconds(&survey->portrait);
    const size_t frames = survey->excerpt.count;
    if (survey->whole_slices == 0 && frames > 16) {
        const double window = fmin((double)(frames - 2) / survey->rate, SLICE_WINDOW_SECONDS);
        if (!spectrum_init(&survey->spectrum, &survey->arena, survey->rate, window,
                           WINDOW_HANN_SQUARED))
            return false;
        spectrum_take(&survey->spectrum, survey->excerpt.items + frames / 2, survey->power);
        return true;
    }
    double totals[2] = {0};
    for (int32_t bin = 0; bin < survey->spectrum.bins; bin++)
        for (int whole = 0; whole < 2; whole++)
            totals[whole] += survey->sums[whole][bin];
    const bool only_whole = totals[1] > 0.1 * totals[0];
    const double slices =
        only_whole ? (double)survey->whole_slices : fmax(seconds * SLICES_PER_SECOND, 1);
    for (int32_t bin = 0; bin < survey->spectrum.bins; bin++)
        survey->power[bin] =
            (float)((survey->sums[1][bin] + (only_whole ? 0 : survey->sums[0][bin])) / slices);
    return true;
}

/* Whether a peak stands well above much of what lies around it, as one of noise does not. */
static bool is_partial(const struct survey *survey, int32_t bin)
{
    const float depth = survey->whole_slices < 4 ? 0.02F : 0.1F;
    int far_below = 0;
    for (int32_t i = bin - FLOOR_BINS; i <= bin + FLOOR_BINS; i++)
        far_below +=
            i >= 0 && i < survey->spectrum.bins && survey->power[i] < depth * survey->power[bin];
    return far_below > 3 * FLOOR_BINS / 4 &&
           spectrum_stands_out(&survey->spectrum, survey->power, bin, FLOOR_BINS, 0.1F);
}

static void find_partials(struct survey *survey)
{
    double top = 0;
    for (int32_t bin = 0; bin < survey->spectrum.bins; bin++)
        top = maths_max(top, survey->power[bin]);
    const double least = fmax(top * db_to_power(-RANGE_DB), db_to_power(SILENCE_DB));
    for (int32_t bin = 2; bin < survey->spectrum.bins - 2; bin++) {
        if (survey->power[bin] < least || !spectrum_is_peak(&survey->power[bin]) ||
            !is_partial(survey, bin))
            continue;
        const struct peak peak = spectrum_peak(&survey->spectrum, survey->power, bin);
        if (survey->partial_count == SURVEY_PARTIALS) {
            size_t weakest = 0;
            for (size_t i = 1; i < SURVEY_PARTIALS; i++)
                weakest = survey->partials[i].power < survey->partials[weakest].power ? i : weakest;
            if (peak.power <= survey->partials[weakest].power)
                continue;
            for (survey->partial_count--; weakest < survey->partial_count; weakest++)
                survey->partials[weakest] = survey->partials[weakest + 1];
        }
        survey->partials[survey->partial_count++] = peak;
    }
}

static double measure_decay(const struct portrait *portrait)
{
    const double seconds = (double)portrait_loudest_point(portrait) / ENVELOPE_POINTS_PER_SECOND;
    const struct fall fall = decay_find_fall(portrait, seconds, decay_next_note(portrait, seconds));
    const double top = portrait_envelope(portrait, fall.first);
    const double depth = decay_depth(portrait, fall);
    return depth < LEAST_FALL_DB ? NAN : 60 * decay_pace(portrait, fall, top - 3, top - depth);
}

bool survey_finish(struct survey *survey, const struct kernels *kernels)
{
    double key = NAN;
    if (!analysis_finish(survey->analysis, &survey->portrait) || !average(survey) ||
        (survey->excerpt.count > 0 &&
         !pitch_measure(kernels, survey->excerpt.items, (int64_t)survey->excerpt.count,
                        survey->rate, &key)))
        return false;
    survey->pitch_hz = isnan(key) ? NAN : maths_key_to_hz(key);
    survey->decay_seconds = measure_decay(&survey->portrait);
    find_partials(survey);

    /* With so few partials, the predictor would find just those. */
    if (survey->partial_count == 0 || survey->partial_count > MOST_FORMANTS)
        survey->formant_count = formants_find(&survey->spectrum, survey->power, survey->formants);
    return true;
}

void survey_free(struct survey *survey)
{
    analysis_close(survey->analysis);
    portrait_free(&survey->portrait);
    array_free(&survey->excerpt);
    arena_free(&survey->arena);
}
