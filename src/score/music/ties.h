/* Ties that wait for their second note: one for each pitch, so that a chord can lead into strands
 * and strands into a chord. */
#ifndef NEIRO_SCORE_MUSIC_TIES_H
#define NEIRO_SCORE_MUSIC_TIES_H

#include "score/syntax/syntax.h"
#include "timeline/timeline.h"

struct tie {
    size_t note; /* among the timeline's */
    double key;
    struct fraction end;
    struct music *mark;
    uint32_t strand; /* that wrote it, whose next note or rest is its last chance */
};

typedef ARRAY(struct tie) tie_list;

/* If a tie on `key` ends at `position`, removes it and gives the note that it holds. */
bool ties_take(tie_list *ties, struct fraction position, double key, size_t *note);

#endif
