/* Reading a standard MIDI file into messages. */
#ifndef NEIRO_MIDI_READER_H
#define NEIRO_MIDI_READER_H

#include "base/array.h"
#include "base/diag.h"
#include "midi/message.h"

struct midi_file {
    uint16_t division;              /* ticks to the quarter note */
    ARRAY(struct message) messages; /* in playing order; they point into the bytes read */
};

/* Free the messages whether this succeeds or not. */
bool smf_read(struct midi_file *file, const uint8_t *bytes, size_t size, const char *name,
              struct diag *diag);

#endif
