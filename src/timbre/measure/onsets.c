/* Spectral flux: an onset is where many bands rise above all that they have lately been. Bands are
 * compressed by a root and not a logarithm, so that a change of gain moves nothing. */
#include "timbre/measure/onsets.h"

#include <string.h>

#include "dsp/maths.h"

enum {
    PEAK_REACH = 3, /* ticks */
    TREBLE_HZ = 4000,
};

static const double window_seconds = 0.03;
static const double faintest_power = 1e-9; /* in a band: well above 16-bit dither */
static const double least_strength = 0.06;

/* The rise is centred this long before an abrupt start, for the window's edge meets it first. */
static const double lead_seconds = 0.001;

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

static void flux_add(struct flux *flux, double rise, double total)
{
    const size_t last = COUNT_OF(flux->rises) - 1;
    memmove(flux->rises, flux->rises + 1, last * sizeof(double));
    memmove(flux->totals, flux->totals + 1, last * sizeof(double));
    flux->rises[last] = rise;
    flux->totals[last] = total;
}

static void measure_rise(struct onset_finder *finder, const float *centre)
{
    double bands[ONSET_BANDS];
    spectrum_take(&finder->spectrum, centre, finder->power);
    spectrum_bands(&finder->spectrum, finder->power, finder->centres_hz, ONSET_BANDS, bands);

    const float faintest = sqrtf(sqrtf((float)faintest_power));
    double rises[2] = {0};
    double totals[2] = {0, 8 * faintest};
    for (int band = 0; band < ONSET_BANDS; band++) {
        const float size = sqrtf(sqrtf((float)(bands[band] + faintest_power))) - faintest;
        const bool is_treble = finder->centres_hz[band] > TREBLE_HZ;
        double lately = 0;
        for (int i = 0; i < ONSET_MEMORY; i++)
            lately = maths_max(lately, finder->past[i][band]);
        finder->past[finder->ticks % ONSET_MEMORY][band] = size;
        rises[is_treble] += maths_max(size - lately, 0);
        totals[is_treble] += size;
    }
    flux_add(&finder->whole, rises[0] + rises[1], totals[0] + totals[1]);
    flux_add(&finder->treble, rises[1], totals[1]);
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

/* The rise around the middle of the context, timed from there. */
static struct onset describe(const struct flux *flux)
{
    const double *rise = flux->rises + ONSET_CONTEXT;
    const double *total = flux->totals + ONSET_CONTEXT;
    double amount = 0;
    const double offset = centre_of(rise, &amount);
    double ambient = 0;
    for (int i = PEAK_REACH; i <= ONSET_CONTEXT; i++)
        ambient += (rise[-i] + rise[i]) / (2 * (ONSET_CONTEXT - PEAK_REACH + 1));
    const double strength = (amount - 3 * ambient) / fmax(total[0], fmax(total[1], total[2]));
    return (struct onset){offset / TICKS_PER_SECOND, (float)round_to(fmin(strength, 1), 2),
                          (float)round_to(fmin(30 * ambient / amount, 100), 1)};
}

bool onsets_add(struct onset_finder *finder, const float *centre, struct fingerprint *fingerprint)
{
    measure_rise(finder, centre);
    const double seconds = (double)(finder->ticks++ - ONSET_CONTEXT) / TICKS_PER_SECOND;
    const double *rise = finder->whole.rises + ONSET_CONTEXT;
    for (int i = 1; i <= PEAK_REACH; i++)
        if (smoothed(rise) <= smoothed(rise - i) || smoothed(rise) < smoothed(rise + i))
            return true;

    struct onset onset = describe(&finder->whole);
    const struct onset treble = describe(&finder->treble);

    /* The splash of a dull sound's start is no treble of its own. */
    const int settled = ONSET_CONTEXT + 3;
    const bool treble_is_sharp =
        treble.strength > 0.35F && treble.doubt_ms < 0.5F &&
        finder->treble.totals[settled] > 0.1 * finder->whole.totals[settled];
    onset.treble_ms =
        treble_is_sharp ? (float)round_to(1000 * (treble.seconds - onset.seconds), 1) : NAN;
    onset.seconds = round_to(fmax(seconds + onset.seconds + lead_seconds, 0), 4);
    const size_t count = fingerprint->onsets.count;
    return onset.strength < least_strength ||
           (count > 0 && onset.seconds < fingerprint->onsets.items[count - 1].seconds +
                                             1.0 / TICKS_PER_SECOND) ||
           array_push(&fingerprint->onsets, onset);
}
