/* One run through a file, and the only way from the player into the timeline.
 *
 * A message can make many events, so a file is played twice. The rehearsal only counts, and a piece
 * that is past a limit is refused before its memory is spent. */
#ifndef NEIRO_MIDI_PLAY_RECORDER_H
#define NEIRO_MIDI_PLAY_RECORDER_H

#include "instrument/orchestra.h"
#include "timeline/timeline.h"

/* A note is known by its index in the timeline plus one. */
typedef uint32_t note_id;

enum {
    NO_NOTE = 0
};

struct recorder {
    struct timeline *timeline;
    struct orchestra *orchestra;
    bool is_rehearsal;
    int64_t frame; /* the present */
    note_id notes; /* how many so far, and so the latest */
    size_t changes;
    size_t visits;
};

/* Starts a note now, to continue `predecessor` if there is one.
 * Its key stays down until recorder_release. */
bool recorder_note(struct recorder *recorder, struct note note, struct preset preset,
                   note_id predecessor);

/* Makes a change now. */
bool recorder_change(struct recorder *recorder, struct change change);

/* Counts one channel's share of a message to many. That takes time even where it changes nothing,
 * so the limit on events holds for these too. */
bool recorder_visit(struct recorder *recorder);

/* Lets a note's key up now, or at the start of the note `successor` if there is one. */
void recorder_release(struct recorder *recorder, note_id id, note_id successor);

/* Silences a note from now on, whatever its envelopes and the pedals say. */
void recorder_cut(struct recorder *recorder, note_id id);

/* Gives a lyric to those notes after `id` that have none. */
void recorder_lyric(struct recorder *recorder, note_id id, const char *lyric);

#endif
