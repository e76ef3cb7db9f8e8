/* The spectra that the formant engine sings: built-in vowels, and a score's own tables. */
#ifndef NEIRO_ENGINE_FORMANT_VOWEL_H
#define NEIRO_ENGINE_FORMANT_VOWEL_H

#include "engine/engine.h"

/* In the order of vowel_names. */
enum vowel_name {
    VOWEL_A,
    VOWEL_I,
    VOWEL_U,
    VOWEL_E,
    VOWEL_O,
    VOWEL_M,
    VOWEL_NAME_COUNT
};

enum {
    VOWEL_MOST_FLOATS = 2 * SPECTRUM_MOST_POINTS
};

extern const char *const vowel_names[];
extern const char *const vowel_voices[];

struct vowel {
    enum form form; /* FORM_WORD, FORM_SPECTRUM or FORM_FORMANTS */
    enum vowel_name name;
    uint32_t voice;     /* in vowel_voices */
    const float *table; /* row after row, as the score has it */
    size_t table_size;
};

/* No harmonic of it lies above this. */
double vowel_top_hz(const struct vowel *vowel);

/* F(n hertz) for n from 1 to `count`, into a padded buffer. */
void vowel_sample(const struct vowel *vowel, const struct kernels *kernels, double hertz,
                  int32_t count, float *amplitudes);

#endif
