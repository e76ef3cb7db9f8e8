/* The textbook solutions for a string, a free bar, a round membrane and a thin plate. */
#include "engine/modal/shapes.h"

#include "base/array.h"
#include "dsp/maths.h"

const char *const shape_names[] = {"string", "bar", "membrane", "plate", NULL};

enum {
    MOST_ORDERS = 160, /* of Bessel functions: enough for the lowest 2000 modes */
    SPARE_ORDERS = 24,
};

int32_t shape_usual_count(enum shape shape)
{
    static const int32_t counts[] = {
        [SHAPE_STRING] = 64, [SHAPE_BAR] = 8, [SHAPE_MEMBRANE] = 32, [SHAPE_PLATE] = 400};
    return counts[shape];
}

/* The n-th root of cos x cosh x = 1, which lies close to (n + 1/2) pi. */
static double bar_root(int32_t n)
{
    const double near = (n + 0.5) * MATHS_PI;
    double root = near;
    for (int pass = 0; pass < 6; pass++) {
        const double growth = maths_exp2(root / MATHS_LN2);
        const double sine = 2 / (growth + 1 / growth);
        root = near + (n % 2 ? 1 : -1) * (sine + sine * sine * sine / 6);
    }
    return root;
}

/* J0(x) and up, by Miller's recurrence from an order so high that its value is of no account. */
static void bessel_functions(double x, double values[MOST_ORDERS + 1])
{
    const int32_t top = (int32_t)x + SPARE_ORDERS;
    double sum = 0;
    values[top + 1] = 0;
    values[top] = 1;
    for (int32_t order = top; order > 0; order--) {
        values[order - 1] = 2 * order / x * values[order] - values[order + 1];
        sum += order % 2 ? 0 : 2 * values[order];
    }
    sum += values[0];
    for (int32_t order = 0; order <= top; order++)
        values[order] /= sum;
}

static int rising(const void *left, const void *right)
{
    return COMPARE(*(const double *)left, *(const double *)right);
}

/* The zeros of all the Bessel functions. That of order m has none before m. */
static bool membrane_roots(double *roots, int32_t count)
{
    const double step = 1.0 / 32;
    double values[2][MOST_ORDERS + 1] = {{0}};
    ARRAY(double) found = {0};
    bool ok = true;
    for (int32_t i = 32; ok && found.count < (size_t)count; i++) {
        const double *before = values[(i + 1) % 2];
        const double *now = values[i % 2];
        bessel_functions(i * step, values[i % 2]);
        for (int32_t order = 0; ok && order < i * step; order++)
            if ((before[order] < 0) != (now[order] < 0))
                ok = array_push(&found, (i - now[order] / (now[order] - before[order])) * step);
    }
    array_sort(found.items, found.count, sizeof *found.items, rising);
    for (int32_t i = 0; ok && i < count; i++)
        roots[i] = found.items[i];
    array_free(&found);
    return ok;
}

bool shape_ratios(enum shape shape, double *ratios, int32_t count)
{
    if (shape == SHAPE_MEMBRANE && !membrane_roots(ratios, count))
        return false;
    for (int32_t i = 0; shape != SHAPE_MEMBRANE && i < count; i++)
        ratios[i] = shape == SHAPE_BAR ? bar_root(i + 1) * bar_root(i + 1)
                                       : 1 + i * (shape == SHAPE_PLATE ? PLATE_SPACING : 1);
    for (int32_t i = count; i-- > 0;)
        ratios[i] /= ratios[0];
    return true;
}
