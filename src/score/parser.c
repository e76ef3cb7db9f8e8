/* What all parts of the parser do with tokens. */
#include "score/parser.h"

#include "base/limits.h"

enum {
    LONGEST_QUOTE = 40
};

struct parser parser_start(const struct source *source, struct arena *arena, struct diag *diag)
{
    struct parser parser = {.lexer = lexer_start(source, arena, diag)};
    parser.token = lexer_next(&parser.lexer);
    parser.previous = (struct place){source, 0, 0};
    return parser;
}

struct token parser_advance(struct parser *parser)
{
    const struct token passed = parser->token;
    parser->previous = passed.place;
    parser->token = lexer_next(&parser->lexer);
    return passed;
}

bool parser_accept(struct parser *parser, char symbol)
{
    if (!parser_at(parser, symbol))
        return false;
    parser_advance(parser);
    return true;
}

bool parser_expected(struct parser *parser, const char *what)
{
    const struct place place = parser->token.place;
    struct diag *diag = parser->lexer.diag;
    if (parser->token.kind == TOKEN_FAULT)
        return false;
    if (parser->token.kind == TOKEN_END) {
        const struct place end = {place.source, parser->previous.offset + parser->previous.length,
                                  0};
        return diag_error_at(diag, end, "expected %s, found the end of the file", what);
    }
    return diag_error_at(diag, place, "expected %s, found '%.*s'", what,
                         place.length < LONGEST_QUOTE ? (int)place.length : LONGEST_QUOTE,
                         place.source->text + place.offset);
}

bool parser_expect(struct parser *parser, char symbol)
{
    return parser_accept(parser, symbol) ||
           parser_expected(parser, (const char[]){'\'', symbol, '\'', '\0'});
}

bool parser_expect_name(struct parser *parser, const char *what, struct name *name)
{
    if (parser->token.kind != TOKEN_WORD)
        return parser_expected(parser, what);
    *name = (struct name){parser->token.text, parser->token.place};
    parser_advance(parser);
    return true;
}

bool parser_descend(struct parser *parser)
{
    return ++parser->nesting <= LIMIT_NESTING ||
           diag_error_at(parser->lexer.diag, parser->token.place,
                         "this nests deeper than the limit of %d", LIMIT_NESTING);
}

void *parser_alloc(struct parser *parser, size_t size)
{
    return arena_alloc(parser->lexer.arena, 1, size);
}
