/* Each message gives the fault, and then the repair. */
#include "midi/file/fault.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>

static const char *const messages[] = {
    [FAULT_JUNK_BEFORE] = "the MIDI data starts here; what comes before is skipped",
    [FAULT_JUNK] = "these bytes belong to no track, and are skipped",
    [FAULT_HEADER_LENGTH] = "the header's length is wrong, and is ignored",
    [FAULT_TRACK_COUNT] = "the header's count of tracks is wrong; those that are there are played",
    [FAULT_TRACKS_IN_FORMAT_0] = "format 0 allows one track only; all are played together",
    [FAULT_TRACK_LENGTH] = "the track's length is wrong; it is read up to where it ends",
    [FAULT_NO_END_OF_TRACK] = "the track has no end-of-track; it ends at its last event",
    [FAULT_EARLY_END_OF_TRACK] = "events follow this end-of-track, and are played",
    [FAULT_CUT_SHORT] = "the track is cut short; it is played up to here",
    [FAULT_RUNNING_STATUS] = "running status goes on across a meta or system event, and is kept",
    [FAULT_STRAY_MESSAGE] = "this system message has no place in a file, and is skipped",
    [FAULT_HIGH_DATA] = "a data byte is over 127, and is brought into range",
    [FAULT_META] = "this meta event is malformed, and is skipped",
    [FAULT_TEMPO] = "this tempo is zero or incomplete; the tempo stays as it was",
    [FAULT_SYSEX] = "this system-exclusive message has a byte over 127, and is skipped",
    [FAULT_LONG_SILENCE] = "the track ends over a minute after the last note; the silence is kept",
    [FAULT_NO_STATUS] = "a data byte stands where a message should start, with no status before it",
    [FAULT_LONG_QUANTITY] = "a time or length runs on past four bytes",
};

void fault_report(struct fault_log *log, enum fault fault, struct smf_place place)
{
    if (fault_was_seen(log, fault))
        return;
    log->seen |= UINT32_C(1) << fault;

    char track[32] = "";
    char subject[PATH_MAX + 64];
    if (place.track > 0)
        snprintf(track, sizeof track, "track %" PRIu32 ", ", place.track);
    snprintf(subject, sizeof subject, "%s: %sbyte %" PRIu32, log->name, track, place.byte);
    diag_about(log->diag, fault_is_fatal(fault) ? SEVERITY_ERROR : SEVERITY_WARNING, subject, "%s",
               messages[fault]);
}
