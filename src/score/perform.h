/* Playing a score's parts into a timeline. */
#ifndef NEIRO_SCORE_PERFORM_H
#define NEIRO_SCORE_PERFORM_H

#include "score/scope.h"

bool perform_score(struct scope *scope, const struct statement *statements,
                   struct timeline *timeline);

#endif
