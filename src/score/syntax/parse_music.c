/* Blocks of music, and finding the way again after a mistake in one. */
#include <math.h>

#include "base/array.h"
#include "score/syntax/advice.h"
#include "score/syntax/drums.h"
#include "score/syntax/parser.h"

enum {
    WIDEST_TRANSPOSITION = 131
};

static bool parse_plain_block(struct parser *parser, struct music *music)
{
    music->kind = MUSIC_BLOCK;
    music->block = parse_block(parser);
    return music->block != NULL;
}

static bool parse_rest(struct parser *parser, struct music *music)
{
    music->kind = MUSIC_REST;
    return !parser_at(parser, ':') || parse_length(parser, &music->length);
}

static bool parse_repeat(struct parser *parser, struct music *music)
{
    int64_t times = 0;
    if (!parser_expect_whole(parser, "how many times to play, from 0 to the limit of 10^18", 0,
                             INT64_C(1000000000000000000), &times) ||
        !parse_plain_block(parser, music))
        return false;
    music->block->times = times;
    return true;
}

static bool parse_transpose(struct parser *parser, struct music *music)
{
    const struct token *token = &parser->token;
    if (token->kind != TOKEN_NUMBER || fabs(token->number) > WIDEST_TRANSPOSITION ||
        (token->unit != UNIT_NONE && token->unit != UNIT_SEMITONES))
        return parser_expected(parser, "a number of semitones from -131 to 131");
    const double shift = parser_advance(parser).number;
    if (!parse_plain_block(parser, music))
        return false;
    music->block->shift = shift;
    return true;
}

static bool parse_tuplet(struct parser *parser, struct music *music)
{
    if (!parser_at(parser, ':'))
        return parser_expected(parser, "the length of the whole tuplet, as in tuplet :4 { c d e }");
    return parse_length(parser, &music->length) && parse_plain_block(parser, music);
}

static bool parse_slur(struct parser *parser, struct music *music)
{
    if (!parse_plain_block(parser, music))
        return false;
    music->block->is_slur = true;
    return true;
}

static bool parse_play(struct parser *parser, struct music *music)
{
    music->kind = MUSIC_BLOCK;
    music->block = parser_alloc(parser, sizeof *music->block);
    if (!music->block)
        return false;
    music->block->times = 1;
    return parser_expect_name(parser, "the name of a phrase", &music->block->phrase);
}

static const struct keyword {
    const char *keyword;
    bool (*parse)(struct parser *, struct music *);
} forms[] = {
    {"r", parse_rest},        {"set", parse_set},
    {"ramp", parse_ramp},     {"play", parse_play},
    {"slur", parse_slur},     {"repeat", parse_repeat},
    {"tuplet", parse_tuplet}, {"transpose", parse_transpose},
};

static const struct keyword *next_form(const struct parser *parser)
{
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (parser_at_word(parser, forms[i].keyword))
            return &forms[i];
    return NULL;
}

static bool refuse_item(struct parser *parser)
{
    const struct token *token = &parser->token;
    const char *advice = advice_in_music(token);
    struct suggestion suggestion = {.wrong = token->text};
    enum control control;
    if (*advice == '\0' && token->kind == TOKEN_WORD) {
        for (size_t i = 0; i < COUNT_OF(forms); i++)
            suggestion_offer(&suggestion, forms[i].keyword);
        drums_suggest(&suggestion);
        advice = suggestion_phrase(&suggestion);
        if (control_find(token->text, &control))
            advice = "; a control is changed by 'set' or 'ramp'";
        else if (*advice == '\0')
            advice = "; a phrase is played by 'play NAME'";
    }
    return parser_expected_advising(parser, "a note, a rest or '}'", advice);
}

static bool parse_item(struct parser *parser, struct music *music)
{
    if (parser_at(parser, '[') || parser_at_tone(parser))
        return parse_notes(parser, music);
    if (parser_at(parser, '|') || parser_at(parser, '~')) {
        music->kind = parser_advance(parser).symbol == '|' ? MUSIC_BAR : MUSIC_TIE;
        return true;
    }
    if (parser_accept(parser, '!'))
        return parse_dynamic(parser, music);
    if (parser_at(parser, '{'))
        return parse_plain_block(parser, music);
    const struct keyword *form = next_form(parser);
    if (!form)
        return refuse_item(parser);
    parser_advance(parser);
    return form->parse(parser, music);
}

/* Whether the text has evidently gone on to something else without closing the block. */
static bool at_loose_end(const struct parser *parser)
{
    return parser->token.kind == TOKEN_END || parser_at_word(parser, "part") ||
           parser_at_word(parser, "phrase") || parser_at_word(parser, "instrument") ||
           parser_at_word(parser, "let");
}

static bool at_landmark(const struct parser *parser)
{
    return at_loose_end(parser) || parser_at(parser, '{') || parser_at(parser, '}') ||
           parser_at(parser, '|') || parser_at(parser, '&');
}

/* Skips what is left of the faulty item that began with `first`. */
static void recover(struct parser *parser, const struct token *first)
{
    const uint32_t closing = first->symbol == '[' ? ']' : first->symbol == '<' ? '>' : 0;
    enum control control;
    const bool is_alone = parser->token.place.offset == first->place.offset &&
                          !(first->kind == TOKEN_WORD && control_find(first->text, &control));
    if (parser->token.place.offset == first->place.offset)
        parser_advance(parser);
    while (closing && !at_landmark(parser) && !parser->token.starts_line &&
           parser_advance(parser).symbol != closing)
        continue;
    for (; !at_landmark(parser) && !parser->token.starts_line; parser_advance(parser)) {
        const bool starts_item = parser_at_tone(parser) || next_form(parser) ||
                                 parser_at(parser, '[') || parser_at(parser, '!') ||
                                 parser_at(parser, '<');
        if (parser->token.spaced && (starts_item || (is_alone && parser->token.kind == TOKEN_WORD)))
            break;
    }
}

/* Fails only if there is no going on. */
static struct music *parse_item_or_fault(struct parser *parser)
{
    const struct token first = parser->token;
    struct music *music = parser_alloc(parser, sizeof *music);
    if (!music)
        return NULL;
    if (!parse_item(parser, music)) {
        if (at_loose_end(parser) || !parser_tolerate(parser))
            return NULL;
        recover(parser, &first);
        *music = (struct music){.kind = MUSIC_FAULT};
    }
    music->place = place_join(first.place, parser->previous);
    return music;
}

static bool parse_strand(struct parser *parser, struct place opening, struct music **tail)
{
    for (; !parser_at(parser, '}') && !parser_at(parser, '&'); tail = &(*tail)->next) {
        if (at_loose_end(parser)) {
            parser_expected(parser, "'}'");
            diag_at(parser->lexer.diag, SEVERITY_NOTE, opening, "to close this '{'");
            return false;
        }
        *tail = parse_item_or_fault(parser);
        if (!*tail)
            return false;
    }
    return true;
}

struct block *parse_block(struct parser *parser)
{
    const struct place opening = parser->token.place;
    struct block *block = parser_alloc(parser, sizeof *block);
    if (!block || (parser_at(parser, '{') && !parser_descend(parser)) ||
        !parser_expect(parser, '{'))
        return NULL;
    block->times = 1;
    struct strand **tail = &block->strands;
    do {
        *tail = parser_alloc(parser, sizeof **tail);
        if (!*tail || !parse_strand(parser, opening, &(*tail)->music))
            return NULL;
        tail = &(*tail)->next;
    } while (parser_advance(parser).symbol == '&');
    parser->nesting--;
    return block;
}
