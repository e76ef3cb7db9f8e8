/* Looking things up in a portrait. */
#include "timbre/portrait.h"

void portrait_free(struct portrait *portrait)
{
    array_free(&portrait->envelope);
    array_free(&portrait->onsets);
    array_free(&portrait->clicks);
    array_free(&portrait->slices);
    array_free(&portrait->partials);
}

const struct slice *portrait_slice(const struct portrait *portrait, size_t index)
{
    static const struct slice silence = {0};
    return index < portrait->slices.count ? &portrait->slices.items[index] : &silence;
}

double portrait_envelope(const struct portrait *portrait, size_t index)
{
    return index < portrait->envelope.count ? portrait->envelope.items[index] : SILENCE_DB;
}

double portrait_level_after(const struct portrait *portrait, double seconds)
{
    const size_t point = (size_t)(seconds * ENVELOPE_POINTS_PER_SECOND);
    return fmax(portrait_envelope(portrait, point + 1), portrait_envelope(portrait, point + 2));
}

double portrait_strongest(const struct portrait *portrait, const struct slice *slice)
{
    double strongest = SILENCE_DB;
    for (size_t i = 0; i < slice->count; i++)
        strongest = fmax(strongest, portrait->partials.items[slice->first + i].db);
    return strongest;
}

size_t portrait_onset_from(const struct portrait *portrait, double seconds)
{
    size_t low = 0;
    for (size_t high = portrait->onsets.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (portrait->onsets.items[middle].seconds < seconds)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct onset *portrait_onset_near(const struct portrait *portrait, double seconds,
                                        double reach)
{
    const size_t next = portrait_onset_from(portrait, seconds);
    const struct onset *nearest = NULL;
    for (size_t i = next - (next > 0); i <= next && i < portrait->onsets.count; i++) {
        const double distance = fabs(portrait->onsets.items[i].seconds - seconds);
        if (distance <= reach) {
            reach = distance;
            nearest = &portrait->onsets.items[i];
        }
    }
    return nearest;
}

double band_centre_hz(int band)
{
    /* Half an octave apart, but never so close that one partial could fill a band. */
    static const double centres[BANDS + 2] = {0,    40,    100,   160,   230,  320,  450,
                                              640,  900,   1280,  1800,  2560, 3600, 5100,
                                              7200, 10200, 14400, 18000, 20000};
    return centres[band + 1];
}

double band_edge_hz(int band)
{
    return (band_centre_hz(band - 1) + band_centre_hz(band)) / 2;
}

double slice_floor_at(const struct slice *slice, double hz)
{
    if (!slice->sounding)
        return 2 * SILENCE_DB;
    int above = 1;
    while (above < BANDS - 1 && band_centre_hz(above) < hz)
        above++;
    return fmaxf(slice->floor_db[above - 1], slice->floor_db[above]);
}

double slice_merit(const struct slice *slice, double hz, double db)
{
    return db - slice_floor_at(slice, hz) / 2;
}

int partial_decimals(double hz)
{
    return (hz < 200) + (hz < 2000);
}

int32_t harmonic_number(double hz, double fundamental_hz)
{
    const double number = round(hz / fundamental_hz);
    const double slack_hz = fmin(1 + 0.003 * hz, 0.1 * fundamental_hz);
    return number <= HIGHEST_HARMONIC && fabs(hz - number * fundamental_hz) < slack_hz
               ? (int32_t)number
               : 0;
}

size_t portrait_loudest_point(const struct portrait *portrait)
{
    size_t loudest = 0;
    for (size_t i = 0; i < portrait->envelope.count; i++)
        loudest = portrait->envelope.items[i] > portrait->envelope.items[loudest] ? i : loudest;
    return loudest;
}
