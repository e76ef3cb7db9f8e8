/* The spectra that the formant engine sings: built-in vowels, and a score's own tables. */
#ifndef NEIRO_ENGINE_FORMANT_VOWEL_H
#define NEIRO_ENGINE_FORMANT_VOWEL_H

#include "engine/engine.h"
#include "engine/spectrum.h"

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

extern const char *const vowel_names[];
extern const char *const vowel_voices[];

struct vowel {
    struct spectrum_table table; /* of FORM_WORD for a built-in vowel */
    enum vowel_name name;
    uint32_t voice; /* in vowel_voices */
    struct ripple ripple;
    float scatter; /* twice the share of the overtones that its body inverts */
};

/* No harmonic of it lies above this. */
double vowel_top_hz(const struct vowel *vowel);

/* F(n hertz) for n from 1 to `count`, into a padded buffer. */
void vowel_sample(const struct vowel *vowel, const struct kernels *kernels, double hertz,
                  int32_t count, float *amplitudes);

#endif
