/* Matching note-offs to notes, key by key, and gliding from note to note. */
#include "midi/play/keys.h"

#include "midi/play/xg_drums.h"

static bool is_down(const struct channel *channel, int pedal)
{
    return channel->controls[pedal] >= 0.5F;
}

static double pitch_of(const struct channel *channel, uint8_t key)
{
    const struct channel_setup *setup = &channel->setup;
    if (setup->preset.drums)
        return key;
    const double *tuning =
        channel->device->tunings[setup->parameters[MIDI_RPN_TUNING_PROGRAM] >> 7];
    return key + (tuning ? tuning[key] : 0) + setup->scale[key % PITCH_CLASSES];
}

static bool change_note(struct channel *channel, note_id id, enum control control, double value,
                        int64_t length)
{
    return recorder_change(channel->device->recorder, (struct change){.length = length,
                                                                      .part = channel->part,
                                                                      .note = id,
                                                                      .control = control,
                                                                      .value = (float)value});
}

static bool start_glide(struct channel *channel, note_id id, double pitch)
{
    struct channel_setup *setup = &channel->setup;
    const struct recorder *recorder = channel->device->recorder;
    double from = pitch;
    if (setup->portamento_source != NO_KEY)
        from = pitch_of(channel, setup->portamento_source);
    else if (is_down(channel, CONTROL_PORTAMENTO) && channel->previous_onset >= 0)
        from = channel->glide_origin;
    setup->portamento_source = NO_KEY;

    channel->glide =
        glide_start(from, pitch, recorder->frame, setup->preset.drums ? 0 : setup->portamento_time,
                    recorder->timeline->resources->rate);
    if (channel->glide.length == 0)
        return true;
    return change_note(channel, id, CONTROL_GLIDE, from - pitch, 0) &&
           change_note(channel, id, CONTROL_GLIDE, 0, channel->glide.length);
}

static void cut_all(struct channel *channel)
{
    struct device *device = channel->device;
    for (note_id id = channel->newest_uncut; id; id = device->links[id].previous)
        recorder_cut(device->recorder, id);
    channel->newest_uncut = NO_NOTE;
}

/* A note that is taken over falls silent, but its key stays down until its own note-off. */
static void take_over(struct channel *channel)
{
    const struct channel_setup *setup = &channel->setup;
    if (setup->preset.drums)
        return;
    if (setup->is_mono)
        cut_all(channel);
    else if (setup->portamento_source != NO_KEY &&
             channel->keys[setup->portamento_source].oldest_held)
        recorder_cut(channel->device->recorder, channel->keys[setup->portamento_source].newest);
}

/* The note that a new one continues: the latest, in mono mode or under the legato switch, or that
 * on the portamento's source key. Its key must still be down. Edition 1 has no legato. */
static note_id find_predecessor(const struct channel *channel)
{
    const struct channel_setup *setup = &channel->setup;
    const bool has_source = setup->portamento_source != NO_KEY;
    const struct key *key =
        &channel->keys[has_source ? setup->portamento_source : channel->latest_key];
    const bool joins = has_source || setup->is_mono || is_down(channel, CONTROL_LEGATO);
    return joins && key->oldest_held && !setup->preset.drums &&
                   channel->device->recorder->timeline->resources->edition > 1
               ? key->newest
               : NO_NOTE;
}

/* Whoever brings kits or SoundFonts chooses their keys. Edition 1 has only one kit. */
static bool needs_gs_keys(const struct channel *channel)
{
    const struct recorder *recorder = channel->device->recorder;
    return channel->setup.preset.drums && channel->device->setup.standard == STANDARD_XG &&
           recorder->timeline->resources->edition > 1 &&
           orchestra_has_built_in_kits(recorder->orchestra);
}

bool keys_press(struct channel *channel, uint8_t key, uint8_t velocity, const char *lyric)
{
    struct recorder *recorder = channel->device->recorder;
    struct note_links *links = channel->device->links;
    struct preset preset = channel->setup.preset;
    struct note note = {
        .lyric = lyric,
        .key = pitch_of(channel, key),
        .part = channel->part,
        .played_key = key,
        .velocity = velocity,
    };
    const double pitch = note.key;
    if (needs_gs_keys(channel)) {
        const uint8_t effect_kit = channel->setup.xg_effect_kit;
        const struct drum drum =
            xg_drums_translate((struct drum){effect_kit ? effect_kit : preset.program, key});
        preset.program = drum.kit;
        note.key = note.played_key = drum.key;
    }
    take_over(channel);
    if (!recorder_note(recorder, note, preset, find_predecessor(channel)))
        return false;

    const note_id id = recorder->notes;
    struct key *state = &channel->keys[key];
    if (state->oldest_held)
        links[state->newest].next_held = id;
    *state = (struct key){state->oldest_held ? state->oldest_held : id, id, pitch};
    links[id] = (struct note_links){.previous = channel->newest_uncut};
    channel->newest_uncut = id;
    channel->held_count++;
    channel->latest_key = key;

    /* The notes of a chord all glide from the same place. */
    if (recorder->frame > channel->onset) {
        channel->previous_onset = channel->onset;
        channel->onset = recorder->frame;
        channel->glide_origin = glide_pitch(&channel->glide, recorder->frame);
    }
    return start_glide(channel, id, pitch);
}

static void release_oldest(struct channel *channel, struct key *key, bool at_next_stroke)
{
    const note_id next = channel->device->links[key->oldest_held].next_held;
    recorder_release(channel->device->recorder, key->oldest_held, at_next_stroke ? next : NO_NOTE);
    key->oldest_held = next;
    channel->held_count--;
}

void keys_release(struct channel *channel, uint8_t key)
{
    if (channel->keys[key].oldest_held)
        release_oldest(channel, &channel->keys[key], false);
}

static void release_all(struct channel *channel, bool at_next_stroke)
{
    for (struct key *key = channel->keys; channel->held_count > 0; key++)
        while (key->oldest_held)
            release_oldest(channel, key, at_next_stroke);
}

void keys_release_all(struct channel *channel)
{
    release_all(channel, false);
}

void keys_silence(struct channel *channel)
{
    release_all(channel, false);
    cut_all(channel);
}

/* Some files give their drums no note-offs. Held to the end, those would fill the voice pool. */
void keys_finish(struct channel *channel)
{
    release_all(channel, channel->setup.preset.drums);
}

bool keys_set_pressure(struct channel *channel, uint8_t key, uint8_t pressure)
{
    struct key *state = &channel->keys[key];
    if (!state->oldest_held)
        return true;
    state->has_pressure = pressure > 0;
    channel->has_key_pressure |= state->has_pressure;
    return change_note(channel, state->newest, CONTROL_KEY_PRESSURE,
                       (double)pressure / MIDI_DATA_MAX, 0);
}

bool keys_clear_pressure(struct channel *channel)
{
    for (uint8_t key = 0; channel->has_key_pressure && key < MIDI_KEYS; key++)
        if (channel->keys[key].has_pressure && !keys_set_pressure(channel, key, 0))
            return false;
    channel->has_key_pressure = false;
    return true;
}

bool keys_retune(struct channel *channel, uint8_t key)
{
    struct key *state = &channel->keys[key];
    if (!state->oldest_held && !(state->newest && is_down(channel, CONTROL_PEDAL)))
        return true;
    const float retuning = (float)(pitch_of(channel, key) - state->pitch);
    if (retuning == state->retuning)
        return true;
    state->retuning = retuning;
    return change_note(channel, state->newest, CONTROL_GLIDE, retuning, 0);
}

int64_t keys_previous_onset(const struct channel *channel)
{
    return channel->device->recorder->frame > channel->onset ? channel->onset
                                                             : channel->previous_onset;
}
