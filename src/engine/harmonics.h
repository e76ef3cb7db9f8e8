/* What engines that take a list of harmonics have in common. */
#ifndef NEIRO_ENGINE_HARMONICS_H
#define NEIRO_ENGINE_HARMONICS_H

#include "dsp/mipmap.h"
#include "engine/engine.h"

/* The fields of a parameter that takes such a list. */
#define HARMONICS_LIST .item_forms = FORM_NUMBER, .most_items = 256, .low = -1000, .high = 1000

/* The list's amplitudes, less any zeros at its end. False when memory runs out. */
bool harmonics_read(struct harmonics *harmonics, const struct setting *list, struct arena *arena);

static inline bool harmonics_are_sine(struct harmonics harmonics)
{
    return harmonics.count == 1 && harmonics.amplitudes[0] == 1;
}

/* Fades the block's output away as a partial at `ratio` times its frequency nears Nyquist. */
void harmonics_fade_partial(const struct engine_block *block, double ratio);

#endif
