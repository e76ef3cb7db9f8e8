/* Text as editors save it, turned into UTF-8, and UTF-8 made safe to show. */
#ifndef NEIRO_BASE_TEXT_H
#define NEIRO_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "base/arena.h"

enum {
    TEXT_INVALID = 0x110000
}; /* one past the last code point */

static inline bool text_is_continuation(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

/* The length of the longest start of a text that has at most `most` bytes and splits no character.
 */
size_t text_cut(const char *text, size_t most);

/* Reads the character at *text, before `end`, and steps past it. A byte that starts no valid
 * UTF-8 sequence gives TEXT_INVALID. */
uint32_t text_next(const char **text, const char *end);

/* Decodes UTF-8, UTF-16 in either byte order, or else Windows-1252, with or without a byte-order
 * mark, to terminated UTF-8 with LF line ends. NULL when memory runs out. */
char *text_decode(struct arena *arena, const uint8_t *bytes, size_t size, size_t *length);

/* Whether a character could steer a terminal or break a table: tabs, line ends, other controls,
 * marks that reorder text, and TEXT_INVALID. */
bool text_is_unsafe(uint32_t code);

/* Writes `length` bytes, with the unsafe ones as \xNN. */
void text_write_escaped(FILE *stream, const char *text, size_t length);

#endif
