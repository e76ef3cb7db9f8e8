/* The parser: recursive descent, with one token of look-ahead. */
#ifndef NEIRO_SCORE_PARSER_H
#define NEIRO_SCORE_PARSER_H

#include "score/lexer.h"
#include "score/syntax.h"

struct parser {
    struct lexer lexer;
    struct token token;    /* the next one */
    struct place previous; /* of the one before it */
    int32_t nesting;
};

struct parser parser_start(const struct source *source, struct arena *arena, struct diag *diag);

/* Each of these reads one construct into the arena, or fails. */
bool parse_statements(struct parser *parser, struct statement **first);
struct value *parse_value(struct parser *parser);
bool parse_music_block(struct parser *parser, struct music **first);

/* Steps to the next token and returns the one passed. */
struct token parser_advance(struct parser *parser);

static inline bool parser_at(const struct parser *parser, char symbol)
{
    return parser->token.kind == TOKEN_SYMBOL && parser->token.symbol == (uint32_t)symbol;
}

/* Steps past the symbol if it is next. */
bool parser_accept(struct parser *parser, char symbol);

/* The same, but anything else is an error. */
bool parser_expect(struct parser *parser, char symbol);
bool parser_expect_name(struct parser *parser, const char *what, struct name *name);

/* Reports "expected WHAT, found ..." at the next token, and returns false. */
bool parser_expected(struct parser *parser, const char *what);

/* Goes a level deeper, within the limit. The caller lowers `nesting` again. */
bool parser_descend(struct parser *parser);

void *parser_alloc(struct parser *parser, size_t size);

#endif
