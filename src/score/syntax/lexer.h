/* Cutting score text into tokens. */
#ifndef NEIRO_SCORE_SYNTAX_LEXER_H
#define NEIRO_SCORE_SYNTAX_LEXER_H

#include "base/fraction.h"
#include "base/names.h"
#include "engine/setting.h"

enum token_kind {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_DOTS,   /* one or more; its length says how many */
    TOKEN_SYMBOL, /* any other single character */
    TOKEN_FAULT,  /* something that has been reported, or no memory */
};

struct token {
    enum token_kind kind;
    struct place place;
    bool spaced; /* it does not touch the token before */
    bool starts_line;
    uint32_t symbol;
    const char *text; /* a word in lower case, or a string without its quotes; in the arena */

    /* A number, in seconds, hertz, semitones or as a ratio. */
    double number;
    enum unit unit;
    struct fraction exact; /* invalid for decibels, or for too many digits */
};

struct lexer {
    const struct source *source;
    const char *at;
    struct arena *arena;
    struct diag *diag;
    struct names words; /* so that each is stored once */
    bool after_operand;
};

struct lexer lexer_start(const struct source *source, struct arena *arena, struct diag *diag);
struct token lexer_next(struct lexer *lexer);

#endif
