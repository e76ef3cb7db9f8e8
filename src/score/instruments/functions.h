/* The functions of expressions: env, lfo, map, random and drift. */
#ifndef NEIRO_SCORE_INSTRUMENTS_FUNCTIONS_H
#define NEIRO_SCORE_INSTRUMENTS_FUNCTIONS_H

#include "score/instruments/scope.h"

/* Each function decides which of its arguments are expressions, and has those evaluated. */
struct call {
    const struct value *syntax;
    struct scope *scope;
    bool (*evaluate)(struct scope *scope, const struct value *value, struct quantity *quantity);
};

bool functions_evaluate(const struct call *call, struct quantity *quantity);

/* A call that shows how to use the function of that name, or NULL if there is none. */
const char *functions_example(const char *name);

/* Whether a name is one of the calls that make a setting rather than an expression. */
bool functions_is_table(const char *name);

#endif
