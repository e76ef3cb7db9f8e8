/* Amplitude against frequency, for each kind of vowel. */
#include "engine/formant/vowel.h"

#include <math.h>

#include "dsp/kernel/control.h"
#include "dsp/maths.h"

const char *const vowel_names[] = {"a", "i", "u", "e", "o", "m", NULL};
const char *const vowel_voices[] = {"bass", "tenor", "alto", "soprano", NULL};

enum {
    OWN_FORMANTS = 3,
    ALL_FORMANTS = 9,
};

/* The tongue and lips place three formants. Those above them belong to the length of the throat. */
static const struct throat {
    float formants[VOWEL_NAME_COUNT][OWN_FORMANTS];
    float fourth;
    float spacing;
    float widening; /* of the bandwidths */
} throats[] = {
    {{{660, 1100, 2450},
      {270, 2050, 2750},
      {310, 750, 2350},
      {450, 1750, 2400},
      {440, 780, 2450},
      {230, 1050, 2200}},
     3250,
     1000,
     1},
    {{{700, 1180, 2600},
      {290, 2200, 2900},
      {330, 820, 2450},
      {470, 1850, 2550},
      {460, 840, 2600},
      {250, 1100, 2300}},
     3400,
     1050,
     1.1F},
    {{{820, 1280, 2800},
      {340, 2500, 3100},
      {360, 850, 2650},
      {500, 2100, 2800},
      {490, 880, 2800},
      {270, 1200, 2500}},
     3800,
     1150,
     1.3F},
    {{{900, 1380, 2950},
      {380, 2700, 3300},
      {400, 900, 2750},
      {530, 2300, 2950},
      {520, 940, 2900},
      {290, 1300, 2650}},
     4050,
     1200,
     1.5F},
};

static const double bandwidths[ALL_FORMANTS] = {70, 85, 120, 170, 250, 400, 600, 800, 1000};
static const double nasal_widening = 4; /* of all formants but the first */
static const double glottal_hz = 160;   /* the source falls 6 dB an octave from here */
static const double sung_top_hz = 10000;

double vowel_top_hz(const struct vowel *vowel)
{
    return vowel->form == FORM_WORD ? sung_top_hz : INFINITY;
}

/* Resonators in series, as in a throat, so that the formants' levels follow from their places. */
static void sample_throat(const struct vowel *vowel, double hertz, int32_t count, float *amplitudes)
{
    const struct throat *throat = &throats[vowel->voice];
    double per_centre[ALL_FORMANTS];
    double per_q[ALL_FORMANTS];
    for (int32_t i = 0; i < ALL_FORMANTS; i++) {
        const double centre = i < OWN_FORMANTS
                                  ? throat->formants[vowel->name][i]
                                  : throat->fourth + throat->spacing * (float)(i - OWN_FORMANTS);
        const double widening = vowel->name == VOWEL_M && i > 0 ? nasal_widening : 1;
        per_centre[i] = 1 / (centre * centre);
        per_q[i] = bandwidths[i] * throat->widening * widening / centre;
    }
    for (int32_t n = 1; n <= count; n++) {
        const double square = n * hertz * n * hertz;
        double loss = 1 + square / (glottal_hz * glottal_hz);
        for (int32_t i = 0; i < ALL_FORMANTS; i++) {
            const double x = square * per_centre[i];
            loss *= (1 - x) * (1 - x) + x * per_q[i] * per_q[i];
        }
        /* The endless formants above the last one would lift the top by about this. */
        const double lift = 1 + square * per_centre[ALL_FORMANTS - 1] * 2;
        const double fade = n == 1 ? 1 : maths_smoothstep(5 * (1 - n * hertz / sung_top_hz));
        amplitudes[n - 1] = (float)(fade * (lift * lift) * (lift * lift) / sqrt(loss));
    }
}

static void sample_spectrum(const struct vowel *vowel, const struct kernels *kernels, double hertz,
                            int32_t count, float *amplitudes)
{
    const float *point = vowel->table;
    const float *last = vowel->table + vowel->table_size - 2;
    double octaves = maths_log2(maths_max(point[1], 1e-10));
    double slope = 0;
    double from = 0;
    for (int32_t n = 1; n <= count; n++) {
        for (; point <= last && n * hertz >= point[0]; point += 2) {
            from = point[0];
            octaves = maths_log2(maths_max(point[1], 1e-10));
            slope = point < last && point[2] > from
                        ? (maths_log2(maths_max(point[3], 1e-10)) - octaves) / (point[2] - from)
                        : 0;
        }
        amplitudes[n - 1] = (float)(octaves + slope * (n * hertz - from));
    }
    const struct signal level = {amplitudes, true};
    kernels->control->apply[OPERATION_EXP2](amplitudes, level, level, count);
}

/* Each peak is 3 dB down at the edges of its band, and falls fast enough to leave its neighbours
 * their own levels. */
static void sample_peaks(const struct vowel *vowel, double hertz, int32_t count, float *amplitudes)
{
    for (int32_t n = 1; n <= count; n++) {
        double sum = 0;
        for (const float *peak = vowel->table; peak < vowel->table + vowel->table_size; peak += 3) {
            const double off = 2 * (n * hertz - peak[0]);
            const double square = (double)peak[2] * peak[2];
            sum += peak[1] * square / (square + (MATHS_SQRT2 - 1) * off * off);
        }
        amplitudes[n - 1] = (float)sum;
    }
}

void vowel_sample(const struct vowel *vowel, const struct kernels *kernels, double hertz,
                  int32_t count, float *amplitudes)
{
    if (vowel->form == FORM_WORD)
        sample_throat(vowel, hertz, count, amplitudes);
    else if (vowel->form == FORM_SPECTRUM)
        sample_spectrum(vowel, kernels, hertz, count, amplitudes);
    else
        sample_peaks(vowel, hertz, count, amplitudes);
}
