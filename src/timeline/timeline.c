/* Collecting a piece's events, and settling them. */
#include "timeline/timeline.h"

#include <strings.h>

#include "base/limits.h"
#include "timeline/pedal.h"
#include "timeline/pool.h"
#include "timeline/sort.h"

void timeline_init(struct timeline *timeline, struct resources *resources, const char *name)
{
    *timeline = (struct timeline){
        .resources = resources,
        .name = name,
        .max_seconds = DEFAULT_MAX_SECONDS,
        .voices = DEFAULT_VOICES,
    };
    for (int control = 0; control < CONTROL_COUNT; control++)
        timeline->defaults[control] = control_default((enum control)control);
}

void timeline_free(struct timeline *timeline)
{
    array_free(&timeline->parts);
    array_free(&timeline->notes);
    array_free(&timeline->changes);
}

bool timeline_add_part(struct timeline *timeline, const char *name)
{
    return array_push(&timeline->parts, (struct part){.name = name});
}

bool timeline_find_part(const struct timeline *timeline, const char *name, uint32_t *part)
{
    struct suggestion suggestion = {.wrong = name};
    for (*part = 0; *part < timeline->parts.count; ++*part) {
        if (strcasecmp(timeline->parts.items[*part].name, name) == 0)
            return true;
        suggestion_offer(&suggestion, timeline->parts.items[*part].name);
    }
    return diag_error(timeline->resources->diag, timeline->name, "there is no part '%s'%s", name,
                      suggestion_phrase(&suggestion));
}

bool timeline_check_events(const struct timeline *timeline, size_t events)
{
    return events <= LIMIT_EVENTS ||
           diag_error(timeline->resources->diag, timeline->name,
                      "the piece passes the limit of %d million events", LIMIT_EVENTS / 1000000);
}

static bool take_order(struct timeline *timeline, uint32_t *order)
{
    if (!timeline_check_events(timeline, (size_t)timeline->next_order + 1))
        return false;
    *order = timeline->next_order++;
    return true;
}

bool timeline_add_note(struct timeline *timeline, struct note note)
{
    return take_order(timeline, &note.order) && array_push(&timeline->notes, note);
}

bool timeline_add_change(struct timeline *timeline, struct change change)
{
    return take_order(timeline, &change.order) && array_push(&timeline->changes, change);
}

bool timeline_check_length(const struct timeline *timeline, int64_t frames)
{
    if (frames <= maths_frames(timeline->max_seconds, timeline->resources->rate))
        return true;
    const bool in_hours = timeline->max_seconds >= 2 * 3600;
    return diag_error(timeline->resources->diag, timeline->name,
                      "the piece is longer than the limit of %g %s; --max-length changes it",
                      timeline->max_seconds / (in_hours ? 3600 : 1),
                      in_hours ? "hours" : "seconds");
}

static int changes_by_time(const void *left, const void *right)
{
    const struct change *a = left;
    const struct change *b = right;
    return a->frame != b->frame ? COMPARE(a->frame, b->frame) : COMPARE(a->order, b->order);
}

/* Whichever part changes the tempo or the meter, all of them hear it. */
static bool is_shared(enum control control)
{
    return control == CONTROL_TEMPO || control == CONTROL_METER;
}

static uint64_t owner(const struct change *change)
{
    return is_shared(change->control) ? UINT64_MAX : (uint64_t)change->part << 32 | change->note;
}

static int changes_by_curve(const void *left, const void *right)
{
    const struct change *a = left;
    const struct change *b = right;
    if (owner(a) != owner(b))
        return COMPARE(owner(a), owner(b));
    return a->control != b->control ? COMPARE(a->control, b->control) : changes_by_time(a, b);
}

/* Takes all the changes of one part or note, sorted by curve. */
static const struct curve_set *build_set(struct timeline *timeline, const struct change *changes,
                                         size_t count)
{
    struct arena *arena = &timeline->resources->arena;
    size_t curves = 0;
    size_t points = 0;
    for (size_t i = 0; i < count; i++) {
        curves += i == 0 || changes[i].control != changes[i - 1].control;
        points += changes[i].length > 0 ? 2 : 1;
    }
    struct curve_set *set = arena_alloc(arena, 1, sizeof *set + curves * sizeof(struct curve));
    struct curve_point *room = arena_alloc(arena, curves + points, sizeof *room);
    if (!set || !room)
        return NULL;

    for (size_t i = 0; i < count;) {
        const enum control control = changes[i].control;
        struct curve *curve = &set->curves[set->count++];
        *curve = (struct curve){control, room, 1};
        *room = (struct curve_point){0, timeline->defaults[control], timeline->defaults[control]};
        for (; i < count && changes[i].control == control; i++)
            curve_change(curve, changes[i].frame, changes[i].length, changes[i].value);
        room += curve->count;
    }
    return set;
}

static bool build_curves(struct timeline *timeline)
{
    const struct change *changes = timeline->changes.items;
    const size_t count = timeline->changes.count;
    array_sort(timeline->changes.items, count, sizeof *changes, changes_by_curve);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && owner(&changes[first]) == owner(&changes[end]))
            end++;
        const struct curve_set *set = build_set(timeline, changes + first, end - first);
        if (!set)
            return false;
        if (is_shared(changes[first].control))
            timeline->shared_curves = set;
        else if (changes[first].note)
            timeline->notes.items[changes[first].note - 1].curves = set;
        else
            timeline->parts.items[changes[first].part].curves = set;
    }
    return true;
}

static bool link_previous_notes(struct timeline *timeline)
{
    struct memory {
        int64_t frame;
        uint8_t latest;
        uint8_t earlier;
    } *parts = arena_alloc(&timeline->resources->arena, timeline->parts.count, sizeof *parts);

    /* The notes of a chord all follow the same one. */
    for (size_t i = 0; parts && i < timeline->notes.count; i++) {
        struct note *note = &timeline->notes.items[i];
        struct memory *part = &parts[note->part];
        if (note->frame > part->frame)
            part->earlier = part->latest;
        note->previous_velocity = part->earlier;
        part->frame = note->frame;
        part->latest = note->velocity;
    }
    return parts != NULL;
}

bool timeline_finish(struct timeline *timeline)
{
    if (!timeline_check_length(timeline, timeline->end) || !build_curves(timeline))
        return false;
    array_sort(timeline->changes.items, timeline->changes.count, sizeof(struct change),
               changes_by_time);
    return sort_notes(timeline->notes.items, timeline->notes.count) && pedal_apply(timeline) &&
           pool_assign(timeline) && link_previous_notes(timeline);
}

const struct curve *timeline_curve(const struct timeline *timeline, const struct note *note,
                                   enum control control)
{
    if (is_shared(control))
        return curve_set_find(timeline->shared_curves, control);
    const struct curve *own = curve_set_find(note->curves, control);
    return own ? own : curve_set_find(timeline->parts.items[note->part].curves, control);
}
