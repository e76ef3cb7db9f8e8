/* Kernels that compute control signals, all the knots of a block at once. */
#ifndef NEIRO_DSP_KERNEL_CONTROL_H
#define NEIRO_DSP_KERNEL_CONTROL_H

#include "dsp/block.h"

enum operation {
    /* Of two operands. */
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE, /* by zero gives zero */
    OPERATION_MIN,    /* these two take NaN in the first operand as zero */
    OPERATION_MAX,
    OPERATION_POWER, /* of a base that is not negative */
    /* Of the first alone. */
    OPERATION_EXP2,
    OPERATION_LOG2,
    OPERATION_SINE, /* of turns */
    OPERATION_TRIANGLE,
    OPERATION_SAW,    /* from -1 up to 1 in each turn */
    OPERATION_SQUARE, /* 1, and then -1 */
    OPERATION_COUNT
};

struct control_kernels {
    /* Computes `count` knots. */
    void (*apply[OPERATION_COUNT])(float *out, struct signal a, struct signal b, int32_t count);

    /* out = start + slope * (knot - knots[0]), and 2 to that power. */
    void (*line)(float *out, const int32_t *knots, int32_t count, float start, float slope);
    void (*exponential)(float *out, const int32_t *knots, int32_t count, float start, float slope);
};

#endif
