/* A band-limited oscillator for a fixed set of harmonics.
 *
 * Waves are built at rungs a semitone apart, each with the harmonics that fit under the ceiling
 * there, and a frequency between two rungs plays a mixture of both. The first frequency heard is a
 * rung, and all the rungs low enough to keep every harmonic are one, so most notes read one wave.
 */
#ifndef NEIRO_DSP_LADDER_H
#define NEIRO_DSP_LADDER_H

#include <stddef.h>

#include "dsp/block.h"
#include "dsp/wave.h"

enum {
    LADDER_WAVES = 4
};

struct harmonics {
    const float *amplitudes; /* of the fundamental and up */
    int32_t count;           /* up to WAVE_MAX_HARMONICS */
};

struct ladder {
    struct harmonics harmonics;
    float ceiling;
    float origin;    /* the frequency of rung 0; zero until the first block */
    int32_t lowest;  /* the highest rung that keeps every harmonic */
    int32_t highest; /* the lowest rung that keeps none */
    float *memory;
    struct {
        struct wave wave; /* without points until it is built */
        int32_t rung;
    } cache[LADDER_WAVES];
};

/* The floats of memory that a ladder needs. */
size_t ladder_floats(struct harmonics harmonics);

/* No harmonic will sound above `ceiling`, which is in the unit of the frequencies given later; one
 * under 85 % of it is at full strength. The amplitudes and `memory` must outlive the ladder. */
void ladder_start(struct ladder *ladder, struct harmonics harmonics, float ceiling, float *memory);

/* Plays a block. `bend` is as for the wave kernel. */
void ladder_play(struct ladder *ladder, const struct kernels *kernels, float *out,
                 const struct grid *grid, struct signal frequency, const struct phase_span *phases,
                 const float *bend);

/* For ladders of any kind: how many rungs above `origin` each knot stands, in `heights`. */
struct signal ladder_heights(const struct kernels *kernels, const struct grid *grid,
                             struct signal frequency, float origin, float rungs_per_octave,
                             float *heights);

/* How much of a rung's wave is heard at each knot. False if none of it is. */
bool ladder_shares(const struct grid *grid, struct signal height, int32_t rung, float *shares);

#endif
