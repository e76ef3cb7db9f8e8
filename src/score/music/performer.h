/* Playing one part's measured music into the timeline. */
#ifndef NEIRO_SCORE_MUSIC_PERFORMER_H
#define NEIRO_SCORE_MUSIC_PERFORMER_H

#include "score/instruments/scope.h"
#include "score/music/conductor.h"
#include "score/music/ties.h"

/* Where a strand has got to. */
struct cursor {
    struct fraction position; /* in whole notes */
    int64_t frame;
    const struct music *clock; /* the clock length by which it left the beat, or NULL */
    struct bar_count bars;
    uint32_t strand; /* a number that no other strand of the part has */
};

/* A velocity, which may be on its way from one value to another. */
struct dynamic {
    double from;
    double to;
    double start; /* in whole notes */
    double end;
};

struct performer {
    struct scope *scope;
    struct timeline *timeline;
    const struct conductor *conductor;
    uint32_t part;
    const struct instrument *instrument; /* NULL after a mistake in its name */

    struct cursor cursor;
    struct dynamic dynamic;
    uint32_t strand_count;
    uint32_t slur_count;
    uint32_t sounding_slur; /* the one that the sounding notes are in, or 0 */
    tie_list ties;
    ARRAY(size_t) sounding; /* the notes that end at the cursor, for a tie or a slur */
};

/* Readies a performer whose first four fields have been set, and the rest zeroed. */
void performer_start(struct performer *performer);

/* Plays the block of one `part` statement. Mistakes count in the scope; it fails only if there is
 * no going on. */
bool performer_play(struct performer *performer, const struct block *block);

/* Reports the ties that lead nowhere, and frees the performer's memory. */
void performer_finish(struct performer *performer, bool report);

#endif
