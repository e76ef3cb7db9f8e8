/* Turning written values into expressions. */
#ifndef NEIRO_SCORE_INSTRUMENTS_EVALUATE_H
#define NEIRO_SCORE_INSTRUMENTS_EVALUATE_H

#include "score/instruments/scope.h"

bool evaluate_value(struct scope *scope, const struct value *value, struct quantity *quantity);

/* Whether a word means something in every expression: velocity, key, a control or a note. */
bool evaluate_is_built_in(const char *name);

/* Evaluates a `let` that is an expression, so that its faults show even if nothing uses it. */
bool evaluate_let(struct definition *let);

#endif
