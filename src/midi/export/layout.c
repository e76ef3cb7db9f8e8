/* Choosing programs, channels and ports. */
#include <math.h>
#include <string.h>

#include "midi/export/layout.h"

enum {
    MELODIC_CHANNELS = MIDI_CHANNELS - 1
};

/* Finer than a step of the bend wheel at its usual range. */
static const double same_detune = 1e-4;

struct channel_use {
    struct written_note *latest; /* or NULL */
    double detune;
    int64_t busy_until;
    int64_t key_up[MIDI_KEYS]; /* of the last note on each key */
};

static uint8_t program_of_engine(const struct engine *engine)
{
    static const struct {
        const char *engine;
        uint8_t program; /* from 1, as General MIDI lists them */
    } likenesses[] = {
        {"fm", 6},  {"additive", 80}, {"formant", 53}, {"comb", 74},
        {"pd", 82}, {"noise", 123},   {"modal", 12},
    };
    for (size_t i = 0; i < COUNT_OF(likenesses); i++)
        if (strcmp(likenesses[i].engine, engine->name) == 0)
            return likenesses[i].program - 1;
    return 0;
}

/* The first program or kit that plays `name`, or -1. */
static int number_of(const char *const *names, const char *name)
{
    for (int program = 0; program < PROGRAM_COUNT; program++)
        if (names[program] && strcmp(names[program], name) == 0)
            return program;
    return -1;
}

/* That of the instrument that it uses first, or of one that starts with the same layer, or one that
 * sounds like its engine. */
static uint8_t nearest_program(const struct orchestra *orchestra,
                               const struct instrument *instrument)
{
    const char *const *names = instrument->is_kit ? orchestra->kits : orchestra->programs;
    for (const struct instrument *base = instrument->base; base; base = base->base) {
        const int program = number_of(names, base->name);
        if (program >= 0 && orchestra_find(orchestra, base->name) == base)
            return (uint8_t)program;
    }
    if (instrument->layer_count == 0)
        return 0;
    const struct source_patch *source = instrument->layers[0].source;
    for (int program = 0; program < PROGRAM_COUNT; program++) {
        const struct instrument *other =
            names[program] ? orchestra_find(orchestra, names[program]) : NULL;
        if (other && other->layer_count > 0 && other->layers[0].source == source)
            return (uint8_t)program;
    }
    return instrument->is_kit ? 0 : program_of_engine(source->engine);
}

/* The file has no reset, so it can ask for a variation as GS or GM2 does, but not as XG does. */
static struct selection select_instrument(struct exporter *exporter,
                                          const struct instrument *instrument)
{
    const struct orchestra *orchestra = exporter->orchestra;
    const char *const *names = instrument->is_kit ? orchestra->kits : orchestra->programs;
    if (instrument->program)
        return (struct selection){.program = instrument->program - 1};
    const int program = number_of(names, instrument->name);
    if (program >= 0)
        return (struct selection){.program = (uint8_t)program};

    const struct variation *first =
        instrument->is_kit ? NULL : orchestra_next_variation(orchestra, instrument->name, NULL);
    for (const struct variation *variation = first; variation;
         variation = orchestra_next_variation(orchestra, instrument->name, variation)) {
        const struct preset preset = variation->preset;
        if (preset.numbering == NUMBERING_GS && preset.variation < MIDI_BANK_GM2_DRUMS)
            return (struct selection){preset.variation, 0, preset.program};
        if (preset.numbering == NUMBERING_GM2)
            return (struct selection){MIDI_BANK_GM2_MELODIC, preset.variation, preset.program};
    }
    export_warn(exporter, LOSS_INSTRUMENT, instrument->name);
    return (struct selection){.program = first ? first->preset.program
                                               : nearest_program(orchestra, instrument)};
}

/* The key as it was written, unless the tuning has taken the pitch far from it. */
static uint8_t key_of(const struct note *note)
{
    const bool is_near = fabs(note->key - note->played_key) < USUAL_BEND_RANGE;
    return (uint8_t)maths_clamp(is_near ? note->played_key : round(note->key), 0, MIDI_DATA_MAX);
}

/* One that is in tune for the note already, or else the one that has been silent longest; or -1. */
static int32_t free_channel(const struct channel_use *channels, int32_t count,
                            const struct written_note *written)
{
    const struct note *note = written->note;
    int32_t idle = -1;
    for (int32_t i = 0; i < count; i++) {
        if (fabs(channels[i].detune - written->detune) < same_detune &&
            channels[i].key_up[written->key] <= note_off_frame(note))
            return i;
        if (channels[i].busy_until <= note->frame &&
            (idle < 0 || channels[i].busy_until < channels[idle].busy_until))
            idle = i;
    }
    return idle;
}

static int32_t closest_channel(const struct channel_use *channels, int32_t count, double detune)
{
    int32_t closest = 0;
    for (int32_t i = 1; i < count; i++)
        if (fabs(channels[i].detune - detune) < fabs(channels[closest].detune - detune))
            closest = i;
    return closest;
}

/* Drums have the one channel; other notes open more as they need them. */
static int32_t choose_channel(struct exporter *exporter, const struct part *part,
                              struct channel_use *channels, struct layout *layout,
                              struct written_note *written)
{
    const bool is_drum = written->note->instrument->is_kit;
    const int32_t first = is_drum ? 0 : layout->drum_channels;
    const int32_t count = is_drum ? 1 : layout->channel_count - first;
    const int32_t idle = free_channel(channels + first, count, written);
    if (idle >= 0)
        return first + idle;
    if (!is_drum && count < MELODIC_CHANNELS) {
        channels[layout->channel_count] = (struct channel_use){0};
        return layout->channel_count++;
    }
    export_warn(exporter, LOSS_NOTE, part->name);
    const int32_t closest = first + closest_channel(channels + first, count, written->detune);
    written->detune = (float)channels[closest].detune;
    return closest;
}

/* The legato switch can only continue a channel's latest note. On one key it would be unsafe: many
 * players end both notes at the first note-off. */
static void join(struct written_note *latest, struct written_note *written)
{
    const struct note *note = written->note;
    written->is_successor = note->is_continuation && note->follows == latest->note->order + 1 &&
                            written->key != latest->key;
    latest->successor = written->is_successor ? note : NULL;
}

static void assign_channels(struct exporter *exporter, const struct part_events *events,
                            struct layout *layout)
{
    struct channel_use channels[MIDI_CHANNELS];
    channels[0] = (struct channel_use){0};
    for (const struct written_note *written = events->notes; written; written = written->next)
        layout->drum_channels |= written->note->instrument->is_kit;
    layout->channel_count = layout->drum_channels;

    const struct written_note *previous = NULL;
    for (struct written_note *written = events->notes; written; written = written->next) {
        const struct note *note = written->note;
        written->key = key_of(note);
        written->detune = (float)(note->key - written->key);
        written->selection = previous && previous->note->instrument == note->instrument
                                 ? previous->selection
                                 : select_instrument(exporter, note->instrument);
        written->channel =
            (uint8_t)choose_channel(exporter, events->part, channels, layout, written);
        struct channel_use *channel = &channels[written->channel];
        if (!channel->latest)
            layout->first_selections[written->channel] = written->selection;
        else
            join(channel->latest, written);
        channel->latest = written;
        channel->detune = written->detune;
        channel->busy_until = max_i64(channel->busy_until, note->frame + note->length);
        channel->key_up[written->key] = note_off_frame(note);
        previous = written;
    }
}

static double reach_of(const struct part *part, enum control control)
{
    const struct curve *curve = curve_set_find(part->curves, control);
    float reach = 0;
    for (size_t i = 0; curve && i < curve->count; i++)
        reach = fmaxf(reach, fmaxf(fabsf(curve->points[i].before), fabsf(curve->points[i].after)));
    return reach;
}

static int32_t bend_range(struct exporter *exporter, const struct part_events *events)
{
    float detune = 0;
    for (const struct written_note *written = events->notes; written; written = written->next)
        detune = fmaxf(detune, fabsf(written->detune));
    const double reach =
        detune + reach_of(events->part, CONTROL_BEND) + reach_of(events->part, CONTROL_TUNING);
    if (reach > MIDI_DATA_MAX)
        export_warn(exporter, LOSS_BEND, events->part->name);
    return (int32_t)maths_clamp(ceil(reach), USUAL_BEND_RANGE, MIDI_DATA_MAX);
}

/* A track has one port, so a part's channels stay together. Each drum part has channel 10 of a port
 * to itself, which a player that knows no ports still plays as drums. */
static void number_channels(struct exporter *exporter, struct layout *layout)
{
    const int32_t melodic_channels = layout->channel_count - layout->drum_channels;
    layout->numbers[0] = MIDI_DRUM_CHANNEL;
    if (melodic_channels == 0) {
        layout->port = exporter->drum_ports++;
        return;
    }
    layout->port =
        exporter->port + (exporter->channels_taken + melodic_channels > MELODIC_CHANNELS);
    if (layout->drum_channels > 0) {
        layout->port = (int32_t)max_i64(layout->port, exporter->drum_ports);
        exporter->drum_ports = layout->port + 1;
    }
    if (layout->port != exporter->port)
        exporter->channels_taken = 0;
    exporter->port = layout->port;
    for (int32_t channel = layout->drum_channels; channel < layout->channel_count; channel++) {
        const int32_t taken = exporter->channels_taken++;
        layout->numbers[channel] = (uint8_t)(taken + (taken >= MIDI_DRUM_CHANNEL));
    }
}

bool layout_part(struct exporter *exporter, const struct part_events *events, struct layout *layout)
{
    *layout = (struct layout){0};
    if (!events->notes)
        return true;
    assign_channels(exporter, events, layout);
    if (layout->channel_count - layout->drum_channels > 1)
        export_warn(exporter, LOSS_CHANNEL, events->part->name);
    layout->bend_range = bend_range(exporter, events);
    number_channels(exporter, layout);
    return layout->port < MIDI_PORTS ||
           diag_error(exporter->timeline->resources->diag, exporter->timeline->name,
                      "part '%s' takes the piece past MIDI's limit of %d ports", events->part->name,
                      MIDI_PORTS);
}
