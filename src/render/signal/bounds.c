/* Every operation here takes its extremes at the ends of its operands' ranges. */
#include "render/signal/bounds.h"

#include <float.h>

#include "dsp/maths.h"

const struct range bounds_unknown = {-FLT_MAX, FLT_MAX};

static struct range between(double low, double high)
{
    return (struct range){(float)maths_clamp(low, -FLT_MAX, FLT_MAX),
                          (float)maths_clamp(high, -FLT_MAX, FLT_MAX)};
}

static struct range around(double a, double b, double c, double d)
{
    return between(maths_min(maths_min(a, b), maths_min(c, d)),
                   maths_max(maths_max(a, b), maths_max(c, d)));
}

struct range bounds_of_operation(enum operation operation, struct range a, struct range b)
{
    const double low = a.low;
    const double high = a.high;
    switch (operation) {
    case OPERATION_ADD:
        return between(low + b.low, high + b.high);
    case OPERATION_SUBTRACT:
        return between(low - b.high, high - b.low);
    case OPERATION_MULTIPLY:
        return around(low * b.low, low * b.high, high * b.low, high * b.high);
    case OPERATION_DIVIDE:
        if (b.low <= 0 && b.high >= 0)
            return bounds_unknown;
        return around(low / b.low, low / b.high, high / b.low, high / b.high);
    case OPERATION_MIN:
        return between(maths_min(low, b.low), maths_min(high, b.high));
    case OPERATION_MAX:
        return between(maths_max(low, b.low), maths_max(high, b.high));
    case OPERATION_POWER:
        if (low <= 0 && b.low <= 0)
            return between(0, FLT_MAX);
        return around(maths_power(low, b.low), maths_power(low, b.high), maths_power(high, b.low),
                      maths_power(high, b.high));
    case OPERATION_EXP2:
        return between(maths_exp2(low), maths_exp2(high));
    case OPERATION_LOG2:
        return between(maths_log2(low), maths_log2(high));
    default:
        return between(-1, 1);
    }
}
