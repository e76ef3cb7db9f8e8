/* What the names in one score stand for. A definition may come before or after its use. */
#ifndef NEIRO_SCORE_SCOPE_H
#define NEIRO_SCORE_SCOPE_H

#include "score/score.h"
#include "score/syntax.h"

/* An expression, and the unit that it came out in. */
struct quantity {
    const struct expr *expr;
    enum unit unit;
};

enum progress {
    PROGRESS_WAITING,
    PROGRESS_UNDER_WAY,
    PROGRESS_DONE,
    PROGRESS_FAILED, /* and reported, so whatever uses it fails in silence */
};

struct definition {
    const struct statement *statement;
    struct scope *scope;
    enum progress progress;
    struct quantity quantity;      /* of a `let` that is an expression */
    struct instrument *instrument; /* of an instrument */
};

struct scope {
    struct library *library;
    struct arena *arena;
    struct diag *diag;
    const struct scope *outer; /* whose `let` names and phrases show through */
    struct names lets;
    struct names instruments;
    struct names phrases;
    int32_t nesting; /* of definitions and blocks that wait for each other */
    int32_t faults;  /* mistakes that were reported and stepped over */
};

/* Enters the statements' definitions, builds them all, and hands the instruments, with the
 * programs and kits, to the orchestra. It has failed if it has `faults`, or is NULL. */
struct scope *scope_make(struct library *library, const struct statement *statements);

/* Only enters the definitions. */
struct scope *scope_declare(struct library *library, const struct statement *statements);

/* NULL if there is none. */
struct definition *scope_let(const struct scope *scope, const char *name);

/* Builds a definition by `build` unless that has been done, refusing one that needs itself. `use`
 * is where it is needed. */
bool scope_resolve(struct definition *definition, struct place use,
                   bool (*build)(struct definition *));

/* The score's own instrument, or else the orchestra's. `within`, unless NULL, is the instrument
 * being defined, in which its own name means the one that it hides. NULL on failure. */
const struct instrument *scope_instrument(struct scope *scope, struct name name,
                                          const struct definition *within);

#endif
