/* A band-limited oscillator for a fixed set of harmonics.
 *
 * Waves are built at tiers a semitone apart, each with the harmonics that fit under the ceiling
 * there, and a frequency between two tiers plays a mixture of both. The first frequency heard is a
 * tier, and all the tiers low enough to keep every harmonic are one, so most notes read one wave.
 */
#ifndef NEIRO_DSP_MIPMAP_H
#define NEIRO_DSP_MIPMAP_H

#include <stddef.h>

#include "dsp/block.h"
#include "dsp/wave.h"

enum {
    MIPMAP_WAVES = 4
};

struct harmonics {
    const float *amplitudes; /* of the fundamental and up */
    int32_t count;           /* up to WAVE_MAX_HARMONICS */
};

struct mipmap {
    struct harmonics harmonics;
    float ceiling;
    float origin;    /* the frequency of tier 0; zero until the first block */
    int32_t lowest;  /* the highest tier that keeps every harmonic */
    int32_t highest; /* the lowest tier that keeps none */
    float *memory;
    struct {
        struct wave wave; /* without points until it is built */
        int32_t tier;
    } cache[MIPMAP_WAVES];
};

/* The floats of memory that a mipmap needs. */
size_t mipmap_floats(struct harmonics harmonics);

/* No harmonic will sound above `ceiling`, which is in the unit of the frequencies given later; one
 * under 85 % of it is at full strength. The amplitudes and `memory` must outlive the mipmap. */
void mipmap_start(struct mipmap *mipmap, struct harmonics harmonics, float ceiling, float *memory);

/* Plays a block. `bend` is as for the wave kernel. */
void mipmap_play(struct mipmap *mipmap, const struct kernels *kernels, float *out,
                 const struct grid *grid, struct signal frequency, const struct phase_span *phases,
                 const float *bend);

/* For mipmaps of any kind: how many tiers above `origin` each knot stands, in `heights`. */
struct signal mipmap_heights(const struct kernels *kernels, const struct grid *grid,
                             struct signal frequency, float origin, float tiers_per_octave,
                             float *heights);

/* How much of a tier's wave is heard at each knot. False if none of it is. */
bool mipmap_shares(const struct grid *grid, struct signal height, int32_t tier, float *shares);

#endif
