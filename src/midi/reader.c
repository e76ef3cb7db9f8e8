/* Chunks, variable-length numbers and running status. */
#include "midi/reader.h"

#include <string.h>

enum {
    CHUNK_HEADER_BYTES = 8,
    FILE_HEADER_BYTES = 14,
};

struct reader {
    const uint8_t *bytes;
    size_t at;
    size_t end;
    uint8_t running_status;
};

static uint32_t big_endian(const uint8_t *bytes, int count)
{
    uint32_t value = 0;
    for (int i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

static bool read_quantity(struct reader *reader, uint32_t *value)
{
    *value = 0;
    for (int i = 0; i < 4 && reader->at < reader->end; i++) {
        const uint8_t byte = reader->bytes[reader->at++];
        *value = *value << 7 | (byte & 0x7FU);
        if (byte < 0x80)
            return true;
    }
    return false;
}

static bool read_message(struct reader *reader, struct message *message)
{
    uint32_t delta = 0;
    if (!read_quantity(reader, &delta) || reader->at == reader->end)
        return false;
    *message = (struct message){.tick = message->tick + delta, .offset = (uint32_t)reader->at};
    message->status =
        reader->bytes[reader->at] >= 0x80 ? reader->bytes[reader->at++] : reader->running_status;
    const uint8_t kind = message->status & 0xF0;
    size_t count = kind == MIDI_PROGRAM || kind == MIDI_PRESSURE ? 1 : 2;
    if (kind == MIDI_SYSEX)
        count = message->status == MIDI_META;
    else
        reader->running_status = message->status;
    if (message->status == 0 || reader->end - reader->at < count)
        return false;
    for (size_t i = 0; i < count; i++)
        message->data[i] = reader->bytes[reader->at++] & 0x7F;
    if (kind != MIDI_SYSEX)
        return true;

    if (!read_quantity(reader, &message->size) || reader->end - reader->at < message->size)
        return false;
    message->body = reader->bytes + reader->at;
    reader->at += message->size;
    return true;
}

static int by_playing_order(const void *left, const void *right)
{
    const struct message *a = left;
    const struct message *b = right;
    return a->tick != b->tick ? COMPARE(a->tick, b->tick) : COMPARE(a->offset, b->offset);
}

bool smf_read(struct midi_file *file, const uint8_t *bytes, size_t size, const char *name,
              struct diag *diag)
{
    *file = (struct midi_file){0};
    if (size >= FILE_HEADER_BYTES)
        file->division = (uint16_t)big_endian(bytes + 12, 2);
    if (file->division == 0 || file->division > INT16_MAX)
        return diag_error(diag, name, "the header gives no ticks to the quarter note");

    for (size_t at = 0; size - at >= CHUNK_HEADER_BYTES;) {
        const size_t start = at + CHUNK_HEADER_BYTES;
        struct reader reader = {bytes, start, start + big_endian(bytes + at + 4, 4), 0};
        if (reader.end > size)
            return diag_error(diag, name, "the chunk at byte %zu runs past the end", at);
        struct message message = {0};
        while (memcmp(bytes + at, "MTrk", 4) == 0 && reader.at < reader.end) {
            if (!read_message(&reader, &message))
                return diag_error(diag, name, "the message at byte %zu is broken", reader.at);
            if (!array_push(&file->messages, message))
                return false;
        }
        at = reader.end;
    }
    array_sort(file->messages.items, file->messages.count, sizeof(struct message),
               by_playing_order);
    return true;
}
