/* The inverse drive: what the loops must be fed to give a recorded note back. */
#ifndef NEIRO_ENGINE_COMB_INVERSE_H
#define NEIRO_ENGINE_COMB_INVERSE_H

#include "engine/comb/patch.h"

/* Turns the patch's clip, a recording of `key`, into the drive. */
bool inverse_prepare(struct comb_patch *patch, double key, struct resources *resources);

/* Makes ready to play a range of frequencies. False when memory runs out. */
bool inverse_reserve(struct comb_patch *patch, struct range frequency, struct resources *resources);

/* What makes a reserved frequency as loud as the recorded one. */
double inverse_gain(const struct comb_patch *patch, double frequency);

#endif
