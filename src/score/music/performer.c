/* Walking through music, in exact time. */
#include "score/music/performer.h"

#include <string.h>

#include "score/music/measure.h"

enum {
    HIGHEST_KEY = 131,   /* b9 */
    LOWEST_PITCH = -37,  /* just under 1 Hz */
    HIGHEST_PITCH = 163, /* just over 100 kHz */
    MOST_OPEN_TIES = 256,
};

/* What a block hands down to the music in it. */
struct context {
    const struct context *outer;
    const struct block *block;
    struct fraction scale; /* of lengths, by the tuplets around */
    double shift;
    uint32_t slur; /* a number that no other slur of the part has, or 0 */
    bool in_tuplet;
    bool in_strands;
    struct dynamic dynamic;
};

/* Whether a mistake here is news. */
static bool first_fault(struct performer *performer, struct music *music)
{
    const bool is_first = !music->reported;
    music->reported = true;
    performer->scope->faults += is_first;
    return is_first;
}

static void trace_phrases(const struct performer *performer, const struct context *context)
{
    for (; context; context = context->outer)
        if (context->block->phrase.text)
            diag_at(performer->scope->diag, SEVERITY_NOTE, context->block->phrase.place,
                    "in the phrase '%s', played here", context->block->phrase.text);
}

static void complain(struct performer *performer, const struct context *context,
                     struct music *music, const char *message)
{
    if (!first_fault(performer, music))
        return;
    diag_at(performer->scope->diag, SEVERITY_ERROR, music->place, "%s", message);
    trace_phrases(performer, context);
}

/* Where `length` ends if it starts now. False, with a report, if that cannot be counted. */
static bool end_of(const struct performer *performer, const struct context *context,
                   const struct music *music, struct length length, struct fraction *end)
{
    if (context->in_tuplet && !length.clock)
        length.amount = fraction_multiply(length.amount, context->scale);
    *end = tempo_advance(&performer->conductor->tempo, performer->cursor.position, length);
    if (fraction_is_valid(*end))
        return true;
    measure_refuse_time(performer->scope->diag, music->place);
    trace_phrases(performer, context);
    return false;
}

static bool move_to(struct performer *performer, struct fraction position)
{
    performer->cursor.position = position;
    performer->cursor.frame =
        max_i64(performer->cursor.frame, tempo_frame(&performer->conductor->tempo, position));
    if (performer->cursor.frame <= performer->timeline->end)
        return true;
    performer->timeline->end = performer->cursor.frame;
    return timeline_check_length(performer->timeline, performer->cursor.frame);
}

static bool pass(struct performer *performer, const struct context *context,
                 const struct music *music, struct length length)
{
    struct fraction end;
    performer->cursor.bars.adrift |= music->guessed;
    if (music->kind != MUSIC_NOTES && length.amount.numerator != 0)
        performer->sounding.count = 0;
    if (length.clock && !performer->cursor.clock)
        performer->cursor.clock = music;
    return end_of(performer, context, music, length, &end) && move_to(performer, end);
}

static double velocity_now(const struct performer *performer, const struct dynamic *dynamic)
{
    if (dynamic->from == dynamic->to)
        return dynamic->to;
    const double now = fraction_value(performer->cursor.position);
    if (now >= dynamic->end)
        return dynamic->to;
    const double along = (now - dynamic->start) / (dynamic->end - dynamic->start);
    return dynamic->from + along * (dynamic->to - dynamic->from);
}

/* Reports the ties that should have been taken up by now: the strand's own, and outside strands
 * all. Without a `context` the part has ended. */
static void break_ties(struct performer *performer, const struct context *context,
                       const char *message)
{
    tie_list *ties = &performer->ties;
    size_t kept = 0;
    for (size_t i = 0; i < ties->count; i++) {
        if (context && context->in_strands && ties->items[i].strand != performer->cursor.strand)
            ties->items[kept++] = ties->items[i];
        else
            complain(performer, context, ties->items[i].mark, message);
    }
    ties->count = kept;
}

/* False if it is out of range. A kit's keys choose drums, so no tuning moves them. */
static bool place_tone(const struct performer *performer, const struct tone *tone, double shift,
                       struct note *note)
{
    const int32_t steps = (int32_t)shift;
    const int32_t key = tone->key + steps;
    const double detune = tone->detune + (shift - steps);
    const bool is_exact = tone->spelling == SPELLING_HERTZ;
    const bool is_drum = performer->instrument && performer->instrument->is_kit;
    note->key =
        detune + (is_exact || is_drum ? key : tuning_pitch(&performer->conductor->tuning, key));
    note->played_key = (uint8_t)(maths_clamp(key + detune, 0, HIGHEST_KEY) + 0.5);
    return (is_exact || (key >= 0 && key <= HIGHEST_KEY)) && note->key >= LOWEST_PITCH &&
           note->key <= HIGHEST_PITCH;
}

/* A tied note is one note, so it has one lyric. */
static void share_lyric(struct performer *performer, const struct context *context,
                        struct music *music, struct note *held)
{
    const char *lyric = music->chord->lyric;
    if (!held->lyric)
        held->lyric = lyric;
    else if (lyric && strcmp(held->lyric, lyric) != 0)
        complain(performer, context, music,
                 "tied notes share one lyric; write all its vowels on the first, as in \"ai\"");
}

/* Starts a note for each pitch, unless a tie leads to it. In a slur, each follows the note that has
 * its place in the chord before. */
static bool sound_chord(struct performer *performer, const struct context *context,
                        struct music *music)
{
    struct timeline *timeline = performer->timeline;
    struct note note = {
        .frame = performer->cursor.frame,
        .cut = FRAME_NEVER,
        .instrument = performer->instrument,
        .lyric = music->chord->lyric,
        .part = performer->part,
        .velocity = (uint8_t)(velocity_now(performer, &context->dynamic) + 0.5),
    };
    const bool is_slurred = context->slur != 0 && context->slur == performer->sounding_slur;
    const size_t leading = is_slurred ? performer->sounding.count : 0;
    performer->sounding_slur = context->slur;
    performer->sounding.count = 0;
    for (uint32_t i = 0; i < music->chord->count; i++) {
        note.follows =
            i < leading ? timeline->notes.items[performer->sounding.items[i]].order + 1 : 0;
        if (!place_tone(performer, &music->chord->tones[i], context->shift, &note))
            complain(performer, context, music,
                     context->shift != 0
                         ? "transposed, this is out of the range of notes, c-1 to b9"
                         : "this is out of range: notes run from c-1 to b9, and pitches from "
                           "1hz to 100khz");
        size_t index = timeline->notes.count;
        if (ties_take(&performer->ties, performer->cursor.position, note.key, &index))
            share_lyric(performer, context, music, &timeline->notes.items[index]);
        else if (!timeline_add_note(timeline, note))
            return false;
        if (!array_push(&performer->sounding, index))
            return false;
    }
    return true;
}

static bool play_notes(struct performer *performer, const struct context *context,
                       struct music *music)
{
    if (!sound_chord(performer, context, music))
        return false;
    break_ties(performer, context,
               "a tie must lead to the same pitch, and from a chord to each of its pitches");
    if (!pass(performer, context, music, music->length))
        return false;
    for (size_t i = 0; i < performer->sounding.count; i++) {
        struct note *note = &performer->timeline->notes.items[performer->sounding.items[i]];
        note->key_length = performer->cursor.frame - note->frame;
    }
    return true;
}

static bool play_tie(struct performer *performer, const struct context *context,
                     struct music *music)
{
    const size_t count = performer->sounding.count;
    performer->sounding.count = 0;
    if (count == 0 && !performer->cursor.bars.adrift)
        complain(performer, context, music,
                 "a tie must follow a note or a chord of its strand, as in { c ~ & e }");
    if (performer->ties.count + count > MOST_OPEN_TIES)
        return diag_error_at(performer->scope->diag, music->place,
                             "this passes the limit of %d tied pitches that wait for a note",
                             MOST_OPEN_TIES);
    for (size_t i = 0; i < count; i++) {
        const size_t note = performer->sounding.items[i];
        const struct tie tie = {note, performer->timeline->notes.items[note].key,
                                performer->cursor.position, music, performer->cursor.strand};
        if (!array_push(&performer->ties, tie))
            return false;
    }
    return true;
}

static bool is_on_beat(struct performer *performer, const struct context *context,
                       struct music *music)
{
    if (performer->cursor.clock && first_fault(performer, music)) {
        diag_at(performer->scope->diag, SEVERITY_ERROR, music->place,
                "a %s cannot follow a clock length in its part",
                music->kind == MUSIC_BAR ? "bar check" : "change of tempo or meter");
        trace_phrases(performer, context);
        diag_at(performer->scope->diag, SEVERITY_NOTE, performer->cursor.clock->place,
                "the part leaves the beat here");
    }
    return !performer->cursor.clock;
}

static void play_bar(struct performer *performer, const struct context *context,
                     struct music *music)
{
    struct cursor *cursor = &performer->cursor;
    if (cursor->clock && cursor->bars.adrift)
        return;
    if (!is_on_beat(performer, context, music))
        cursor->bars.adrift = true;
    else if (!bars_check(&performer->conductor->bars, &cursor->bars, cursor->position,
                         music->reported ? NULL : performer->scope->diag, music->place) &&
             first_fault(performer, music))
        trace_phrases(performer, context);
}

static bool play_control(struct performer *performer, struct context *context, struct music *music)
{
    const struct target *target = music->target;
    const struct cursor *cursor = &performer->cursor;
    if (target->control == CONTROL_TEMPO || target->control == CONTROL_METER)
        is_on_beat(performer, context, music);
    if (music->length.clock && context->in_tuplet)
        complain(performer, context, music, "a clock length cannot stand in a tuplet");

    struct change change = {.frame = cursor->frame,
                            .part = performer->part,
                            .control = target->control,
                            .value = (float)target->value};
    struct fraction end = cursor->position;
    if (music_has_length(music)) {
        if (!end_of(performer, context, music, music->length, &end))
            return false;
        change.length = max_i64(tempo_frame(&performer->conductor->tempo, end) - cursor->frame, 0);
    }
    if (target->control == CONTROL_VELOCITY)
        context->dynamic =
            (struct dynamic){velocity_now(performer, &context->dynamic), target->value,
                             fraction_value(cursor->position), fraction_value(end)};
    return timeline_add_change(performer->timeline, change);
}

static bool play_block(struct performer *performer, const struct context *outer,
                       struct music *music);

static bool play_item(struct performer *performer, struct context *context, struct music *music)
{
    switch ((enum music_kind)music->kind) {
    case MUSIC_NOTES:
        return play_notes(performer, context, music);
    case MUSIC_REST:
        break_ties(performer, context, "a tie must lead to a note, not to a rest");
        return pass(performer, context, music, music->length);
    case MUSIC_TIE:
        return play_tie(performer, context, music);
    case MUSIC_BAR:
        play_bar(performer, context, music);
        break;
    case MUSIC_DYNAMIC:
        context->dynamic = (struct dynamic){music->target->value, music->target->value, 0, 0};
        break;
    case MUSIC_CONTROL:
        return play_control(performer, context, music);
    case MUSIC_BLOCK:
        return play_block(performer, context, music);
    case MUSIC_FAULT:
        performer->cursor.bars.adrift = true;
        performer->sounding.count = 0;
        performer->ties.count = 0;
        break;
    }
    return true;
}

static bool play_strand(struct performer *performer, struct context *context, struct music *music)
{
    for (; music; music = music->next)
        if (performer->scope->faults >= MOST_FAULTS || !play_item(performer, context, music))
            return false;
    return true;
}

/* Leaves `context` as the music does if there is one strand, and else as it was. */
static bool play_strands(struct performer *performer, struct context *context)
{
    const struct strand *strand = context->block->strands;
    if (!strand->next)
        return play_strand(performer, context, strand->music);

    const struct cursor start = performer->cursor;
    struct cursor longest = start;
    const struct music *clock = start.clock;
    bool adrift = false;
    for (; strand; strand = strand->next) {
        struct context own = *context;
        own.in_strands = true;
        performer->cursor = start;
        performer->cursor.strand = ++performer->strand_count;
        if (!play_strand(performer, &own, strand->music))
            return false;
        performer->sounding.count = 0;
        clock = clock ? clock : performer->cursor.clock;
        adrift |= performer->cursor.bars.adrift;
        if (fraction_compare(performer->cursor.position, longest.position) > 0)
            longest = performer->cursor;
    }
    performer->cursor = longest;
    performer->cursor.clock = clock;
    performer->cursor.bars.adrift = adrift;
    performer->cursor.strand = start.strand;
    return true;
}

static bool play_block(struct performer *performer, const struct context *outer,
                       struct music *music)
{
    const struct block *block = music->block;
    if (block->whole.steps == 0)
        return pass(performer, outer, music, (struct length){block->whole.length, false});

    struct context context = *outer;
    context.outer = outer;
    context.block = block;
    context.shift += block->shift;
    if (block->is_slur && context.slur == 0)
        context.slur = ++performer->slur_count;
    if (music_has_length(music)) {
        struct fraction end;
        if (!end_of(performer, outer, music, music->length, &end))
            return false;
        if (music->length.clock && !performer->cursor.clock)
            performer->cursor.clock = music;
        context.in_tuplet = true;
        context.scale =
            fraction_divide(fraction_subtract(end, performer->cursor.position), block->once.length);
    }
    for (int64_t time = 0; time < block->times; time++) {
        context.dynamic = outer->dynamic;
        if (!play_strands(performer, &context))
            return false;
    }
    return true;
}

void performer_start(struct performer *performer)
{
    const double velocity = control_default(CONTROL_VELOCITY);
    performer->cursor = (struct cursor){.position = {0, 1}, .bars = BAR_COUNT_AT_START};
    performer->dynamic = (struct dynamic){velocity, velocity, 0, 0};
}

bool performer_play(struct performer *performer, const struct block *block)
{
    struct context context = {.block = block, .scale = {1, 1}, .dynamic = performer->dynamic};
    const bool ok = play_strands(performer, &context);
    performer->dynamic = context.dynamic;
    return ok;
}

void performer_finish(struct performer *performer, bool report)
{
    if (report)
        break_ties(performer, NULL, "no note of the same pitch follows this tie");
    array_free(&performer->ties);
    array_free(&performer->sounding);
}
