/* Chunks, delta times and running status. */
#include "midi/file/encoder.h"

#include <string.h>

enum {
    LONGEST_DELTA = 0x0FFFFFFF,
    MORE_BYTES = 0x80,
};

static void put(struct encoder *encoder, const void *data, size_t size)
{
    byte_array *bytes = encoder->bytes;
    encoder->failed = encoder->failed || !array_reserve(bytes, size);
    if (encoder->failed || size == 0)
        return;
    memcpy(bytes->items + bytes->count, data, size);
    bytes->count += size;
}

static void put_byte(struct encoder *encoder, uint32_t byte)
{
    put(encoder, &(uint8_t){(uint8_t)byte}, 1);
}

static void put_variable(struct encoder *encoder, uint32_t number)
{
    for (int shift = 21; shift > 0; shift -= 7)
        if (number >> shift)
            put_byte(encoder, number >> shift | MORE_BYTES);
    put_byte(encoder, number & MIDI_DATA_MAX);
}

/* A wait too long for one delta is broken by empty texts. */
static void put_delta(struct encoder *encoder, int64_t tick)
{
    while (tick - encoder->tick > LONGEST_DELTA)
        encoder_meta(encoder, encoder->tick + LONGEST_DELTA, MIDI_META_TEXT, "", 0);
    const int64_t delta = tick > encoder->tick ? tick - encoder->tick : 0;
    put_variable(encoder, (uint32_t)delta);
    encoder->tick += delta;
}

void encoder_header(struct encoder *encoder, uint16_t tracks, uint16_t division)
{
    const uint8_t fields[] = {
        0, 1, (uint8_t)(tracks >> 8), (uint8_t)tracks, (uint8_t)(division >> 8), (uint8_t)division};
    put(encoder, "MThd\0\0\0", 7);
    put_byte(encoder, sizeof fields);
    put(encoder, fields, sizeof fields);
}

void encoder_open_track(struct encoder *encoder, const char *name)
{
    put(encoder, "MTrk\0\0\0\0", 8);
    encoder->track_start = encoder->bytes->count;
    encoder->tick = 0;
    if (name)
        encoder_meta(encoder, 0, MIDI_META_TRACK_NAME, name, strlen(name));
}

void encoder_close_track(struct encoder *encoder, int64_t tick)
{
    encoder_meta(encoder, tick, MIDI_META_END_OF_TRACK, "", 0);
    const size_t size = encoder->bytes->count - encoder->track_start;
    encoder->failed |= size > UINT32_MAX;
    for (size_t i = 0; !encoder->failed && i < 4; i++)
        encoder->bytes->items[encoder->track_start - 1 - i] = (uint8_t)(size >> 8 * i);
}

void encoder_message(struct encoder *encoder, int64_t tick, int status, int first, int second)
{
    const int kind = status - status % MIDI_CHANNELS;
    put_delta(encoder, tick);
    if (status != encoder->running_status)
        put_byte(encoder, (uint32_t)status);
    encoder->running_status = (uint8_t)status;
    put_byte(encoder, (uint32_t)first);
    if (kind != MIDI_PROGRAM && kind != MIDI_PRESSURE)
        put_byte(encoder, (uint32_t)second);
}

void encoder_meta(struct encoder *encoder, int64_t tick, enum midi_meta type, const void *body,
                  size_t size)
{
    put_delta(encoder, tick);
    put_byte(encoder, MIDI_META);
    put_byte(encoder, type);
    put_variable(encoder, (uint32_t)size);
    put(encoder, body, size);
    encoder->running_status = 0;
}
