/* The comparison's shared tools. */
#include "timbre/comparison.h"

#include "dsp/maths.h"

enum {
    KEPT_FINDINGS = 1500,
};

bool comparison_add(struct comparison *comparison, struct finding finding)
{
    findings *list = comparison->list;
    if (list->count == (size_t)2 * KEPT_FINDINGS) {
        findings_rank(list);
        list->count = KEPT_FINDINGS;
    }
    return array_push(list, finding);
}

void comparison_span(const struct comparison *comparison, size_t first, size_t last,
                     struct finding *finding)
{
    const double step = 1.0 / SLICES_PER_SECOND;
    const double from = (double)first * step;
    finding->from_seconds = maths_clamp(from - step / 2, 0, comparison->seconds);
    finding->to_seconds = fmin((double)last * step + step / 2, comparison->seconds);

    /* What a slice is the first to show most likely began with the strongest onset in its reach. */
    const struct portrait *side = comparison->sides[finding->size > 0];
    float strongest = 0;
    for (size_t i = portrait_onset_from(side, from - step / 2); i < side->onsets.count; i++) {
        const struct onset *onset = &side->onsets.items[i];
        if (onset->seconds >= fmin(from + step, finding->to_seconds))
            break;
        if (onset->strength > strongest) {
            strongest = onset->strength;
            finding->from_seconds = onset->seconds;
        }
    }
}

double comparison_prominence(const struct comparison *comparison, double db)
{
    const double halving_db = 20;
    return exp2(fmin(db - comparison->loudest_db, 0) / halving_db);
}

/* Of the partials that it is a multiple of, the fundamental is the one with the fullest series. */
int32_t comparison_harmonic(const struct comparison *comparison, size_t slice, double hz)
{
    const int32_t counted = 6;
    const struct paired_slice *paired = &comparison->paired.items[slice];
    const struct pair *pairs = comparison->pairs.items;
    const size_t end = paired->first + paired->count;
    int32_t best = 0;
    int32_t fullest = 1;
    for (size_t i = paired->first; i < end && pairs[i].hz <= hz + 1; i++) {
        const int32_t number = harmonic_number(hz, pairs[i].hz);
        const double db = fmaxf(pairs[i].db[0], pairs[i].db[1]);
        if (number == 0 || (number > 1 && db < paired->strongest_db - 40))
            continue;
        int32_t members = 0;
        for (size_t k = i; k < end && pairs[k].hz < (counted + 0.5) * pairs[i].hz; k++)
            members += harmonic_number(pairs[k].hz, pairs[i].hz) > 0;
        if (members > fullest + (best > 0)) {
            fullest = members;
            best = number;
        }
    }
    return best;
}

static int values_rising(const void *left, const void *right)
{
    return COMPARE(*(const double *)left, *(const double *)right);
}

double median_of(double *values, size_t count)
{
    array_sort(values, count, sizeof *values, values_rising);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}
