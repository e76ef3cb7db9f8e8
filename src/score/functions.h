/* The functions of expressions: env, lfo and map. */
#ifndef NEIRO_SCORE_FUNCTIONS_H
#define NEIRO_SCORE_FUNCTIONS_H

#include "score/scope.h"

bool functions_evaluate(struct scope *scope, const struct value *call, struct quantity *quantity);

/* Whether a name is one of the calls that make a setting rather than an expression. */
bool functions_is_table(const char *name);

#endif
