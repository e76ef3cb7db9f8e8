/* The header, the conductor's track, and then a track for each part. */
#include "midi/writer.h"

#include "midi/writer_part.h"

enum {
    MOST_TRACKS = 65535,
    CLOCKS_IN_WHOLE_NOTE = 96,
    THIRTY_SECONDS_IN_QUARTER = 8,
};

void writer_warn(struct writer *writer, enum loss loss, const char *name)
{
    static const struct {
        const char *before;
        const char *after;
    } messages[LOSS_COUNT] = {
        [LOSS_INSTRUMENT] = {"MIDI cannot carry the instrument '",
                             "', or others outside General MIDI; the nearest programs stand in"},
        [LOSS_CHANNEL] = {"part '", "' takes several channels, because notes that sound together "
                                    "differ in their detuning or share a key"},
        [LOSS_NOTE] = {"part '", "' has too few channels for notes that differ in their detuning "
                                 "or share a key; some are out of tune or swap their lengths"},
        [LOSS_BEND] = {"part '", "' bends further than MIDI's 127 semitones"},
        [LOSS_CONTROL] = {"the control '",
                          "' is left out, as are all that select banks or device parameters"},
    };
    if (!writer->warned[loss])
        diag_about(writer->timeline->workshop->diag, SEVERITY_WARNING, writer->timeline->name,
                   "%s%s%s", messages[loss].before, name, messages[loss].after);
    writer->warned[loss] = true;
}

static void put_signature(struct encoder *encoder, int64_t tick, const struct signature *signature)
{
    const bool is_compound = signature->unit >= 8 && signature->beats % 3 == 0;
    const int64_t click = CLOCKS_IN_WHOLE_NOTE * (is_compound ? 3 : 1) / signature->unit;
    const uint8_t body[] = {(uint8_t)signature->beats,
                            (uint8_t)__builtin_ctz((unsigned)signature->unit),
                            (uint8_t)max_i64(click, 1), THIRTY_SECONDS_IN_QUARTER};
    encoder_meta(encoder, tick, MIDI_META_METER, body, sizeof body);
}

static void put_tempo(struct encoder *encoder, int64_t tick, const struct beat_span *step)
{
    const uint32_t microseconds = (uint32_t)(60e6 / step->tempo + 0.5);
    const uint8_t body[] = {(uint8_t)(microseconds >> 16), (uint8_t)(microseconds >> 8),
                            (uint8_t)microseconds};
    encoder_meta(encoder, tick, MIDI_META_TEMPO, body, sizeof body);
}

static void write_conductor(struct writer *writer)
{
    const struct ticker *ticker = &writer->ticker;
    const struct signature *signatures = writer->timeline->beats.signatures;
    const size_t signature_count = ticker->keeps_beat ? writer->timeline->beats.signature_count : 0;
    const int64_t end = ticker_at_frame(ticker, writer->timeline->end);
    encoder_open_track(&writer->encoder, writer->timeline->title);
    for (size_t step = 0, signature = 0;;) {
        const int64_t tempo_tick = step < ticker->steps.count
                                       ? ticker_at_beat(ticker, ticker->steps.items[step].quarter)
                                       : INT64_MAX;
        const int64_t meter_tick = signature < signature_count
                                       ? ticker_at_beat(ticker, signatures[signature].quarter)
                                       : INT64_MAX;
        if (min_i64(tempo_tick, meter_tick) > end)
            break;
        if (meter_tick <= tempo_tick)
            put_signature(&writer->encoder, meter_tick, &signatures[signature++]);
        else
            put_tempo(&writer->encoder, tempo_tick, &ticker->steps.items[step++]);
    }
    encoder_close_track(&writer->encoder, end);
}

/* Links the notes, and the changes, of each part into lists. */
static struct part_events *sort_by_part(const struct timeline *timeline, struct arena *arena)
{
    struct part_events *parts = arena_alloc(arena, timeline->parts.count, sizeof *parts);
    struct written_note *notes = arena_alloc(arena, timeline->notes.count, sizeof *notes);
    struct written_change *changes = arena_alloc(arena, timeline->changes.count, sizeof *changes);
    if (!parts || !notes || !changes)
        return NULL;
    for (size_t i = timeline->notes.count; i-- > 0;) {
        struct part_events *part = &parts[timeline->notes.items[i].part];
        notes[i] = (struct written_note){.note = &timeline->notes.items[i], .next = part->notes};
        part->notes = &notes[i];
    }
    for (size_t i = timeline->changes.count; i-- > 0;) {
        struct part_events *part = &parts[timeline->changes.items[i].part];
        changes[i] = (struct written_change){&timeline->changes.items[i], part->changes};
        part->changes = &changes[i];
    }
    for (size_t i = 0; i < timeline->parts.count; i++)
        parts[i].part = &timeline->parts.items[i];
    return parts;
}

bool midi_write(const struct timeline *timeline, const struct orchestra *orchestra,
                byte_array *bytes)
{
    if (timeline->parts.count >= MOST_TRACKS)
        return diag_error(timeline->workshop->diag, timeline->name,
                          "the parts pass MIDI's limit of %d tracks", MOST_TRACKS);
    struct writer writer = {timeline, orchestra, .encoder.bytes = bytes};
    struct arena arena = {0};
    const struct part_events *parts = sort_by_part(timeline, &arena);
    bool ok = parts && ticker_start(&writer.ticker, timeline);
    if (ok) {
        encoder_header(&writer.encoder, (uint16_t)(timeline->parts.count + 1),
                       (uint16_t)writer.ticker.division);
        write_conductor(&writer);
    }
    for (size_t i = 0; ok && i < timeline->parts.count; i++) {
        struct layout layout;
        ok = layout_part(&writer, &parts[i], &layout) &&
             writer_put_part(&writer, &parts[i], &layout);
    }
    array_free(&writer.ticker.steps);
    arena_free(&arena);
    return ok && !writer.encoder.failed;
}
