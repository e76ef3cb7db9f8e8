/* A score as the renderer gets it. */
#ifndef NEIRO_TESTS_SUPPORT_PIECE_H
#define NEIRO_TESTS_SUPPORT_PIECE_H

#include "support/events.h"
#include "timeline/timeline.h"

/* Asserts that nothing is said about the score. The result lasts until the next call. */
const struct timeline *timeline_of(const char *score);

/* The instrument that `definitions` call "it". It lasts until the next call of either. */
const struct instrument *instrument_of(const char *definitions);

/* Asserts that an instrument with this body is refused with just that error. */
void assert_body_refused(const char *body, const char *message);

#endif
