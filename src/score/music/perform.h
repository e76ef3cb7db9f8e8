/* Playing a score's parts into a timeline. */
#ifndef NEIRO_SCORE_MUSIC_PERFORM_H
#define NEIRO_SCORE_MUSIC_PERFORM_H

#include "score/instruments/scope.h"
#include "timeline/timeline.h"

bool perform_score(struct scope *scope, const struct statement *statements,
                   struct timeline *timeline);

#endif
