/* The statements at the top level of a score. */
#include <string.h>

#include "base/array.h"
#include "instrument/orchestra.h"
#include "score/parser.h"

static bool parse_title(struct parser *parser, struct statement *statement)
{
    if (parser->token.kind != TOKEN_STRING)
        return parser_expected(parser, "a title in quotes");
    statement->name.text = parser_advance(parser).text;
    return true;
}

static bool parse_tempo(struct parser *parser, struct statement *statement)
{
    const struct token *token = &parser->token;
    if (token->kind != TOKEN_NUMBER || token->unit != UNIT_NONE || token->number < 1 ||
        token->number > 10000)
        return parser_expected(parser, "a tempo from 1 to 10000");
    statement->number = parser_advance(parser).exact;
    return true;
}

static bool parse_let(struct parser *parser, struct statement *statement)
{
    if (!parser_expect_name(parser, "a name", &statement->name) || !parser_expect(parser, '='))
        return false;
    statement->value = parse_value(parser);
    return statement->value != NULL;
}

static bool parse_assignments(struct parser *parser, struct assignment **tail)
{
    if (!parser_expect(parser, '{'))
        return false;
    for (;;) {
        while (parser_accept(parser, ';'))
            continue;
        if (parser_accept(parser, '}'))
            return true;
        struct assignment *assignment = parser_alloc(parser, sizeof *assignment);
        if (!assignment || !parser_expect_name(parser, "a setting or '}'", &assignment->name) ||
            !parser_expect(parser, '='))
            return false;
        assignment->value = parse_value(parser);
        if (!assignment->value)
            return false;
        if (!parser->token.starts_line && !parser_at(parser, ';') && !parser_at(parser, '}'))
            return parser_expected(parser, "an operator, ';', '}' or a new line");
        *tail = assignment;
        tail = &assignment->next;
    }
}

static bool parse_layer(struct parser *parser, struct layer_syntax *layer)
{
    if (!parser_expect_name(parser, "an engine, 'use' or '}'", &layer->name))
        return false;
    layer->is_use = strcmp(layer->name.text, "use") == 0;
    if (layer->is_use && !parser_expect_name(parser, "an instrument to use", &layer->name))
        return false;
    return (layer->is_use && !parser_at(parser, '{')) ||
           parse_assignments(parser, &layer->assignments);
}

static bool parse_instrument(struct parser *parser, struct statement *statement)
{
    if (!parser_expect_name(parser, "a name for the instrument", &statement->name) ||
        !parser_expect(parser, '{'))
        return false;
    for (struct layer_syntax **tail = &statement->layers; !parser_accept(parser, '}');) {
        if (parser_accept(parser, ';'))
            continue;
        *tail = parser_alloc(parser, sizeof **tail);
        if (!*tail || !parse_layer(parser, *tail))
            return false;
        tail = &(*tail)->next;
    }
    return true;
}

static bool parse_program(struct parser *parser, struct statement *statement)
{
    const struct token *token = &parser->token;
    if (token->kind != TOKEN_NUMBER || token->unit != UNIT_NONE || token->exact.denominator != 1 ||
        token->number < 1 || token->number > PROGRAM_COUNT)
        return parser_expected(parser, "a program from 1 to 128");
    statement->number = parser_advance(parser).exact;
    return parser_expect_name(parser, "an instrument", &statement->instrument);
}

static bool parse_part(struct parser *parser, struct statement *statement)
{
    return parser_expect_name(parser, "a name for the part", &statement->name) &&
           parser_expect_name(parser, "the part's instrument", &statement->instrument) &&
           parse_music_block(parser, &statement->music);
}

static const struct {
    const char *keyword;
    enum statement_kind kind;
    bool (*parse)(struct parser *, struct statement *);
} forms[] = {
    {"title", STATEMENT_TITLE, parse_title},
    {"tempo", STATEMENT_TEMPO, parse_tempo},
    {"let", STATEMENT_LET, parse_let},
    {"instrument", STATEMENT_INSTRUMENT, parse_instrument},
    {"program", STATEMENT_PROGRAM, parse_program},
    {"kit", STATEMENT_KIT, parse_program},
    {"part", STATEMENT_PART, parse_part},
};

static bool parse_statement(struct parser *parser, struct statement *statement)
{
    struct name keyword;
    if (!parser_expect_name(parser, "a statement such as 'part' or 'instrument'", &keyword))
        return false;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (strcmp(forms[i].keyword, keyword.text) == 0) {
            statement->kind = forms[i].kind;
            const bool ok = forms[i].parse(parser, statement);
            statement->place = place_join(keyword.place, parser->previous);
            return ok;
        }
    }
    struct suggestion suggestion = {.wrong = keyword.text};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        suggestion_offer(&suggestion, forms[i].keyword);
    return diag_error_at(parser->lexer.diag, keyword.place, "unknown statement '%s'%s",
                         keyword.text, suggestion_phrase(&suggestion));
}

bool parse_statements(struct parser *parser, struct statement **first)
{
    for (struct statement **tail = first; parser->token.kind != TOKEN_END; tail = &(*tail)->next) {
        *tail = parser_alloc(parser, sizeof **tail);
        if (!*tail || !parse_statement(parser, *tail))
            return false;
    }
    return true;
}
