/* Reading note names. */
#include "score/syntax/pitch.h"

#include <string.h>

enum {
    MOST_ACCIDENTALS = 2
};

bool pitch_parse(const char *word, struct pitch *pitch)
{
    static const int32_t semitones[] = {9, 11, 0, 2, 4, 5, 7};
    if (*word < 'a' || *word > 'g')
        return false;
    *pitch = (struct pitch){.semitone = semitones[*word++ - 'a']};

    const char accidental = *word == '#' ? '#' : 'b';
    for (int count = 0; count < MOST_ACCIDENTALS && *word == accidental; count++, word++)
        pitch->semitone += accidental == '#' ? 1 : -1;
    if (*word == '\0')
        return true;

    pitch->has_octave = true;
    pitch->octave = *word == '-' ? -1 : *word - '0';
    return strcmp(word, "-1") == 0 || (*word >= '0' && *word <= '9' && word[1] == '\0');
}
