/* The bytes of a standard MIDI file. */
#ifndef NEIRO_MIDI_FILE_ENCODER_H
#define NEIRO_MIDI_FILE_ENCODER_H

#include "base/file.h"
#include "midi/file/message.h"

/* Set `bytes` and zero the rest. Once memory has run out it writes nothing more. */
struct encoder {
    byte_array *bytes;
    bool failed;
    size_t track_start;
    int64_t tick;
    uint8_t running_status;
};

void encoder_header(struct encoder *encoder, uint16_t tracks, uint16_t division);

/* `name` may be NULL. Within a track the ticks must not fall. */
void encoder_open_track(struct encoder *encoder, const char *name);
void encoder_close_track(struct encoder *encoder, int64_t tick);

/* `second` is ignored for a message that has one data byte. */
void encoder_message(struct encoder *encoder, int64_t tick, int status, int first, int second);
void encoder_meta(struct encoder *encoder, int64_t tick, enum midi_meta type, const void *body,
                  size_t size);

#endif
