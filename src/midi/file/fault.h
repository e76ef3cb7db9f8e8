/* The faults of MIDI files, and what is said about them. */
#ifndef NEIRO_MIDI_FILE_FAULT_H
#define NEIRO_MIDI_FILE_FAULT_H

#include "base/diag.h"

enum fault {
    FAULT_NONE,

    FAULT_JUNK_BEFORE,
    FAULT_JUNK,
    FAULT_HEADER_LENGTH,
    FAULT_TRACK_COUNT,
    FAULT_TRACKS_IN_FORMAT_0,
    FAULT_TRACK_LENGTH,
    FAULT_NO_END_OF_TRACK,
    FAULT_EARLY_END_OF_TRACK,
    FAULT_CUT_SHORT,
    FAULT_RUNNING_STATUS,
    FAULT_STRAY_MESSAGE,
    FAULT_HIGH_DATA,
    FAULT_META,
    FAULT_TEMPO,
    FAULT_SYSEX,
    FAULT_LONG_SILENCE,

    /* After one of these there is no telling where the next message starts. */
    FAULT_NO_STATUS,
    FAULT_LONG_QUANTITY,
};

struct fault_log {
    struct diag *diag;
    const char *name; /* of the file */
    uint32_t seen;    /* a bit for each kind */
};

/* Where something is in a file. Tracks count from 1, and 0 is outside them all. */
struct smf_place {
    uint32_t track;
    uint32_t byte;
};

static inline bool fault_is_fatal(enum fault fault)
{
    return fault >= FAULT_NO_STATUS;
}

static inline bool fault_was_seen(const struct fault_log *log, enum fault fault)
{
    return log->seen >> fault & 1;
}

/* Reports the first fault of each kind: as an error if it is fatal, and otherwise as a warning. */
void fault_report(struct fault_log *log, enum fault fault, struct smf_place place);

#endif
