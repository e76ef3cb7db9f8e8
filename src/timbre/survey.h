/* A survey: a sound summed up for a reader, where a portrait serves a comparison. */
#ifndef NEIRO_TIMBRE_SURVEY_H
#define NEIRO_TIMBRE_SURVEY_H

#include "audio/reader.h"
#include "dsp/kernels.h"
#include "timbre/analysis.h"
#include "timbre/formants.h"
#include "timbre/spectrogram.h"

enum {
    SURVEY_PARTIALS = 64
};

/* It points into itself, so it must not be moved. */
struct survey {
    struct portrait portrait;
    double pitch_hz;      /* of the first ten seconds of sound; NaN if there is no steady one */
    double decay_seconds; /* for the loudest note to fall 60 dB; NaN if it hardly falls */
    struct peak partials[SURVEY_PARTIALS]; /* the strongest, from low to high */
    size_t partial_count;
    struct formant formants[MOST_FORMANTS];
    size_t formant_count;
    struct spectrum spectrum;
    float *power; /* the mean over the sound */
    struct spectrogram spectrogram;

    struct arena arena;
    struct analysis *analysis;
    int32_t rate;
    float_array excerpt;
    double *sums[2]; /* of the slices that overhang the sound's ends, and of the whole ones */
    int64_t whole_slices;
};

/* The spectrogram is made only if wanted. False when memory runs out, as with the next two. Free
 * the survey whatever happens. */
bool survey_open(struct survey *survey, int32_t rate, int32_t channels, bool with_spectrogram);
bool survey_add(struct survey *survey, struct audio_block block);
bool survey_finish(struct survey *survey, const struct kernels *kernels);

void survey_free(struct survey *survey);

/* Whether an onset is strong enough to be told of. */
static inline bool survey_tells(const struct onset *onset)
{
    return onset->strength >= 0.1F;
}

#endif
