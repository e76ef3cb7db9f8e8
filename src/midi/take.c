/* Writing events into the timeline, or only counting them. */
#include "midi/take.h"

static struct note *find(const struct take *take, note_id id)
{
    return &take->timeline->notes.items[id - 1];
}

bool take_note(struct take *take, struct note note, struct preset preset)
{
    take->notes++;
    if (take->is_rehearsal)
        return timeline_check_events(take->timeline, take->notes + take->changes);
    note.frame = take->frame;
    note.cut = FRAME_NEVER;
    note.instrument = orchestra_preset(take->orchestra, preset);
    return note.instrument && timeline_add_note(take->timeline, note);
}

bool take_change(struct take *take, struct change change)
{
    take->changes++;
    if (take->is_rehearsal)
        return timeline_check_events(take->timeline, take->notes + take->changes);
    change.frame = take->frame;
    return timeline_add_change(take->timeline, change);
}

bool take_visit(struct take *take)
{
    return timeline_check_events(take->timeline, ++take->visits);
}

void take_release(struct take *take, note_id id, note_id successor)
{
    if (take->is_rehearsal)
        return;
    struct note *note = find(take, id);
    note->key_length = (successor ? find(take, successor)->frame : take->frame) - note->frame;
    note->up_order = successor ? find(take, successor)->order : take->timeline->next_order;
}

void take_cut(struct take *take, note_id id)
{
    if (take->is_rehearsal)
        return;
    struct note *note = find(take, id);
    note->cut = min_i64(note->cut, take->frame - note->frame);
}

void take_lyric(struct take *take, note_id id, const char *lyric)
{
    while (!take->is_rehearsal && id++ < take->notes)
        if (!find(take, id)->lyric)
            find(take, id)->lyric = lyric;
}
