/* Reading scores. Everything made here lives in the resources' arena. */
#ifndef NEIRO_SCORE_SCORE_H
#define NEIRO_SCORE_SCORE_H

#include "score/instruments/library.h"
#include "timeline/timeline.h"

/* Adds the built-in instruments. Their `let` names stay their own. */
bool score_load_bank(struct library *library);

/* Adds a score's definitions, which hide earlier ones, and plays its parts into `timeline` unless
 * that is NULL. `name` is its path, from which the paths in it start. */
bool score_read(struct library *library, const char *name, const uint8_t *bytes, size_t size,
                struct timeline *timeline);

#endif
