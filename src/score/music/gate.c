/* Building each part's gate curve, and reading it for each note. */
#include "score/music/gate.h"

typedef ARRAY(struct change) change_list;

static int changes_by_part(const void *left, const void *right)
{
    const struct change *a = left;
    const struct change *b = right;
    if (a->part != b->part)
        return COMPARE(a->part, b->part);
    return a->frame != b->frame ? COMPARE(a->frame, b->frame) : COMPARE(a->order, b->order);
}

static int notes_by_order(const void *order, const void *note)
{
    return COMPARE(*(const uint32_t *)order, ((const struct note *)note)->order);
}

/* However short the gate, a slurred note lasts until the next. */
static void close_slurs(struct timeline *timeline)
{
    struct note *notes = timeline->notes.items;
    for (size_t i = 0; i < timeline->notes.count; i++) {
        if (notes[i].follows == 0)
            continue;
        const uint32_t order = notes[i].follows - 1;
        struct note *before = bsearch(&order, notes, i, sizeof *notes, notes_by_order);
        before->key_length = max_i64(before->key_length, notes[i].frame - before->frame);
    }
}

static bool apply(struct timeline *timeline, const change_list *changes, struct arena *arena)
{
    struct curve *curves = arena_alloc(arena, timeline->parts.count, sizeof *curves);
    struct curve_point *room = arena_alloc(arena, 3 * changes->count, sizeof *room);
    if (!curves || !room)
        return false;
    for (size_t i = 0; i < changes->count; i++) {
        const struct change *change = &changes->items[i];
        struct curve *curve = &curves[change->part];
        if (curve->count == 0) {
            *curve = (struct curve){.control = CONTROL_GATE, .points = room + 3 * i, .count = 1};
            curve->points[0] = (struct curve_point){0, 1, 1};
        }
        curve_change(curve, change->frame, change->length, change->value);
    }
    for (size_t i = 0; i < timeline->notes.count; i++) {
        struct note *note = &timeline->notes.items[i];
        const struct curve *curve = &curves[note->part];
        if (curve->count == 0)
            continue;
        const double gate = curve_value(curve, curve_seek(curve, note->frame), note->frame);
        note->key_length = maths_frames(gate, (double)note->key_length);
        timeline->end = max_i64(timeline->end, note->frame + note->key_length);
    }
    close_slurs(timeline);
    return true;
}

bool gate_apply(struct timeline *timeline)
{
    change_list changes = {0};
    struct arena arena = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < timeline->changes.count; i++)
        if (timeline->changes.items[i].control == CONTROL_GATE)
            ok = array_push(&changes, timeline->changes.items[i]);
    if (ok && changes.count > 0) {
        array_sort(changes.items, changes.count, sizeof *changes.items, changes_by_part);
        ok = apply(timeline, &changes, &arena);
    }
    arena_free(&arena);
    array_free(&changes);
    return ok;
}
