/* Matching a pitch with the tie that leads to it. */
#include "score/music/ties.h"

#include <math.h>
#include <string.h>

/* 440hz is a4, although the two come by different arithmetic. */
static const double SAME_PITCH = 1e-9;

bool ties_take(tie_list *ties, struct fraction position, double key, size_t *note)
{
    /* The latest first, so that a strand continues its own note, not another's unison. */
    for (size_t i = ties->count; i-- > 0;) {
        struct tie *tie = &ties->items[i];
        if (fabs(tie->key - key) <= SAME_PITCH && fraction_compare(tie->end, position) == 0) {
            *note = tie->note;
            memmove(tie, tie + 1, (--ties->count - i) * sizeof *tie);
            return true;
        }
    }
    return false;
}
