/* The reach of Bessel functions, and an index that keeps within it. */
#include "engine/fm/sidebands.h"

#include <math.h>

#include "dsp/maths.h"

/* For each n from 0, the M at which J_n(M) has risen to 86 dB under the largest J_k(M). */
static const double limits[] = {0,    0.0001, 0.02, 0.134, 0.37, 0.704, 1.1, 1.53, 2.07,
                                2.59, 3.2,    3.79, 4.46,  5.11, 5.79,  6.5, 7.2,  7.93,
                                8.68, 9.42,   10.2, 11.0,  11.7, 12.5,  13.3};

/* A sideband on its way out of the band starts to hold the index down this far from the edge. */
static const double approach = 0.03;

static double limit_at_order(double order)
{
    const size_t last = COUNT_OF(limits) - 1;
    if (order <= (double)last)
        return limits[(size_t)order];
    /* From here on, n - M grows about as the cube root of n. This fits it up to n = 1000,
     * past which no index reaches. */
    const double root = sqrt(sqrt(order));
    return order - (7.4 * root + 0.33 * root * root - 7.29);
}

double sidebands_index_limit(double room, double spacing)
{
    const double orders = maths_clamp(room / maths_max(spacing, 1e-12), 0, 1e6);
    const double inside = floor(orders);
    const double settled = maths_min(1, (orders - inside) * maths_max(1, spacing / approach));
    const double without = limit_at_order(inside);
    return without + settled * (limit_at_order(inside + 1) - without);
}

struct signal sidebands_hold_index(const struct engine_block *block, struct signal index,
                                   index_limit *limit, const void *context, float *knots)
{
    const struct range range = signal_range(index, block->grid);
    double most = limit(context, signal_range(block->frequency, block->grid).high);
    if (range.high <= most && range.low >= -most)
        return index;

    for (int32_t knot = 0; knot <= block->grid->spans; knot++) {
        if (block->frequency.moving)
            most = limit(context, signal_at(block->frequency, knot));
        knots[knot] = (float)maths_clamp(signal_at(index, knot), -most, most);
    }
    return (struct signal){knots, true};
}
