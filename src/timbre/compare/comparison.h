/* What the steps of a comparison share. For timbre/ only.
 *
 * A step counts a difference only if it passes both its tolerance and what another seed of the
 * noise could have done. Steps that find a cause, such as a missing note, add it beside its
 * symptoms, and the last step hides those. A step that returns false has run out of memory. */
#ifndef NEIRO_TIMBRE_COMPARE_COMPARISON_H
#define NEIRO_TIMBRE_COMPARE_COMPARISON_H

#include "timbre/compare/finding.h"
#include "timbre/compare/tolerances.h"
#include "timbre/fingerprint.h"

/* Deviations of the noise that make a change certain. */
static const double certainty = 5;

/* Onsets further apart are not the same one. */
static const double onset_reach_seconds = 0.06;

/* How a measure changed in one slice. */
struct reading {
    double change;
    double doubt; /* the deviation that other noise would give it; 0 if it is too faint to count */
    double db;    /* the level of what changed */
};

/* A partial as both sounds have it. Where one lacks it, its level there is the most it could be. */
struct pair {
    float hz;
    float db[2];     /* before, and after with the gain taken out */
    float cents;     /* from before to after */
    float noise;     /* the amplitude of the floor under it */
    float placed_db; /* its balance before */
    float place_db;  /* how far it moved to the right, if that is known */
    int8_t only;     /* -1 if it is only before, 1 if only after, and else 0 */
    bool clear;
};

struct paired_slice {
    size_t first; /* of its pairs, which rise in frequency */
    size_t count;
    double strongest_db;
};

struct comparison {
    const struct fingerprint *sides[2]; /* before and after */
    struct tolerances tolerances;
    findings *list;

    size_t slices;  /* of the longer sound */
    double seconds; /* of the longer sound */
    bool same_rate;
    double highest_hz;  /* that both rates carry faithfully */
    int bands;          /* under that */
    double loudest_db;  /* of the envelopes */
    double gain_db;     /* what all of the sound gained alike */
    double pitch_cents; /* likewise */

    ARRAY(struct pair) pairs;
    ARRAY(struct paired_slice) paired;
};

/* The steps, in their order. */
bool compare_gain(struct comparison *comparison);
bool pair_partials(struct comparison *comparison);
bool compare_pitch(struct comparison *comparison);
bool compare_partials(struct comparison *comparison);
bool compare_bands(struct comparison *comparison);
bool compare_episodes(struct comparison *comparison);
bool compare_stereo(struct comparison *comparison);
bool compare_onsets(struct comparison *comparison);
bool compare_clicks(struct comparison *comparison);
bool compare_decays(struct comparison *comparison);
bool explain_notes(struct comparison *comparison);
bool explain_formants(struct comparison *comparison);
bool explain_chords(struct comparison *comparison);

/* Keeps only the weightiest when there are very many, so that the steps stay linear. */
bool comparison_add(struct comparison *comparison, struct finding finding);

/* Sets a finding's times from the first and last slices that show it. */
void comparison_span(const struct comparison *comparison, size_t first, size_t last,
                     struct finding *finding);

/* An onset of one side, within a slice's reach of a time, that the other side has less than a
 * `share` of; or NULL. */
const struct onset *comparison_lone_onset(const struct comparison *comparison, int side,
                                          double seconds, double share);

/* How one band changed, with the gain taken out. */
struct reading comparison_band(const struct comparison *comparison, size_t slice, int band);

/* What a change at this level counts for: 1 at the loudest, and less further down. */
double comparison_prominence(const struct comparison *comparison, double db);

/* The deviation, in dB, that another seed would give the whole level of a slice. */
double comparison_level_doubt(const struct comparison *comparison, size_t slice);

/* The number of a frequency among the harmonics of a partial in a slice, or 0. */
int32_t comparison_harmonic(const struct comparison *comparison, size_t slice, double hz);

/* Sorts the values, of which there must be some. */
double median_of(double *values, size_t count);

static inline size_t slice_at(double seconds)
{
    return (size_t)(seconds * SLICES_PER_SECOND + 0.5);
}

#endif
