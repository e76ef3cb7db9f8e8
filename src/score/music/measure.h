/* The first pass over music, which visits each written note once however often it is played.
 *
 * It fills in the octaves and lengths that were left out, joins each `play` to its phrase, and
 * works out every block's extent, so that the limits are checked before anything is unfolded. */
#ifndef NEIRO_SCORE_MUSIC_MEASURE_H
#define NEIRO_SCORE_MUSIC_MEASURE_H

#include "score/instruments/scope.h"

/* The last octave and length written. */
struct carry {
    int32_t octave;
    struct length length;
    bool in_doubt; /* of the length, after a mistake */
};

#define CARRY_AT_START ((struct carry){4, {{1, 4}, false}, false})
#define EXTENT_EMPTY ((struct extent){.length = {0, 1}})

/* Both fail only on passing a limit, which ends the reading. Other mistakes become MUSIC_FAULT, and
 * count in the scope. */
bool measure_phrase(struct definition *phrase);

/* `carry` carries on from one statement of a part to its next. */
bool measure_part(struct scope *scope, struct block *block, struct carry *carry);

/* Adds `next` after, or beside, `extent`. Refuses at `place` a sum that passes a limit. */
bool measure_append(struct diag *diag, struct place place, struct extent *extent,
                    const struct extent *next);
bool measure_overlay(struct diag *diag, struct place place, struct extent *extent,
                     const struct extent *next);

/* Refuses at `place` a number of events that passes the limit. */
bool measure_check_events(struct diag *diag, struct place place, uint64_t events);

/* Reports that a fraction overflowed, and returns false. */
bool measure_refuse_time(struct diag *diag, struct place place);

static inline bool music_has_length(const struct music *music)
{
    return fraction_is_valid(music->length.amount);
}

#endif
