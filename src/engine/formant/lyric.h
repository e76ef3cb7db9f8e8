/* Reading a syllable as a singer would, and sounding its consonant. */
#ifndef NEIRO_ENGINE_FORMANT_LYRIC_H
#define NEIRO_ENGINE_FORMANT_LYRIC_H

#include "engine/formant/vowel.h"

enum {
    LYRIC_MOST_VOWELS = 16,
    CONSONANT_TAPS = 64,
};

/* Times are in milliseconds from the note's start. */
struct consonant {
    const char *spellings; /* each followed by a space */
    enum vowel_name mouth; /* the shape from which the vowel opens */
    float voicing;         /* the level of the voice until it does */
    int16_t opens;
    int16_t opening; /* how long that takes */
    float noise;     /* its RMS */
    int16_t noise_peak;
    int16_t noise_end;
    float low_hz;
    float high_hz;
};

struct syllable {
    const struct consonant *consonant; /* or NULL */
    int32_t count;                     /* 0 if there is nothing to sing in it */
    enum vowel_name vowels[LYRIC_MOST_VOWELS];
};

/* Takes any UTF-8, or NULL. */
struct syllable lyric_read(const char *lyric);

/* How far the mouth has opened, from 0 to 1. */
double consonant_openness(const struct consonant *consonant, int64_t frame, int32_t rate);

/* Holds the voice in a block back until the mouth opens, and adds the noise. */
void consonant_sound(const struct consonant *consonant, const struct engine_block *block,
                     int32_t rate, uint64_t seed);

#endif
