/* Ties that wait for their second note. Strands can leave several waiting at once. */
#ifndef NEIRO_SCORE_TIES_H
#define NEIRO_SCORE_TIES_H

#include "score/syntax.h"
#include "timeline/timeline.h"

/* A note or a chord that has been played. */
struct sounding {
    size_t first; /* among the timeline's notes */
    size_t count; /* 0 for none */
    struct fraction end;
};

struct tie {
    struct sounding from;
    struct music *mark;
};

typedef ARRAY(struct tie) tie_list;

/* Looks for a tie that ends at `position` on just these keys, in any order. If there is one, it is
 * removed and `from` is what it held; else `from` has a count of 0. False when memory runs out. */
bool ties_take(tie_list *ties, const struct timeline *timeline, struct fraction position,
               const struct note *notes, size_t count, struct sounding *from);

#endif
