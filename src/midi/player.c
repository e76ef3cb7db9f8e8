/* What each MIDI message does to its channel. */
#include <string.h>

#include "base/fraction.h"
#include "midi/midi.h"
#include "midi/reader.h"

struct channel {
    uint32_t part; /* plus one; 0 until it is needed */
    uint8_t program;
    size_t oldest_held; /* no note before this index has its key down */
};

struct player {
    struct timeline *timeline;
    struct orchestra *orchestra;
    int64_t frame;
    struct channel channels[MIDI_CHANNELS];
};

bool midi_recognise(const uint8_t *bytes, size_t size)
{
    return size >= 4 && memcmp(bytes, "MThd", 4) == 0;
}

static bool change(struct player *player, const struct channel *channel, enum control control,
                   float value)
{
    return timeline_add_change(player->timeline, (struct change){.frame = player->frame,
                                                                 .part = channel->part - 1,
                                                                 .control = control,
                                                                 .value = value});
}

static bool press_key(struct player *player, const struct channel *channel, const uint8_t *data)
{
    const struct preset preset = {.drums = channel == &player->channels[MIDI_DRUM_CHANNEL],
                                  .program = channel->program};
    const struct note note = {
        .frame = player->frame,
        .key_length = FRAME_NEVER,
        .cut = FRAME_NEVER,
        .instrument = orchestra_preset(player->orchestra, preset),
        .key = data[0],
        .part = channel->part - 1,
        .played_key = data[0],
        .velocity = data[1],
    };
    return note.instrument && timeline_add_note(player->timeline, note);
}

static void release_key(struct player *player, struct channel *channel, uint8_t key)
{
    struct timeline *timeline = player->timeline;
    for (size_t i = channel->oldest_held; i < timeline->notes.count; i++) {
        struct note *note = &timeline->notes.items[i];
        if (note->part + 1 != channel->part || note->key_length != FRAME_NEVER) {
            channel->oldest_held += channel->oldest_held == i;
        } else if (note->played_key == key) {
            note->key_length = player->frame - note->frame;
            note->up_order = timeline->next_order;
            return;
        }
    }
}

static bool play_channel_message(struct player *player, const struct message *message)
{
    struct timeline *timeline = player->timeline;
    const int number = message->status % MIDI_CHANNELS;
    const int kind = message->status - number;
    const uint8_t *data = message->data;
    struct channel *channel = &player->channels[number];
    if (channel->part == 0) {
        const char *name = arena_format(&timeline->workshop->arena, "%d", number + 1);
        if (!name || !timeline_add_part(timeline, name))
            return false;
        channel->part = (uint32_t)timeline->parts.count;
    }
    if (kind == MIDI_NOTE_ON && data[1] > 0)
        return press_key(player, channel, data);
    if (kind == MIDI_NOTE_ON || kind == MIDI_NOTE_OFF)
        release_key(player, channel, data[0]);
    if (kind == MIDI_PROGRAM)
        channel->program = data[0];
    if (kind == MIDI_BEND)
        return change(player, channel, CONTROL_BEND,
                      2 * (float)((data[1] << 7 | data[0]) - MIDI_BEND_CENTRE) / MIDI_BEND_CENTRE);
    if (kind == MIDI_CONTROLLER && data[0] == CONTROL_PAN)
        return change(player, channel, CONTROL_PAN, (float)maths_max((data[1] - 64) / 63.0, -1));
    if (kind == MIDI_CONTROLLER && data[0] < CONTROL_CC_COUNT)
        return change(player, channel, (enum control)data[0], (float)data[1] / 127);
    return true;
}

static bool play(struct player *player, const struct midi_file *file)
{
    const wide_int unit = (wide_int)file->division * 1000000;
    wide_int elapsed = 0; /* in `unit`s to the second */
    uint64_t tick = 0;
    int64_t tempo = 500000;
    for (size_t i = 0; i < file->messages.count; i++) {
        const struct message *message = &file->messages.items[i];
        elapsed += (wide_int)(message->tick - tick) * tempo;
        tick = message->tick;
        const wide_int frame = (elapsed * player->timeline->workshop->rate + unit / 2) / unit;
        player->frame = frame < FRAME_NEVER ? (int64_t)frame : FRAME_NEVER;
        if (message->status == MIDI_META && message->data[0] == MIDI_META_TEMPO &&
            message->size == 3)
            tempo = message->body[0] << 16 | message->body[1] << 8 | message->body[2];
        if (message->status < MIDI_SYSEX && !play_channel_message(player, message))
            return false;
    }
    return true;
}

bool midi_read(const uint8_t *bytes, size_t size, struct orchestra *orchestra,
               struct timeline *timeline)
{
    struct midi_file file;
    struct player player = {.timeline = timeline, .orchestra = orchestra};
    timeline->defaults[CONTROL_REVERB] = 40.0F / 127;
    const bool ok = smf_read(&file, bytes, size, timeline->name, timeline->workshop->diag) &&
                    play(&player, &file);
    array_free(&file.messages);
    timeline->end = player.frame;
    for (size_t i = 0; i < timeline->notes.count; i++) {
        struct note *note = &timeline->notes.items[i];
        note->key_length = min_i64(note->key_length, timeline->end - note->frame);
    }
    return ok;
}
