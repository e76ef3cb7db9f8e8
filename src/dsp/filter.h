/* Playing a two-pole filter whose cutoff and resonance may move. */
#ifndef NEIRO_DSP_FILTER_H
#define NEIRO_DSP_FILTER_H

#include "dsp/kernel/filter.h"
#include "dsp/kernels.h"

#define FILTER_FLAT_Q 0.7071067811865476 /* the most that makes no peak */

struct filter_controls {
    enum filter_kind kind;
    struct signal cutoff; /* in hertz, above zero */
    struct signal q;      /* above zero */
    int32_t rate;
    bool coarse; /* it is to move in the longest cells however fast it sweeps, which is cheaper */
};

/* Filters a whole block. `out` may be `in`. */
void filter_play(struct filter *filter, const struct kernels *kernels,
                 const struct filter_controls *controls, const struct grid *grid, float *out,
                 const float *in);

/* The same at one setting, for any whole number of groups. The cutoff is in cycles a frame. */
void filter_play_steady(struct filter *filter, const struct kernels *kernels, enum filter_kind kind,
                        double cutoff, double q, float *out, const float *in, int32_t frames);

/* The frames in which its ringing falls 80 dB, for a cutoff in cycles a frame. */
double filter_ring_frames(double cutoff, double q);

#endif
