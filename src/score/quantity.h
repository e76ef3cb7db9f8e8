/* Turning written values into expressions, and keeping their units straight. */
#ifndef NEIRO_SCORE_QUANTITY_H
#define NEIRO_SCORE_QUANTITY_H

#include "score/scope.h"

bool quantity_evaluate(struct scope *scope, const struct value *value, struct quantity *quantity);

/* The same, for a place that takes a particular unit. */
bool quantity_in_unit(struct scope *scope, const struct value *value, enum unit unit,
                      struct quantity *quantity);

/* Whether a word means something in every expression: velocity, key, a control or a note. */
bool quantity_is_built_in(const char *name);

/* Evaluates a `let` that is an expression, so that its faults show even if nothing uses it. */
bool quantity_check_let(struct definition *let);

/* How a unit is written after a number. */
const char *unit_suffix(enum unit unit);

#endif
