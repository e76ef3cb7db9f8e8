/* Walking through music, in exact time. */
#include "score/perform.h"

#include <math.h>

#include "score/pitch.h"

struct player {
    uint32_t part;
    const struct instrument *instrument;
    struct fraction seconds;
    int8_t octave;
    struct length length;
    uint8_t velocity;
};

struct performance {
    struct scope *scope;
    struct timeline *timeline;
    struct fraction whole_note; /* in seconds */
    struct names players;
};

static int64_t frame_of(const struct performance *performance, struct fraction seconds)
{
    const wide_int twice = (wide_int)2 * seconds.numerator * performance->timeline->workshop->rate;
    const wide_int frame = (twice / seconds.denominator + 1) / 2;
    return frame < FRAME_NEVER ? (int64_t)frame : FRAME_NEVER;
}

static bool play_note(struct performance *performance, struct player *player,
                      const struct music *music, int64_t frame, int64_t end)
{
    if (music->has_octave)
        player->octave = music->octave;
    const double key = music->value + (music->is_exact ? 0 : pitch_key(0, player->octave));
    const struct note note = {
        .frame = frame,
        .key_length = end - frame,
        .cut = FRAME_NEVER,
        .instrument = player->instrument,
        .key = key,
        .part = player->part,
        .played_key = (uint8_t)maths_clamp(round(key), 0, UINT8_MAX),
        .velocity = player->velocity,
    };
    return timeline_add_note(performance->timeline, note);
}

static bool play(struct performance *performance, struct player *player, const struct music *music)
{
    if (music->kind == MUSIC_VELOCITY) {
        player->velocity = (uint8_t)music->value;
        return true;
    }
    if (fraction_is_valid(music->length.amount))
        player->length = music->length;
    const struct length length = player->length;
    const int64_t frame = frame_of(performance, player->seconds);
    player->seconds = fraction_add(
        player->seconds,
        length.clock ? length.amount : fraction_multiply(length.amount, performance->whole_note));
    if (!fraction_is_valid(player->seconds))
        return diag_error_at(performance->scope->diag, music->place,
                             "the time here passes the limit of what can be counted exactly");

    const int64_t end = frame_of(performance, player->seconds);
    performance->timeline->end = max_i64(performance->timeline->end, end);
    for (const struct music *note = music->inner; note; note = note->next)
        if (!play_note(performance, player, note, frame, end))
            return false;
    return music->kind != MUSIC_NOTE || play_note(performance, player, music, frame, end);
}

static bool play_part(struct performance *performance, const struct statement *statement)
{
    struct arena *arena = performance->scope->arena;
    struct player *player = names_get(&performance->players, statement->name.text);
    if (!player) {
        const struct player fresh = {
            .part = (uint32_t)performance->timeline->parts.count,
            .seconds = {0, 1},
            .octave = 4,
            .length = {{1, 4}, false},
            .velocity = (uint8_t)control_default(CONTROL_VELOCITY),
        };
        player = arena_copy(arena, &fresh, 1, sizeof fresh);
        if (!player || !names_set(&performance->players, arena, statement->name.text, player) ||
            !timeline_add_part(performance->timeline, statement->name.text))
            return false;
    }
    player->instrument = scope_instrument(performance->scope, statement->instrument, NULL);
    for (const struct music *music = statement->music; player->instrument && music;
         music = music->next)
        if (!play(performance, player, music))
            return false;
    return player->instrument != NULL;
}

bool perform_score(struct scope *scope, const struct statement *statements,
                   struct timeline *timeline)
{
    struct performance performance = {scope, timeline, .whole_note = {2, 1}};
    for (const struct statement *statement = statements; statement; statement = statement->next) {
        if (statement->kind == STATEMENT_TITLE)
            timeline->title = statement->name.text;
        else if (statement->kind == STATEMENT_TEMPO)
            performance.whole_note = fraction_divide(fraction_make(240, 1), statement->number);
    }
    for (const struct statement *statement = statements; statement; statement = statement->next)
        if (statement->kind == STATEMENT_PART && !play_part(&performance, statement))
            return false;
    return timeline->parts.count > 0 ||
           diag_error(scope->diag, timeline->name,
                      "there is nothing to play: the score has no part");
}
