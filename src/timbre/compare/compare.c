/* Running the steps of a comparison, and leaving only causes in its findings. */
#include "timbre/compare/compare.h"

#include "timbre/compare/comparison.h"

const struct tolerances default_tolerances = {
    .level_db = 0.5,
    .pitch_cents = 1.5,
    .onset_ms = 2.5,
    .decay_percent = 7.5,
    .formant_percent = 1.5,
    .range_db = 45,
};

#define OF(change) (UINT32_C(1) << CHANGE_##change)
#define SPECTRUM (OF(LEVEL) | OF(BAND) | OF(NOISE) | OF(BALANCE) | OF(WIDTH))
#define PARTIALS                                                                                \
    (OF(PARTIAL) | OF(PARTIAL_LEVEL) | OF(PARTIAL_PITCH) | OF(PARTIAL_PLACE) | OF(NOTE_LEVEL) | \
     OF(NOTE_PITCH) | OF(FORMANT))
#define EVERYTHING \
    (SPECTRUM | PARTIALS | OF(NOTE) | OF(NOTE_SHARE) | OF(ONSET) | OF(DECAY) | OF(CLICK))

/* What else each change brings with it, while it lasts: in any case, or only in passing. A cause
 * stands before all that it explains. */
static const struct cause {
    enum change_kind change;
    uint32_t always;
    uint32_t unless_steady;
    bool shifts_phases; /* so that it may lie behind a steady change too, and is told first */
} causes[] = {
    {CHANGE_TEMPO, EVERYTHING | OF(LENGTH)},
    {CHANGE_DELAY, OF(LENGTH) | OF(NOTE), EVERYTHING},
    {CHANGE_CHANNELS, OF(BALANCE) | OF(WIDTH) | OF(PARTIAL_PLACE)},
    {CHANGE_SWAP, OF(PARTIAL_PLACE)},
    {CHANGE_PITCH, SPECTRUM | OF(ONSET) | OF(CLICK), EVERYTHING},
    {CHANGE_CLICK, OF(NOTE_SHARE) | OF(NOISE) | OF(BAND) | OF(NOTE) | OF(ONSET),
     OF(PARTIAL) | OF(PARTIAL_LEVEL)},
    {CHANGE_NOTE, SPECTRUM | OF(NOTE_SHARE) | OF(CLICK) | OF(ONSET) | OF(DECAY), PARTIALS},
    {CHANGE_NOTE_LEVEL, SPECTRUM | OF(NOTE_SHARE)},
    {CHANGE_NOTE_SHARE, SPECTRUM | OF(ONSET) | OF(DECAY), PARTIALS & ~OF(NOTE_LEVEL), true},
    {CHANGE_NOTE_PITCH, SPECTRUM | OF(PARTIAL_PITCH) | OF(ONSET), PARTIALS & ~OF(NOTE_PITCH), true},
    {CHANGE_ONSET, OF(CLICK), SPECTRUM | PARTIALS, true},
    {CHANGE_DECAY, SPECTRUM | OF(LENGTH) | OF(PARTIAL), PARTIALS},
    {CHANGE_FORMANT, SPECTRUM | OF(PARTIAL_LEVEL), OF(PARTIAL_PITCH)},
    {CHANGE_BALANCE, OF(PARTIAL_PLACE) | OF(WIDTH)},
    {CHANGE_PARTIAL, OF(LEVEL) | OF(BAND) | OF(NOISE)},
    {CHANGE_PARTIAL_LEVEL, OF(LEVEL) | OF(BAND) | OF(NOISE)},
    {CHANGE_LEVEL, OF(BAND) | OF(NOISE)},
    {CHANGE_BAND, OF(NOISE)},
};

/* Whether a cause that lies at one frequency could reach a symptom at another. */
static bool reaches(const struct finding *cause, const struct finding *symptom)
{
    const double half_octave = 1.42;
    const bool narrow = cause->change == CHANGE_FORMANT || cause->change == CHANGE_PARTIAL ||
                        cause->change == CHANGE_PARTIAL_LEVEL || cause->change == CHANGE_BAND;
    if (!narrow)
        return true;
    if (symptom->hz == 0)
        return cause->relative_db > -15;
    return symptom->hz < fmax(cause->hz, cause->high_hz) * half_octave + 50 &&
           fmax(symptom->hz, symptom->high_hz) * half_octave + 50 > cause->hz;
}

static void hide_symptoms(findings *list, const struct cause *rule, struct finding *cause)
{
    /* An onset is a moment, but its note goes on; and a note's release may be too faint to follow.
     */
    const bool goes_on = cause->change == CHANGE_ONSET || cause->change == CHANGE_NOTE;
    const double slack = SLICE_WINDOW_SECONDS * (goes_on ? 1 : 0.25);
    for (size_t i = 0; i < list->count; i++) {
        struct finding *symptom = &list->items[i];
        const uint32_t kind = UINT32_C(1) << symptom->change;
        if (symptom->explained || !finding_overlaps(cause, symptom, slack) ||
            !reaches(cause, symptom))
            continue;
        /* A note known by its pitch is the better account of a click, or of a bare onset. */
        if (symptom->change == CHANGE_NOTE &&
            (cause->change == CHANGE_NOTE || cause->change == CHANGE_CLICK))
            symptom->explained = symptom->hz == 0 &&
                                 finding_overlaps(cause, symptom, SLICE_WINDOW_SECONDS / 4) &&
                                 (cause->hz > 0 || cause->change == CHANGE_CLICK);
        else
            symptom->explained =
                rule->always & kind || (rule->unless_steady & kind && !symptom->steady);
        if (rule->shifts_phases && rule->unless_steady & kind && !symptom->doubtful)
            cause->weight = fmax(cause->weight, nextafter(symptom->weight, INFINITY));
    }
}

/* The steps have let pass what is within the default tolerances. */
static bool is_tolerated(const struct finding *finding, const struct tolerances *tolerances)
{
    const double size = fabs(finding->size);
    switch (finding->change) {
    case CHANGE_PITCH:
    case CHANGE_NOTE_PITCH:
    case CHANGE_PARTIAL_PITCH:
        return size <= tolerances->pitch_cents;
    case CHANGE_DELAY:
    case CHANGE_ONSET:
        return size <= tolerances->onset_ms && tolerances->onset_ms > default_tolerances.onset_ms;
    case CHANGE_DECAY:
        return size <= tolerances->decay_percent;
    case CHANGE_FORMANT:
        return size <= tolerances->formant_percent;
    default:
        return false;
    }
}

static bool is_repeat(const struct finding *first, const struct finding *other)
{
    return first->change == other->change && fabs(first->hz - other->hz) <= 0.02 * first->hz &&
           other->size / first->size > 0.6 && other->size / first->size < 1.6;
}

/* Drops what is explained or tolerated, and folds repeats into the weightiest of them. */
static void condense(findings *list, const struct tolerances *tolerances)
{
    findings_rank(list);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        const struct finding finding = list->items[i];
        if (finding.explained || finding.doubtful || is_tolerated(&finding, tolerances))
            continue;
        size_t same = 0;
        while (same < kept && !is_repeat(&list->items[same], &finding))
            same++;
        struct finding *first = &list->items[same];
        if (same == kept) {
            list->items[kept++] = finding;
        } else if (finding.hz > 0 && finding.change != CHANGE_NOTE &&
                   finding_overlaps(first, &finding, 0.3)) {
            first->from_seconds = fmin(first->from_seconds, finding.from_seconds);
            first->to_seconds = fmax(first->to_seconds, finding.to_seconds);
        } else {
            first->repeats++;
        }
    }
    list->count = kept;
}

/* Silence added or trimmed is no change, so the length counts only if something sounds there. */
static bool compare_format(struct comparison *comparison)
{
    const struct fingerprint *const *sides = comparison->sides;
    const double longer = fingerprint_seconds(sides[1]) - fingerprint_seconds(sides[0]);
    const size_t margin = 3;
    double tail_db = SILENCE_DB;
    for (size_t i = sides[longer < 0]->envelope.count + margin;
         i < sides[longer > 0]->envelope.count; i++)
        tail_db = fmax(tail_db, sides[longer > 0]->envelope.items[i]);
    if (tail_db > fmax(comparison->loudest_db - 50, SILENCE_DB + 25) &&
        !comparison_add(comparison,
                        (struct finding){CHANGE_LENGTH, longer,
                                         20 * comparison_prominence(comparison, tail_db),
                                         comparison->seconds - fabs(longer), comparison->seconds}))
        return false;
    return sides[0]->channels == sides[1]->channels ||
           comparison_add(comparison, (struct finding){CHANGE_CHANNELS, sides[1]->channels, 30, 0,
                                                       comparison->seconds});
}

/* A cause is looked for even when it is to be tolerated, so that its symptoms are too. */
static struct tolerances at_most_default(struct tolerances tolerances)
{
    tolerances.pitch_cents = fmin(tolerances.pitch_cents, default_tolerances.pitch_cents);
    tolerances.onset_ms = fmin(tolerances.onset_ms, default_tolerances.onset_ms);
    tolerances.decay_percent = fmin(tolerances.decay_percent, default_tolerances.decay_percent);
    tolerances.formant_percent =
        fmin(tolerances.formant_percent, default_tolerances.formant_percent);
    return tolerances;
}

static void measure_extent(struct comparison *comparison)
{
    /* Resamplers roll off, and oscillators fade their harmonics out, well short of half the rate.
     */
    const double faithful_share = 0.36;
    const struct fingerprint *const *sides = comparison->sides;
    comparison->same_rate = sides[0]->rate == sides[1]->rate;
    comparison->highest_hz = comparison->same_rate
                                 ? sides[0]->rate
                                 : faithful_share * fmin(sides[0]->rate, sides[1]->rate);
    while (comparison->bands < BANDS &&
           band_centre_hz(comparison->bands) * 1.1 < comparison->highest_hz)
        comparison->bands++;
    comparison->loudest_db = SILENCE_DB;
    for (int side = 0; side < 2; side++) {
        comparison->seconds = fmax(comparison->seconds, fingerprint_seconds(sides[side]));
        if (sides[side]->slices.count > comparison->slices)
            comparison->slices = sides[side]->slices.count;
        comparison->loudest_db =
            fmax(comparison->loudest_db,
                 fingerprint_envelope(sides[side], fingerprint_loudest_point(sides[side])));
    }
}

bool compare_fingerprints(const struct fingerprint *before, const struct fingerprint *after,
                          const struct tolerances *tolerances, findings *list)
{
    static bool (*const steps[])(struct comparison *) = {
        compare_gain,     pair_partials,  compare_pitch,    compare_partials, compare_bands,
        compare_episodes, compare_stereo, compare_onsets,   compare_clicks,   compare_decays,
        compare_format,   explain_notes,  explain_formants, explain_chords,
    };
    if (before->hash == after->hash)
        return true;
    struct comparison comparison = {{before, after}, at_most_default(*tolerances), list};
    measure_extent(&comparison);
    bool ok = true;
    for (size_t i = 0; ok && i < COUNT_OF(steps); i++)
        ok = steps[i](&comparison);
    array_free(&comparison.pairs);
    array_free(&comparison.paired);

    for (const struct cause *rule = causes; rule < causes + COUNT_OF(causes); rule++)
        for (size_t i = 0; i < list->count; i++)
            if (list->items[i].change == rule->change && !list->items[i].explained &&
                !list->items[i].doubtful)
                hide_symptoms(list, rule, &list->items[i]);
    condense(list, tolerances);
    return ok;
}
