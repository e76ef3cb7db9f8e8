/* A recording laid out as an endless clip: silence, the sound with its loop unrolled, silence. */
#ifndef NEIRO_DSP_CLIP_H
#define NEIRO_DSP_CLIP_H

#include "dsp/kernels.h"
#include "dsp/maths.h"

struct clip {
    /* Either floats, or little-endian 16-bit samples with or without a byte more for each. */
    const float *floats;
    const uint8_t *shorts;
    const uint8_t *low_bytes;
    int64_t length;
    int64_t loop_start; /* there is no loop unless this is less than loop_end */
    int64_t loop_end;
    int64_t repeats; /* of the loop after its first pass; FRAME_NEVER for no end */
};

/* Where the final silence begins, or FRAME_NEVER. */
int64_t clip_end(const struct clip *clip);

/* Lets the sound go on past the loop's first end from `position` on. */
void clip_leave_loop(struct clip *clip, int64_t position);

/* Reads exactly `count` samples, `spacing` apart, from any position. */
void clip_read(const struct clip *clip, const struct kernels *kernels, float *out, int64_t position,
               int32_t spacing, int32_t count);

#endif
