/* Choosing programs, lanes, channels and ports. */
#include <math.h>
#include <string.h>

#include "midi/writer_part.h"

enum {
    MELODIC_CHANNELS = MIDI_CHANNELS - 1
};

/* Finer than a step of the bend wheel at its usual range. */
static const double same_detune = 1e-4;

struct lane {
    bool has_played;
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
        {"fm", 6}, {"additive", 80}, {"formant", 53}, {"comb", 74}, {"pd", 82}, {"noise", 123},
    };
    for (size_t i = 0; i < COUNT_OF(likenesses); i++)
        if (strcmp(likenesses[i].engine, engine->name) == 0)
            return likenesses[i].program - 1;
    return 0;
}

/* Its own; or that of the instrument that it uses first; or one that sounds like its engine. */
static uint8_t nearest_program(struct writer *writer, const struct instrument *instrument)
{
    const struct orchestra *orchestra = writer->orchestra;
    const char *const *names = instrument->is_kit ? orchestra->kits : orchestra->programs;
    if (instrument->program)
        return instrument->program - 1;
    for (int program = 0; program < PROGRAM_COUNT; program++)
        if (names[program] && strcmp(names[program], instrument->name) == 0)
            return (uint8_t)program;

    writer_warn(writer, LOSS_INSTRUMENT, instrument->name);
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

/* The key as it was written, unless the tuning has taken the pitch far from it. */
static uint8_t key_of(const struct note *note)
{
    const bool is_near = fabs(note->key - note->played_key) < USUAL_BEND_RANGE;
    return (uint8_t)maths_clamp(is_near ? note->played_key : round(note->key), 0, MIDI_DATA_MAX);
}

/* One that is in tune for the note already, or else the one that has been silent longest; or -1. */
static int32_t free_lane(const struct lane *lanes, int32_t count,
                         const struct written_note *written)
{
    const struct note *note = written->note;
    int32_t idle = -1;
    for (int32_t i = 0; i < count; i++) {
        if (fabs(lanes[i].detune - written->detune) < same_detune &&
            lanes[i].key_up[written->key] <= note_off_frame(note))
            return i;
        if (lanes[i].busy_until <= note->frame &&
            (idle < 0 || lanes[i].busy_until < lanes[idle].busy_until))
            idle = i;
    }
    return idle;
}

static int32_t closest_lane(const struct lane *lanes, int32_t count, double detune)
{
    int32_t closest = 0;
    for (int32_t i = 1; i < count; i++)
        if (fabs(lanes[i].detune - detune) < fabs(lanes[closest].detune - detune))
            closest = i;
    return closest;
}

/* Drums have the one lane; other notes open more as they need them. */
static int32_t choose_lane(struct writer *writer, const struct part *part, struct lane *lanes,
                           struct layout *layout, struct written_note *written)
{
    const bool is_drum = written->note->instrument->is_kit;
    const int32_t first = is_drum ? 0 : layout->drum_lanes;
    const int32_t count = is_drum ? 1 : layout->lane_count - first;
    const int32_t idle = free_lane(lanes + first, count, written);
    if (idle >= 0)
        return first + idle;
    if (!is_drum && count < MELODIC_CHANNELS) {
        lanes[layout->lane_count] = (struct lane){0};
        return layout->lane_count++;
    }
    writer_warn(writer, LOSS_NOTE, part->name);
    const int32_t closest = first + closest_lane(lanes + first, count, written->detune);
    written->detune = (float)lanes[closest].detune;
    return closest;
}

static void assign_lanes(struct writer *writer, const struct part_events *events,
                         struct layout *layout)
{
    struct lane lanes[MOST_LANES];
    lanes[0] = (struct lane){0};
    for (const struct written_note *written = events->notes; written; written = written->next)
        layout->drum_lanes |= written->note->instrument->is_kit;
    layout->lane_count = layout->drum_lanes;

    const struct written_note *previous = NULL;
    for (struct written_note *written = events->notes; written; written = written->next) {
        const struct note *note = written->note;
        written->key = key_of(note);
        written->detune = (float)(note->key - written->key);
        written->program = previous && previous->note->instrument == note->instrument
                               ? previous->program
                               : nearest_program(writer, note->instrument);
        written->lane = (uint8_t)choose_lane(writer, events->part, lanes, layout, written);
        struct lane *lane = &lanes[written->lane];
        if (!lane->has_played)
            layout->first_programs[written->lane] = written->program;
        lane->has_played = true;
        lane->detune = written->detune;
        lane->busy_until = max_i64(lane->busy_until, note->frame + note->length);
        lane->key_up[written->key] = note_off_frame(note);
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

static int32_t bend_range(struct writer *writer, const struct part_events *events)
{
    float detune = 0;
    for (const struct written_note *written = events->notes; written; written = written->next)
        detune = fmaxf(detune, fabsf(written->detune));
    const double reach =
        detune + reach_of(events->part, CONTROL_BEND) + reach_of(events->part, CONTROL_TUNING);
    if (reach > MIDI_DATA_MAX)
        writer_warn(writer, LOSS_BEND, events->part->name);
    return (int32_t)maths_clamp(ceil(reach), USUAL_BEND_RANGE, MIDI_DATA_MAX);
}

/* A track has one port, so a part's lanes stay together. Each drum part has channel 10 of a port
 * to itself, which a player that knows no ports still plays as drums. */
static void assign_channels(struct writer *writer, struct layout *layout)
{
    const int32_t melodic_lanes = layout->lane_count - layout->drum_lanes;
    layout->channels[0] = MIDI_DRUM_CHANNEL;
    if (melodic_lanes == 0) {
        layout->port = writer->drum_ports++;
        return;
    }
    layout->port = writer->port + (writer->channels_taken + melodic_lanes > MELODIC_CHANNELS);
    if (layout->drum_lanes > 0) {
        layout->port = (int32_t)max_i64(layout->port, writer->drum_ports);
        writer->drum_ports = layout->port + 1;
    }
    if (layout->port != writer->port)
        writer->channels_taken = 0;
    writer->port = layout->port;
    for (int32_t lane = layout->drum_lanes; lane < layout->lane_count; lane++) {
        const int32_t taken = writer->channels_taken++;
        layout->channels[lane] = (uint8_t)(taken + (taken >= MIDI_DRUM_CHANNEL));
    }
}

bool layout_part(struct writer *writer, const struct part_events *events, struct layout *layout)
{
    *layout = (struct layout){0};
    if (!events->notes)
        return true;
    assign_lanes(writer, events, layout);
    if (layout->lane_count - layout->drum_lanes > 1)
        writer_warn(writer, LOSS_CHANNEL, events->part->name);
    layout->bend_range = bend_range(writer, events);
    assign_channels(writer, layout);
    return layout->port < MIDI_PORTS ||
           diag_error(writer->timeline->workshop->diag, writer->timeline->name,
                      "part '%s' takes the piece past MIDI's limit of %d ports", events->part->name,
                      MIDI_PORTS);
}
