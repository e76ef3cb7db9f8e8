/* Reading scores. Everything made here lives in the resources' arena. */
#ifndef NEIRO_SCORE_SCORE_H
#define NEIRO_SCORE_SCORE_H

#include "score/instruments/library.h"
#include "timeline/timeline.h"

/* A score with all that it includes, parsed. */
struct score {
    const struct statement *statements;
    int32_t edition; /* 0 unless it names one */
    int32_t faults;  /* mistakes that were reported and stepped over */
};

/* Adds the built-in instruments of the resources' edition. Their `let` names stay their own. */
bool score_load_bank(struct library *library);

/* `name` is the score's path, from which the paths in it start. It may succeed with faults, so that
 * score_build can report more. */
bool score_parse(struct library *library, const char *name, const uint8_t *bytes, size_t size,
                 struct score *score);

/* Adds a score's definitions, which hide earlier ones, and plays its parts into `timeline` unless
 * that is NULL. */
bool score_build(struct library *library, const struct score *score, struct timeline *timeline);

#endif
