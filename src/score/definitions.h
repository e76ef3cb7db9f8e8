/* From a score's statements to its scope. */
#ifndef NEIRO_SCORE_DEFINITIONS_H
#define NEIRO_SCORE_DEFINITIONS_H

#include "score/instruments/scope.h"

/* Enters the statements' definitions, builds them all, and hands the instruments, with the
 * programs and kits, to the orchestra. It has failed if it has `faults`, or is NULL. */
struct scope *definitions_build(struct library *library, const struct statement *statements);

/* Only enters the definitions. */
struct scope *definitions_declare(struct library *library, const struct statement *statements);

#endif
