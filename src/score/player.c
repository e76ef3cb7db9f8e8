/* Walking through music, in exact time. */
#include "score/player.h"

#include <string.h>

#include "score/measure.h"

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
    bool in_tuplet;
    bool in_strands;
    struct dynamic dynamic;
};

/* Whether a mistake here is news. */
static bool first_fault(struct player *player, struct music *music)
{
    const bool is_first = !music->reported;
    music->reported = true;
    player->scope->faults += is_first;
    return is_first;
}

static void trace_phrases(const struct player *player, const struct context *context)
{
    for (; context; context = context->outer)
        if (context->block->phrase.text)
            diag_at(player->scope->diag, SEVERITY_NOTE, context->block->phrase.place,
                    "in the phrase '%s', played here", context->block->phrase.text);
}

static void complain(struct player *player, const struct context *context, struct music *music,
                     const char *message)
{
    if (!first_fault(player, music))
        return;
    diag_at(player->scope->diag, SEVERITY_ERROR, music->place, "%s", message);
    trace_phrases(player, context);
}

/* Where `length` ends if it starts now. False, with a report, if that cannot be counted. */
static bool end_of(const struct player *player, const struct context *context,
                   const struct music *music, struct length length, struct fraction *end)
{
    if (context->in_tuplet && !length.clock)
        length.amount = fraction_multiply(length.amount, context->scale);
    *end = tempo_advance(&player->conductor->tempo, player->cursor.position, length);
    if (fraction_is_valid(*end))
        return true;
    measure_refuse_time(player->scope->diag, music->place);
    trace_phrases(player, context);
    return false;
}

static bool move_to(struct player *player, struct fraction position)
{
    player->cursor.position = position;
    player->cursor.frame =
        max_i64(player->cursor.frame, tempo_frame(&player->conductor->tempo, position));
    if (player->cursor.frame <= player->timeline->end)
        return true;
    player->timeline->end = player->cursor.frame;
    return timeline_check_length(player->timeline, player->cursor.frame);
}

static bool pass(struct player *player, const struct context *context, const struct music *music,
                 struct length length)
{
    struct fraction end;
    player->cursor.bars.adrift |= music->guessed;
    if (music->kind != MUSIC_NOTES && length.amount.numerator != 0)
        player->sounding.count = 0;
    if (length.clock && !player->cursor.clock)
        player->cursor.clock = music;
    return end_of(player, context, music, length, &end) && move_to(player, end);
}

static double velocity_now(const struct player *player, const struct dynamic *dynamic)
{
    if (dynamic->from == dynamic->to)
        return dynamic->to;
    const double now = fraction_value(player->cursor.position);
    if (now >= dynamic->end)
        return dynamic->to;
    const double along = (now - dynamic->start) / (dynamic->end - dynamic->start);
    return dynamic->from + along * (dynamic->to - dynamic->from);
}

/* Reports the ties that should have been taken up by now: the strand's own, and outside strands
 * all. Without a `context` the part has ended. */
static void break_ties(struct player *player, const struct context *context, const char *message)
{
    tie_list *ties = &player->ties;
    size_t kept = 0;
    for (size_t i = 0; i < ties->count; i++) {
        if (context && context->in_strands && ties->items[i].strand != player->cursor.strand)
            ties->items[kept++] = ties->items[i];
        else
            complain(player, context, ties->items[i].mark, message);
    }
    ties->count = kept;
}

/* False if it is out of range. A kit's keys choose drums, so no tuning moves them. */
static bool place_tone(const struct player *player, const struct tone *tone, double shift,
                       struct note *note)
{
    const int32_t steps = (int32_t)shift;
    const int32_t key = tone->key + steps;
    const double detune = tone->detune + (shift - steps);
    const bool is_exact = tone->spelling == SPELLING_HERTZ;
    const bool is_drum = player->instrument && player->instrument->is_kit;
    note->key =
        detune + (is_exact || is_drum ? key : tuning_pitch(&player->conductor->tuning, key));
    note->played_key = (uint8_t)(maths_clamp(key + detune, 0, HIGHEST_KEY) + 0.5);
    return (is_exact || (key >= 0 && key <= HIGHEST_KEY)) && note->key >= LOWEST_PITCH &&
           note->key <= HIGHEST_PITCH;
}

/* A tied note is one note, so it has one lyric. */
static void share_lyric(struct player *player, const struct context *context, struct music *music,
                        struct note *held)
{
    const char *lyric = music->chord->lyric;
    if (!held->lyric)
        held->lyric = lyric;
    else if (lyric && strcmp(held->lyric, lyric) != 0)
        complain(player, context, music,
                 "tied notes share one lyric; write all its vowels on the first, as in \"ai\"");
}

/* Starts a note for each pitch, unless a tie leads to it. */
static bool sound_chord(struct player *player, const struct context *context, struct music *music)
{
    struct timeline *timeline = player->timeline;
    struct note note = {
        .frame = player->cursor.frame,
        .cut = FRAME_NEVER,
        .instrument = player->instrument,
        .lyric = music->chord->lyric,
        .part = player->part,
        .velocity = (uint8_t)(velocity_now(player, &context->dynamic) + 0.5),
    };
    player->sounding.count = 0;
    for (uint32_t i = 0; i < music->chord->count; i++) {
        if (!place_tone(player, &music->chord->tones[i], context->shift, &note))
            complain(player, context, music,
                     context->shift != 0
                         ? "transposed, this is out of the range of notes, c-1 to b9"
                         : "this is out of range: notes run from c-1 to b9, and pitches from "
                           "1hz to 100khz");
        size_t index = timeline->notes.count;
        if (ties_take(&player->ties, player->cursor.position, note.key, &index))
            share_lyric(player, context, music, &timeline->notes.items[index]);
        else if (!timeline_add_note(timeline, note))
            return false;
        if (!array_push(&player->sounding, index))
            return false;
    }
    return true;
}

static bool play_notes(struct player *player, const struct context *context, struct music *music)
{
    if (!sound_chord(player, context, music))
        return false;
    break_ties(player, context,
               "a tie must lead to the same pitch, and from a chord to each of its pitches");
    if (!pass(player, context, music, music->length))
        return false;
    for (size_t i = 0; i < player->sounding.count; i++) {
        struct note *note = &player->timeline->notes.items[player->sounding.items[i]];
        note->key_length = player->cursor.frame - note->frame;
    }
    return true;
}

static bool play_tie(struct player *player, const struct context *context, struct music *music)
{
    const size_t count = player->sounding.count;
    player->sounding.count = 0;
    if (count == 0 && !player->cursor.bars.adrift)
        complain(player, context, music,
                 "a tie must follow a note or a chord of its strand, as in { c ~ & e }");
    if (player->ties.count + count > MOST_OPEN_TIES)
        return diag_error_at(player->scope->diag, music->place,
                             "this passes the limit of %d tied pitches that wait for a note",
                             MOST_OPEN_TIES);
    for (size_t i = 0; i < count; i++) {
        const size_t note = player->sounding.items[i];
        const struct tie tie = {note, player->timeline->notes.items[note].key,
                                player->cursor.position, music, player->cursor.strand};
        if (!array_push(&player->ties, tie))
            return false;
    }
    return true;
}

static bool is_on_beat(struct player *player, const struct context *context, struct music *music)
{
    if (player->cursor.clock && first_fault(player, music)) {
        diag_at(player->scope->diag, SEVERITY_ERROR, music->place,
                "a %s cannot follow a clock length in its part",
                music->kind == MUSIC_BAR ? "bar check" : "change of tempo or meter");
        trace_phrases(player, context);
        diag_at(player->scope->diag, SEVERITY_NOTE, player->cursor.clock->place,
                "the part leaves the beat here");
    }
    return !player->cursor.clock;
}

static void play_bar(struct player *player, const struct context *context, struct music *music)
{
    struct cursor *cursor = &player->cursor;
    if (cursor->clock && cursor->bars.adrift)
        return;
    if (!is_on_beat(player, context, music))
        cursor->bars.adrift = true;
    else if (!bars_check(&player->conductor->bars, &cursor->bars, cursor->position,
                         music->reported ? NULL : player->scope->diag, music->place) &&
             first_fault(player, music))
        trace_phrases(player, context);
}

static bool play_control(struct player *player, struct context *context, struct music *music)
{
    const struct target *target = music->target;
    const struct cursor *cursor = &player->cursor;
    if (target->control == CONTROL_TEMPO || target->control == CONTROL_METER)
        is_on_beat(player, context, music);
    if (music->length.clock && context->in_tuplet)
        complain(player, context, music, "a clock length cannot stand in a tuplet");

    struct change change = {.frame = cursor->frame,
                            .part = player->part,
                            .control = target->control,
                            .value = (float)target->value};
    struct fraction end = cursor->position;
    if (music_has_length(music)) {
        if (!end_of(player, context, music, music->length, &end))
            return false;
        change.length = max_i64(tempo_frame(&player->conductor->tempo, end) - cursor->frame, 0);
    }
    if (target->control == CONTROL_VELOCITY)
        context->dynamic = (struct dynamic){velocity_now(player, &context->dynamic), target->value,
                                            fraction_value(cursor->position), fraction_value(end)};
    return timeline_add_change(player->timeline, change);
}

static bool play_block(struct player *player, const struct context *outer, struct music *music);

static bool play_item(struct player *player, struct context *context, struct music *music)
{
    switch ((enum music_kind)music->kind) {
    case MUSIC_NOTES:
        return play_notes(player, context, music);
    case MUSIC_REST:
        break_ties(player, context, "a tie must lead to a note, not to a rest");
        return pass(player, context, music, music->length);
    case MUSIC_TIE:
        return play_tie(player, context, music);
    case MUSIC_BAR:
        play_bar(player, context, music);
        break;
    case MUSIC_DYNAMIC:
        context->dynamic = (struct dynamic){music->target->value, music->target->value, 0, 0};
        break;
    case MUSIC_CONTROL:
        return play_control(player, context, music);
    case MUSIC_BLOCK:
        return play_block(player, context, music);
    case MUSIC_FAULT:
        player->cursor.bars.adrift = true;
        player->sounding.count = 0;
        player->ties.count = 0;
        break;
    }
    return true;
}

static bool play_strand(struct player *player, struct context *context, struct music *music)
{
    for (; music; music = music->next)
        if (player->scope->faults >= MOST_FAULTS || !play_item(player, context, music))
            return false;
    return true;
}

/* Leaves `context` as the music does if there is one strand, and else as it was. */
static bool play_strands(struct player *player, struct context *context)
{
    const struct strand *strand = context->block->strands;
    if (!strand->next)
        return play_strand(player, context, strand->music);

    const struct cursor start = player->cursor;
    struct cursor longest = start;
    const struct music *clock = start.clock;
    bool adrift = false;
    for (; strand; strand = strand->next) {
        struct context own = *context;
        own.in_strands = true;
        player->cursor = start;
        player->cursor.strand = ++player->strand_count;
        if (!play_strand(player, &own, strand->music))
            return false;
        player->sounding.count = 0;
        clock = clock ? clock : player->cursor.clock;
        adrift |= player->cursor.bars.adrift;
        if (fraction_compare(player->cursor.position, longest.position) > 0)
            longest = player->cursor;
    }
    player->cursor = longest;
    player->cursor.clock = clock;
    player->cursor.bars.adrift = adrift;
    player->cursor.strand = start.strand;
    return true;
}

static bool play_block(struct player *player, const struct context *outer, struct music *music)
{
    const struct block *block = music->block;
    if (block->whole.steps == 0)
        return pass(player, outer, music, (struct length){block->whole.length, false});

    struct context context = *outer;
    context.outer = outer;
    context.block = block;
    context.shift += block->shift;
    if (music_has_length(music)) {
        struct fraction end;
        if (!end_of(player, outer, music, music->length, &end))
            return false;
        if (music->length.clock && !player->cursor.clock)
            player->cursor.clock = music;
        context.in_tuplet = true;
        context.scale =
            fraction_divide(fraction_subtract(end, player->cursor.position), block->once.length);
    }
    for (int64_t time = 0; time < block->times; time++) {
        context.dynamic = outer->dynamic;
        if (!play_strands(player, &context))
            return false;
    }
    return true;
}

void player_start(struct player *player)
{
    const double velocity = control_default(CONTROL_VELOCITY);
    player->cursor = (struct cursor){.position = {0, 1}, .bars = BAR_COUNT_AT_START};
    player->dynamic = (struct dynamic){velocity, velocity, 0, 0};
}

bool player_play(struct player *player, const struct block *block)
{
    struct context context = {.block = block, .scale = {1, 1}, .dynamic = player->dynamic};
    const bool ok = play_strands(player, &context);
    player->dynamic = context.dynamic;
    return ok;
}

void player_finish(struct player *player, bool report)
{
    if (report)
        break_ties(player, NULL, "no note of the same pitch follows this tie");
    array_free(&player->ties);
    array_free(&player->sounding);
}
