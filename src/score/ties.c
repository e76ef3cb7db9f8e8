/* Matching a chord with the tie that leads to it. */
#include "score/ties.h"

#include <math.h>
#include <string.h>

/* 440hz is a4, although the two come by different arithmetic. */
static const double SAME_PITCH = 1e-9;

static int keys_rising(const void *left, const void *right)
{
    return COMPARE(*(const double *)left, *(const double *)right);
}

static void sort_keys(const struct note *notes, size_t count, double *keys)
{
    for (size_t i = 0; i < count; i++)
        keys[i] = notes[i].key;
    array_sort(keys, count, sizeof *keys, keys_rising);
}

/* `room` holds twice `count`. */
static bool same_keys(const struct note *a, const struct note *b, size_t count, double *room)
{
    sort_keys(a, count, room);
    sort_keys(b, count, room + count);
    for (size_t i = 0; i < count; i++)
        if (fabs(room[i] - room[count + i]) > SAME_PITCH)
            return false;
    return true;
}

bool ties_take(tie_list *ties, const struct timeline *timeline, struct fraction position,
               const struct note *notes, size_t count, struct sounding *from)
{
    *from = (struct sounding){0};
    if (ties->count == 0)
        return true;
    double *room = calloc(2 * count, sizeof *room);
    if (!room)
        return false;
    /* The latest first, so that a strand continues its own note, not another's unison. */
    for (size_t i = ties->count; i-- > 0 && from->count == 0;) {
        const struct sounding held = ties->items[i].from;
        if (held.count == count && fraction_compare(held.end, position) == 0 &&
            same_keys(timeline->notes.items + held.first, notes, count, room)) {
            *from = held;
            memmove(&ties->items[i], &ties->items[i + 1],
                    (--ties->count - i) * sizeof *ties->items);
        }
    }
    free(room);
    return true;
}
