/* Fraction arithmetic, carried out in 128 bits and checked on the way back to 64. */
#include "base/fraction.h"

#include "base/array.h"

static bool fits(wide_int value)
{
    return value >= -INT64_MAX && value <= INT64_MAX;
}

static wide_int common_divisor(wide_int a, wide_int b)
{
    while (b != 0 && !(fits(a) && fits(b))) {
        const wide_int rest = a % b;
        a = b;
        b = rest;
    }
    if (b == 0)
        return a;
    /* The usual case, and several times faster in 64 bits. */
    int64_t x = (int64_t)a;
    for (int64_t y = (int64_t)b; y != 0;) {
        const int64_t rest = x % y;
        x = y;
        y = rest;
    }
    return x;
}

static struct fraction reduce(wide_int numerator, wide_int denominator)
{
    if (denominator == 0)
        return (struct fraction){0};
    const wide_int sign = denominator < 0 ? -1 : 1;
    const wide_int divisor =
        sign * common_divisor(numerator < 0 ? -numerator : numerator, sign * denominator);
    numerator /= divisor;
    denominator /= divisor;
    if (!fits(numerator) || !fits(denominator))
        return (struct fraction){0};
    return (struct fraction){(int64_t)numerator, (int64_t)denominator};
}

struct fraction fraction_make(int64_t numerator, int64_t denominator)
{
    return reduce(numerator, denominator);
}

struct fraction fraction_add(struct fraction a, struct fraction b)
{
    return reduce((wide_int)a.numerator * b.denominator + (wide_int)b.numerator * a.denominator,
                  (wide_int)a.denominator * b.denominator);
}

struct fraction fraction_subtract(struct fraction a, struct fraction b)
{
    return fraction_add(a, (struct fraction){-b.numerator, b.denominator});
}

struct fraction fraction_multiply(struct fraction a, struct fraction b)
{
    return reduce((wide_int)a.numerator * b.numerator, (wide_int)a.denominator * b.denominator);
}

struct fraction fraction_divide(struct fraction a, struct fraction b)
{
    if (!fraction_is_valid(b))
        return b;
    return reduce((wide_int)a.numerator * b.denominator, (wide_int)a.denominator * b.numerator);
}

int fraction_compare(struct fraction a, struct fraction b)
{
    return COMPARE((wide_int)a.numerator * b.denominator, (wide_int)b.numerator * a.denominator);
}

double fraction_value(struct fraction a)
{
    return (double)a.numerator / (double)a.denominator;
}
