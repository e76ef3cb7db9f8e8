/* Spectral flux: an onset is where many bands rise above all that they have lately been. Bands are
 * compressed by a root and not a logarithm, so that a change of gain moves nothing. */
#include "timbre/onsets.h"

#include <string.h>

#include "dsp/maths.h"

enum {
    PEAK_REACH = 3 /* ticks */
};

static const double window_seconds = 0.03;
static const double faintest_power = 1e-9; /* in a band: well above 16-bit dither */
static const double least_strength = 0.06;

/* The rise is centred this long before an abrupt start, for the window's edge meets it first. */
static const double lead_seconds = 0.0075;

bool onsets_init(struct onset_finder *finder, struct arena *arena, int32_t rate)
{
    *finder = (struct onset_finder){0};
    for (int i = 1; i < ONSET_BANDS + 2; i++)
        finder->centres_hz[i] =
            fmax(finder->centres_hz[i - 1] + 50, finder->centres_hz[i - 1] * 1.062);
    if (!spectrum_init(&finder->spectrum, arena, rate, window_seconds, WINDOW_HANN))
        return false;
    finder->power = arena_alloc(arena, (size_t)finder->spectrum.bins, sizeof(float));
    return finder->power != NULL;
}

static void measure_rise(struct onset_finder *finder, const float *centre)
{
    double bands[ONSET_BANDS];
    spectrum_take(&finder->spectrum, centre, finder->power);
    spectrum_bands(&finder->spectrum, finder->power, finder->centres_hz, ONSET_BANDS, bands);

    const float faintest = sqrtf(sqrtf((float)faintest_power));
    double rise = 0;
    double total = 0;
    for (int band = 0; band < ONSET_BANDS; band++) {
        const float size = sqrtf(sqrtf((float)(bands[band] + faintest_power))) - faintest;
        double lately = 0;
        for (int i = 0; i < ONSET_MEMORY; i++)
            lately = maths_max(lately, finder->past[i][band]);
        finder->past[finder->ticks % ONSET_MEMORY][band] = size;
        rise += maths_max(size - lately, 0);
        total += size;
    }
    const size_t last = COUNT_OF(finder->rises) - 1;
    memmove(finder->rises, finder->rises + 1, last * sizeof(double));
    memmove(finder->totals, finder->totals + 1, last * sizeof(double));
    finder->rises[last] = rise;
    finder->totals[last] = total + 8 * faintest;
}

static double smoothed(const double *rise)
{
    return rise[-1] + 2 * rise[0] + rise[1];
}

/* Slides a soft window to the centre of the rise under it, so that the result owes nothing to where
 * the ticks fall. Gives that centre in ticks, and how much rises there. */
static double centre_of(const double *rise, double *amount)
{
    const double reach = 3;
    double centre = 0;
    for (int round = 0; round < 8; round++) {
        double moment = 0;
        *amount = 1e-30;
        for (int i = -ONSET_CONTEXT; i <= ONSET_CONTEXT; i++) {
            const double distance = (i - centre) / reach;
            const double weight = maths_max(1 - distance * distance, 0) * rise[i];
            *amount += weight;
            moment += weight * i;
        }
        centre = moment / *amount;
    }
    return centre;
}

bool onsets_add(struct onset_finder *finder, const float *centre, struct portrait *portrait)
{
    measure_rise(finder, centre);
    const double tick = (double)(finder->ticks++ - ONSET_CONTEXT);
    const double *rise = finder->rises + ONSET_CONTEXT;
    const double *total = finder->totals + ONSET_CONTEXT;
    for (int i = 1; i <= PEAK_REACH; i++)
        if (smoothed(rise) <= smoothed(rise - i) || smoothed(rise) < smoothed(rise + i))
            return true;

    double amount = 0;
    const double offset = centre_of(rise, &amount);
    double ambient = 0;
    for (int i = PEAK_REACH; i <= ONSET_CONTEXT; i++)
        ambient += (rise[-i] + rise[i]) / (2 * (ONSET_CONTEXT - PEAK_REACH + 1));
    const double strength = (amount - 3 * ambient) / fmax(total[0], fmax(total[1], total[2]));
    const double seconds =
        round_to(fmax((tick + offset) / TICKS_PER_SECOND + lead_seconds - 0.005, 0), 4);
    const size_t count = portrait->onsets.count;
    if (strength < least_strength ||
        (count > 0 && seconds < portrait->onsets.items[count - 1].seconds + 1.0 / TICKS_PER_SECOND))
        return true;
    const double doubt_ms = 30 * ambient / amount;
    return array_push(&portrait->onsets,
                      (struct onset){seconds, (float)round_to(fmin(strength, 1), 2),
                                     (float)round_to(doubt_ms, 1)});
}
