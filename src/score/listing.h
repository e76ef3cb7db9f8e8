/* The text of one instrument, with all that it needs to stand as a score of its own. */
#ifndef NEIRO_SCORE_LISTING_H
#define NEIRO_SCORE_LISTING_H

#include "score/score.h"

typedef ARRAY(struct place) place_list;

/* Appends the statements that define the instrument `name`, each with the comment lines above it:
 * first the `let`s, then the instruments. Built-in instruments that it uses are left out, since any
 * score has them. False if there is no such instrument, or when memory runs out. */
bool listing_of_instrument(struct library *library, const char *name, place_list *statements);

#endif
