/* MIDI's numbers, and a message as the reader hands it to the player. */
#ifndef NEIRO_MIDI_MESSAGE_H
#define NEIRO_MIDI_MESSAGE_H

#include <stdint.h>

enum {
    MIDI_CHANNELS = 16,
    MIDI_KEYS = 128,
    MIDI_DRUM_CHANNEL = 9,
    MIDI_BEND_CENTRE = 8192,
};

enum midi_status {
    MIDI_NOTE_OFF = 0x80,
    MIDI_NOTE_ON = 0x90,
    MIDI_KEY_PRESSURE = 0xA0,
    MIDI_CONTROLLER = 0xB0,
    MIDI_PROGRAM = 0xC0,
    MIDI_PRESSURE = 0xD0,
    MIDI_BEND = 0xE0,
    MIDI_SYSEX = 0xF0,
    MIDI_ESCAPE = 0xF7,
    MIDI_META = 0xFF,
};

enum midi_meta {
    MIDI_META_TRACK_NAME = 0x03,
    MIDI_META_LYRIC = 0x05,
    MIDI_META_PORT = 0x21,
    MIDI_META_END_OF_TRACK = 0x2F,
    MIDI_META_TEMPO = 0x51,
    MIDI_META_METER = 0x58,
};

struct message {
    uint64_t tick;
    uint32_t offset; /* in the file, which also puts the messages of one tick in order */
    uint32_t size;   /* of a meta or system-exclusive message's body */
    const uint8_t *body;
    uint8_t status;
    uint8_t data[2]; /* a meta message's type is the first */
};

#endif
