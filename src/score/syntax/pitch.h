/* Note names. */
#ifndef NEIRO_SCORE_SYNTAX_PITCH_H
#define NEIRO_SCORE_SYNTAX_PITCH_H

#include <stdbool.h>
#include <stdint.h>

struct pitch {
    int32_t semitone; /* above the octave's c; accidentals can take it outside 0 to 11 */
    int32_t octave;
    bool has_octave;
};

/* Reads a lower-case word such as c, f#3, bb2 or c-1. */
bool pitch_parse(const char *word, struct pitch *pitch);

/* c4 is 60. */
static inline int32_t pitch_key(int32_t semitone, int32_t octave)
{
    return 12 * (octave + 1) + semitone;
}

#endif
