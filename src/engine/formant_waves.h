/* The formant engine's oscillator: a mixture of vowels at a moving pitch, at a constant RMS.
 *
 * A period of each vowel is computed at rungs an eighth of a tone apart, as they come to be needed,
 * and a pitch between two rungs plays a mixture of both. The note's first pitch is a rung. */
#ifndef NEIRO_ENGINE_FORMANT_WAVES_H
#define NEIRO_ENGINE_FORMANT_WAVES_H

#include "dsp/kernel/oscillator.h"
#include "engine/lyric.h"

enum {
    FORMANT_MOST_VOWELS = LYRIC_MOST_VOWELS + 1
};

struct formant_waves {
    struct vowel vowels[FORMANT_MOST_VOWELS];
    int32_t count;
    int32_t rate;
    float origin;
    int32_t most_harmonics;
    int32_t rungs_kept; /* for each vowel */
    struct period *periods;
    uint64_t phase;
};

/* Sizes the oscillator for a note, once its vowels are in place, and returns the bytes it needs. */
size_t formant_waves_measure(struct formant_waves *waves, const struct engine_note *note);

void formant_waves_start(struct formant_waves *waves, void *memory);

/* There is a weight for each vowel. They are never negative, nor all zero. */
void formant_waves_play(struct formant_waves *waves, const struct engine_block *block,
                        const struct signal *weights);

#endif
