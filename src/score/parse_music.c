/* Music: notes, rests, chords and dynamics. */
#include <string.h>

#include "base/array.h"
#include "dsp/maths.h"
#include "score/parser.h"
#include "score/pitch.h"

static bool parse_length(struct parser *parser, struct length *length)
{
    if (!parser_accept(parser, ':'))
        return true;
    const struct token *token = &parser->token;
    if (token->kind != TOKEN_NUMBER || token->number <= 0 || !fraction_is_valid(token->exact) ||
        (token->unit != UNIT_NONE && token->unit != UNIT_SECONDS))
        return parser_expected(parser, "a length such as 4, 8. or 1.5s");
    length->clock = token->unit == UNIT_SECONDS;
    length->amount = parser_advance(parser).exact;
    if (length->clock)
        return true;

    length->amount = fraction_divide(fraction_make(1, 1), length->amount);
    if (token->kind != TOKEN_DOTS || token->spaced)
        return true;
    struct fraction dot = length->amount;
    for (uint32_t i = 0; i < token->place.length; i++) {
        dot = fraction_multiply(dot, fraction_make(1, 2));
        length->amount = fraction_add(length->amount, dot);
    }
    parser_advance(parser);
    return fraction_is_valid(length->amount) ||
           diag_error_at(parser->lexer.diag, parser->previous, "too many dots to count exactly");
}

static bool parse_pitch(struct parser *parser, struct music *note, const char *expected)
{
    const struct token *token = &parser->token;
    struct pitch pitch;
    *note = (struct music){.kind = MUSIC_NOTE, .place = token->place};
    if (token->kind == TOKEN_NUMBER && token->unit == UNIT_HERTZ && token->number > 0) {
        note->is_exact = true;
        note->value = maths_hz_to_key(token->number);
    } else if (token->kind == TOKEN_WORD && pitch_parse(token->text, &pitch)) {
        note->value = pitch.semitone;
        note->octave = (int8_t)pitch.octave;
        note->has_octave = pitch.has_octave;
    } else {
        return parser_expected(parser, expected);
    }
    parser_advance(parser);
    return true;
}

static bool parse_chord(struct parser *parser, struct music *chord)
{
    chord->kind = MUSIC_CHORD;
    struct music **tail = &chord->inner;
    do {
        *tail = parser_alloc(parser, sizeof **tail);
        if (!*tail ||
            !parse_pitch(parser, *tail, chord->inner == *tail ? "a note" : "a note or ']'"))
            return false;
        tail = &(*tail)->next;
    } while (!parser_accept(parser, ']'));
    return true;
}

static bool parse_dynamic(struct parser *parser, struct music *music)
{
    static const struct {
        const char *name;
        uint8_t velocity;
    } dynamics[] = {{"ppp", 16}, {"pp", 33}, {"p", 49},   {"mp", 64},
                    {"mf", 80},  {"f", 96},  {"ff", 112}, {"fff", 127}};
    const struct token *token = &parser->token;
    music->kind = MUSIC_VELOCITY;
    if (token->kind == TOKEN_NUMBER && token->unit == UNIT_NONE && token->exact.denominator == 1)
        music->value = token->number;
    for (size_t i = 0; token->kind == TOKEN_WORD && i < COUNT_OF(dynamics); i++)
        if (strcmp(dynamics[i].name, token->text) == 0)
            music->value = dynamics[i].velocity;
    if (music->value < 1 || music->value > 127)
        return parser_expected(parser, "a dynamic from ppp to fff, or a velocity from 1 to 127");
    parser_advance(parser);
    return true;
}

static bool parse_item(struct parser *parser, struct music *music)
{
    music->place = parser->token.place;
    if (parser_accept(parser, '!'))
        return parse_dynamic(parser, music);
    if (parser->token.kind == TOKEN_WORD && strcmp(parser->token.text, "r") == 0) {
        music->kind = MUSIC_REST;
        parser_advance(parser);
    } else if (parser_accept(parser, '[') ? !parse_chord(parser, music)
                                          : !parse_pitch(parser, music, "a note, a rest or '}'")) {
        return false;
    }
    return parse_length(parser, &music->length);
}

bool parse_music_block(struct parser *parser, struct music **first)
{
    if (!parser_expect(parser, '{'))
        return false;
    for (struct music **tail = first; !parser_accept(parser, '}'); tail = &(*tail)->next) {
        *tail = parser_alloc(parser, sizeof **tail);
        if (!*tail || !parse_item(parser, *tail))
            return false;
    }
    return true;
}
