/* A delay loop that is tuned to a moving frequency: one comb of a resonator. */
#ifndef NEIRO_DSP_LOOP_H
#define NEIRO_DSP_LOOP_H

#include "dsp/kernel/loop.h"
#include "dsp/kernels.h"

enum {
    LOOP_LOWEST_HZ = 8
};

struct loop_design {
    double periods; /* its length */
    bool subtracts;
    double decay; /* of the fundamental, in nepers a frame */
    double damp;  /* 0 to 1 */
    float limit;
    int32_t rate;
    struct range frequency; /* in cycles a frame */
};

struct loop {
    struct loop_design design;
    float *line;
    int32_t history; /* frames of the past that are kept */
    int32_t now;     /* in the line */

    /* What goes by the highest frequency of a block, and by its least decay, which the design
     * keeps. */
    double tuned_to;
    double delay_trim;
    double trim_boost; /* what makes up for the interpolator's loss at the fundamental */
    double boost;      /* and for all of it */
    float damping[LOOP_MOST_REACH + 1];
    float taps[LOOP_MOST_POINTS + 2 * LOOP_MOST_REACH];
    struct circulation circulation;
};

/* The floats of memory that a loop needs. */
size_t loop_floats(const struct loop_design *design);

/* Starts in silence. */
void loop_start(struct loop *loop, const struct loop_design *design, double frequency,
                float *memory);

/* The frames of its past that a loop reads at a frequency. */
int32_t loop_history(const struct loop_design *design, double frequency);

/* One pass round a loop that adds, as a filter. */
struct loop_pass {
    int32_t delay; /* of the first tap */
    int32_t count;
    double taps[LOOP_MOST_POINTS + 2 * LOOP_MOST_REACH];
};

struct loop_pass loop_pass(const struct loop_design *design, double frequency);

/* How many times a comb of two passes round this loop multiplies the power of white noise. */
struct loop_noise {
    double harmonics;
    double dc; /* what its resonance at DC adds to that */
};

struct loop_noise loop_noise(const struct loop_design *design, double frequency);

/* Feeds a block of `drive` in. `twin`, unless NULL, is played too: a loop that differs only in
 * whether it subtracts. `decay` is as in the design. */
void loop_play(struct loop *loop, struct loop *twin, const struct kernels *kernels,
               const struct grid *grid, struct signal frequency, struct signal decay,
               const float *drive);

/* The block that was played last, padded. */
static inline const float *loop_output(const struct loop *loop, const struct grid *grid)
{
    return loop->line + loop->now - grid->frames;
}

#endif
