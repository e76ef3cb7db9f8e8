/* Exact fractions. An overflow is never silent: it gives an invalid fraction, and so does every
 * operation on one, so a chain of them needs one check at its end. */
#ifndef NEIRO_BASE_FRACTION_H
#define NEIRO_BASE_FRACTION_H

#include <stdbool.h>
#include <stdint.h>

__extension__ typedef __int128 wide_int;

/* In lowest terms, with a positive denominator; a denominator of 0 marks it invalid. */
struct fraction {
    int64_t numerator;
    int64_t denominator;
};

struct fraction fraction_make(int64_t numerator, int64_t denominator);
struct fraction fraction_add(struct fraction a, struct fraction b);
struct fraction fraction_subtract(struct fraction a, struct fraction b);
struct fraction fraction_multiply(struct fraction a, struct fraction b);
struct fraction fraction_divide(struct fraction a, struct fraction b);

static inline bool fraction_is_valid(struct fraction a)
{
    return a.denominator != 0;
}

/* These take valid fractions only. */
int fraction_compare(struct fraction a, struct fraction b);
double fraction_value(struct fraction a);

#endif
