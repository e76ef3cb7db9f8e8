/* The damper holds every note whose key comes up under it. The sostenuto holds only those whose
 * keys were down when it was pressed. */
#include "timeline/pedal.h"

static const float HALF_WAY = 0.5F;

/* Several things on one frame happen in playing order. */
struct moment {
    int64_t frame;
    uint32_t order;
};

struct press {
    struct moment down;
    struct moment up;
};

typedef ARRAY(struct press) press_list;

struct pedals {
    press_list damper;
    press_list sostenuto;
};

static bool is_before(struct moment a, struct moment b)
{
    return a.frame != b.frame ? a.frame < b.frame : a.order < b.order;
}

bool pedal_step(const struct timeline *timeline, const struct change *change, struct change *step)
{
    *step = *change;
    if (!control_is_pedal(change->control) || change->length == 0)
        return control_is_pedal(change->control);

    /* The curve knows where the ramp starts from, and whether a later change cuts it short. */
    const struct curve *curve =
        curve_set_find(timeline->parts.items[change->part].curves, change->control);
    const size_t point = curve_seek(curve, change->frame);
    const struct curve_point *from = &curve->points[point];
    if (point + 1 == curve->count || (from->after >= HALF_WAY) == (from[1].before >= HALF_WAY))
        return false;
    const double along = (HALF_WAY - from->after) / (from[1].before - from->after);
    step->frame = from->frame + maths_frames(along, (double)(from[1].frame - from->frame));
    step->length = 0;
    step->value = from->after >= HALF_WAY ? 0 : 1;
    return true;
}

static bool record(press_list *presses, const struct change *change)
{
    const struct moment now = {change->frame, change->order};
    const struct moment never = {FRAME_NEVER, 0};
    struct press *last = presses->count ? &presses->items[presses->count - 1] : NULL;
    const bool was_down = last && last->up.frame == FRAME_NEVER;
    const bool is_down = change->value >= HALF_WAY;
    if (was_down && !is_down)
        last->up = now;
    return was_down || !is_down || array_push(presses, (struct press){now, never});
}

/* The press that began before `moment` and does not end before it, or NULL. */
static const struct press *press_at(const press_list *presses, struct moment moment)
{
    size_t begun = 0;
    for (size_t high = presses->count; begun < high;) {
        const size_t middle = begun + (high - begun) / 2;
        if (is_before(presses->items[middle].down, moment))
            begun = middle + 1;
        else
            high = middle;
    }
    return begun && !is_before(presses->items[begun - 1].up, moment) ? &presses->items[begun - 1]
                                                                     : NULL;
}

static int64_t release_frame(const struct pedals *pedals, const struct note *note, int64_t end)
{
    const struct moment key_up = {note->frame + note->key_length, note->up_order};
    struct moment release = key_up;
    const struct press *press = press_at(&pedals->sostenuto, release);
    if (press && is_before((struct moment){note->frame, note->order}, press->down))
        release = press->up;
    press = press_at(&pedals->damper, release);
    if (press)
        release = press->up;
    return max_i64(key_up.frame, min_i64(release.frame, end));
}

bool pedal_apply(struct timeline *timeline)
{
    struct pedals *parts = calloc(timeline->parts.count + 1, sizeof *parts);
    bool ok = parts != NULL;
    for (size_t i = 0; ok && i < timeline->changes.count; i++) {
        struct change step;
        if (!pedal_step(timeline, &timeline->changes.items[i], &step))
            continue;
        struct pedals *pedals = &parts[step.part];
        ok = record(step.control == CONTROL_PEDAL ? &pedals->damper : &pedals->sostenuto, &step);
    }
    for (size_t i = 0; ok && i < timeline->notes.count; i++) {
        struct note *note = &timeline->notes.items[i];
        const int64_t release = release_frame(&parts[note->part], note, timeline->end);
        note->length = min_i64(release - note->frame, note->cut);
    }
    for (size_t i = 0; parts && i < timeline->parts.count; i++) {
        array_free(&parts[i].damper);
        array_free(&parts[i].sostenuto);
    }
    free(parts);
    return ok;
}
