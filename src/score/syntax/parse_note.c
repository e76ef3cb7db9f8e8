/* Notes, chords and their lengths. */
#include "base/array.h"
#include "dsp/maths.h"
#include "score/syntax/advice.h"
#include "score/syntax/drums.h"
#include "score/syntax/parser.h"
#include "score/syntax/pitch.h"

static bool parse_dots(struct parser *parser, struct fraction *length)
{
    if (parser->token.kind != TOKEN_DOTS || parser->token.spaced)
        return true;
    const struct place dots = parser_advance(parser).place;
    struct fraction dot = *length;
    for (uint32_t i = 0; i < dots.length && fraction_is_valid(*length); i++) {
        dot = fraction_multiply(dot, (struct fraction){1, 2});
        *length = fraction_add(*length, dot);
    }
    return fraction_is_valid(*length) ||
           diag_error_at(parser->lexer.diag, dots,
                         "these dots pass the limit of what can be counted exactly");
}

bool parse_length(struct parser *parser, struct length *length)
{
    const char *const what = "a length such as 4, 8. or 1.5s";
    if (!parser_accept(parser, ':'))
        return parser_expected(parser, "':' and a length");
    const struct token *token = &parser->token;
    if (token->kind != TOKEN_NUMBER || token->number <= 0 ||
        (token->unit != UNIT_NONE && token->unit != UNIT_SECONDS))
        return parser_expected(parser, what);
    if (!fraction_is_valid(token->exact))
        return diag_error_at(parser->lexer.diag, token->place,
                             "this length passes the limit of what can be counted exactly");
    length->clock = token->unit == UNIT_SECONDS;
    if (length->clock) {
        length->amount = parser_advance(parser).exact;
        return true;
    }
    /* :0.5 is a breve, but :1.5 is far more likely a time that lacks its unit. */
    if (token->exact.denominator != 1 && token->exact.numerator != 1)
        return parser_expected_advising(parser, what, "; a time needs its unit, s or ms");
    length->amount = (struct fraction){token->exact.denominator, token->exact.numerator};
    parser_advance(parser);
    return parse_dots(parser, &length->amount);
}

static bool read_tone(const struct token *token, struct tone *tone)
{
    struct pitch pitch;
    if (token->kind == TOKEN_NUMBER && token->unit == UNIT_HERTZ && token->number > 0) {
        *tone = (struct tone){maths_hz_to_key(token->number), .spelling = SPELLING_HERTZ};
        return true;
    }
    if (token->kind != TOKEN_WORD)
        return false;
    if (!pitch_parse(token->text, &pitch)) {
        *tone = (struct tone){.key = (int16_t)drums_find(token->text), .spelling = SPELLING_DRUM};
        return tone->key != 0;
    }
    *tone = (struct tone){
        .key = (int16_t)pitch_key(pitch.semitone, pitch.has_octave ? pitch.octave : -1),
        .octave = (int8_t)pitch.octave,
        .spelling = pitch.has_octave ? SPELLING_OCTAVE : SPELLING_LETTER,
    };
    return true;
}

bool parser_at_tone(const struct parser *parser)
{
    struct tone tone;
    return read_tone(&parser->token, &tone);
}

static bool parse_cents(struct parser *parser, struct tone *tone)
{
    const struct token *token = &parser->token;
    if (token->spaced || !(parser_at(parser, '+') || parser_at(parser, '-')))
        return true;
    const struct token sign = parser_advance(parser);
    if (token->kind != TOKEN_NUMBER || token->spaced)
        return diag_error_at(parser->lexer.diag, sign.place,
                             "expected cents after this sign, as in a4+14c%s",
                             advice_in_music(&sign));
    if (token->unit != UNIT_SEMITONES)
        return parser_expected(parser, "cents with their unit, as in a4+14c");
    if (tone->spelling == SPELLING_LETTER)
        return diag_error_at(parser->lexer.diag, sign.place,
                             "a detuned note needs its octave, as in a4+14c");
    tone->detune += (sign.symbol == '-' ? -1 : 1) * parser_advance(parser).number;
    return true;
}

static bool parse_tone(struct parser *parser, struct tone *tone, const char *what)
{
    if (!read_tone(&parser->token, tone))
        return parser_expected_advising(parser, what, advice_in_music(&parser->token));
    parser_advance(parser);
    return parse_cents(parser, tone);
}

static struct chord *new_chord(struct parser *parser, const struct tone *tones, size_t count)
{
    struct chord *chord = parser_alloc(parser, sizeof *chord + count * sizeof *tones);
    if (chord) {
        chord->count = (uint32_t)count;
        memcpy(chord->tones, tones, count * sizeof *tones);
    }
    return chord;
}

static struct chord *parse_chord(struct parser *parser)
{
    struct tone tone;
    if (!parser_accept(parser, '['))
        return parse_tone(parser, &tone, "a note") ? new_chord(parser, &tone, 1) : NULL;

    ARRAY(struct tone) tones = {0};
    bool ok = true;
    do {
        ok = parse_tone(parser, &tone, tones.count ? "a note or ']'" : "a note") &&
             array_push(&tones, tone);
        if (ok && parser_at(parser, ':'))
            ok = parser_expected_advising(parser, "a note or ']'",
                                          "; a chord has one length, as in [c e g]:2");
    } while (ok && !parser_accept(parser, ']'));
    struct chord *chord = ok ? new_chord(parser, tones.items, tones.count) : NULL;
    array_free(&tones);
    return chord;
}

bool parse_notes(struct parser *parser, struct music *music)
{
    music->kind = MUSIC_NOTES;
    music->chord = parse_chord(parser);
    if (!music->chord || (parser_at(parser, ':') && !parse_length(parser, &music->length)))
        return false;
    if (parser->token.kind == TOKEN_STRING)
        music->chord->lyric = parser_advance(parser).text;
    return true;
}
