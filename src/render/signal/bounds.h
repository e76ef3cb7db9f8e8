/* Interval arithmetic: how far a function's value can go, given how far its operands can. */
#ifndef NEIRO_RENDER_SIGNAL_BOUNDS_H
#define NEIRO_RENDER_SIGNAL_BOUNDS_H

#include "dsp/kernel/control.h"

/* Never NaN, and right to within rounding. */
struct range bounds_of_operation(enum operation operation, struct range a, struct range b);

extern const struct range bounds_unknown;

#endif
