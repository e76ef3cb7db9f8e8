/* Joining the end of a recording's loop to its start, without a click or a dip. */
#ifndef NEIRO_ENGINE_SAMPLER_SEAM_H
#define NEIRO_ENGINE_SAMPLER_SEAM_H

#include <stdbool.h>
#include <stdint.h>

/* The samples of a loop that runs forward, and what lies around it. */
struct seam {
    float *sides[2];
    int32_t channels;
    int32_t rate;
    int64_t length;
    int64_t start; /* less than `end` */
    int64_t end;   /* at most `length` */
    bool prepared; /* the file's own loop, which its maker may have joined already */
};

/* Rewrites the last frames of the loop, and returns its end, which may have moved to where the wave
 * is in phase with the start. */
int64_t seam_hide(const struct seam *seam);

#endif
