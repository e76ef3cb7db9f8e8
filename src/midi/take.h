/* One run through a file, and the only way from the player into the timeline.
 *
 * A message can make many events, so a file is played twice. The rehearsal only counts, and a piece
 * that is past a limit is refused before its memory is spent. */
#ifndef NEIRO_MIDI_TAKE_H
#define NEIRO_MIDI_TAKE_H

#include "instrument/orchestra.h"
#include "timeline/timeline.h"

/* A note is known by its index in the timeline plus one. */
typedef uint32_t note_id;

enum {
    NO_NOTE = 0
};

struct take {
    struct timeline *timeline;
    struct orchestra *orchestra;
    bool is_rehearsal;
    int64_t frame; /* the present */
    note_id notes; /* how many so far, and so the latest */
    size_t changes;
    size_t visits;
};

/* Starts a note now. Its key stays down until take_release. */
bool take_note(struct take *take, struct note note, struct preset preset);

/* Makes a change now. */
bool take_change(struct take *take, struct change change);

/* Counts one channel's share of a message to many. That takes time even where it changes nothing,
 * so the limit on events holds for these too. */
bool take_visit(struct take *take);

/* Lets a note's key up now, or at the start of the note `successor` if there is one. */
void take_release(struct take *take, note_id id, note_id successor);

/* Silences a note from now on, whatever its envelopes and the pedals say. */
void take_cut(struct take *take, note_id id);

/* Gives a lyric to those notes after `id` that have none. */
void take_lyric(struct take *take, note_id id, const char *lyric);

#endif
