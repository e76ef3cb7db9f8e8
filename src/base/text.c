/* Decoding and escaping text. */
#include "base/text.h"

#include <string.h>

enum encoding {
    UTF8,
    UTF16_LITTLE,
    UTF16_BIG,
    WINDOWS_1252,
};

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT = 0xFFFD,
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATES_END = 0xE000,
};

uint32_t text_next(const char **text, const char *end)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t) * (*text)++;
    if (lead < 0x80)
        return lead;
    const int more = (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
    if (more == 0 || lead > 0xF4 || end - *text < more)
        return TEXT_INVALID;

    uint32_t code = lead & (0x3FU >> more);
    for (int i = 0; i < more; i++) {
        if (!text_is_continuation((*text)[i]))
            return TEXT_INVALID;
        code = code << 6 | ((uint8_t)(*text)[i] & 0x3FU);
    }
    if (code < smallest[more] || code >= TEXT_INVALID ||
        (code >= HIGH_SURROGATES && code < SURROGATES_END))
        return TEXT_INVALID;
    *text += more;
    return code;
}

size_t text_cut(const char *text, size_t most)
{
    size_t length = strnlen(text, most);
    while (length > 0 && text_is_continuation(text[length]))
        length--;
    return length;
}

static size_t put_utf8(char *out, uint32_t code)
{
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    const int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (char)(leads[more] | code >> (6 * more));
    for (int i = 1; i <= more; i++)
        out[i] = (char)(0x80 | (code >> (6 * (more - i)) & 0x3F));
    return (size_t)more + 1;
}

static uint32_t utf16_unit(const char *text, enum encoding encoding)
{
    const uint32_t first = (uint8_t)text[0];
    const uint32_t second = (uint8_t)text[1];
    return encoding == UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static uint32_t next_utf16(const char **text, const char *end, enum encoding encoding)
{
    if (end - *text < 2) {
        *text = end;
        return REPLACEMENT;
    }
    const uint32_t high = utf16_unit(*text, encoding);
    *text += 2;
    if (high < HIGH_SURROGATES || high >= SURROGATES_END)
        return high;
    const uint32_t low = end - *text < 2 ? 0 : utf16_unit(*text, encoding);
    if (high >= LOW_SURROGATES || low < LOW_SURROGATES || low >= SURROGATES_END)
        return REPLACEMENT;
    *text += 2;
    return 0x10000 + ((high - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
}

static uint32_t next_windows_1252(const char **text)
{
    /* 0x80 to 0x9F; the rest is Latin-1. */
    static const uint16_t extras[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    const uint8_t byte = (uint8_t) * (*text)++;
    return byte >= 0x80 && byte < 0xA0 ? extras[byte - 0x80] : byte;
}

static uint32_t next_in(enum encoding encoding, const char **text, const char *end)
{
    if (encoding == WINDOWS_1252)
        return next_windows_1252(text);
    const uint32_t code = encoding == UTF8 ? text_next(text, end) : next_utf16(text, end, encoding);
    return code == TEXT_INVALID ? REPLACEMENT : code;
}

/* Unmarked UTF-16 gives itself away by the zero half of its first character, which is ASCII in
 * every format that we read. */
static enum encoding detect(const char *text, size_t size)
{
    if (size >= 2) {
        const uint32_t first = utf16_unit(text, UTF16_LITTLE);
        const uint32_t swapped = utf16_unit(text, UTF16_BIG);
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
            return UTF16_LITTLE;
        if (swapped == BYTE_ORDER_MARK || (swapped > 0 && swapped < 0x80))
            return UTF16_BIG;
    }
    for (const char *at = text, *end = text + size; at < end;) {
        const bool first = at == text;
        const uint32_t code = text_next(&at, end);
        if (code == TEXT_INVALID)
            return WINDOWS_1252;
        if (first && code == BYTE_ORDER_MARK)
            break;
    }
    return UTF8;
}

/* Returns the decoded length. With `out` NULL, only measures it. */
static size_t transcode(const char *text, size_t size, enum encoding encoding, char *out)
{
    size_t length = 0;
    uint32_t previous = 0;
    for (const char *end = text + size; text < end;) {
        const uint32_t code = next_in(encoding, &text, end);
        char unused[4];
        if (code != BYTE_ORDER_MARK && !(code == '\n' && previous == '\r'))
            length += put_utf8(out ? out + length : unused, code == '\r' ? '\n' : code);
        previous = code;
    }
    return length;
}

static bool is_plain_ascii(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] == 0 || bytes[i] == '\r' || bytes[i] >= 0x80)
            return false;
    return true;
}

char *text_decode(struct arena *arena, const uint8_t *bytes, size_t size, size_t *length)
{
    const char *text = (const char *)bytes;
    if (is_plain_ascii(bytes, size)) {
        *length = size;
        return arena_string(arena, text, size);
    }
    const enum encoding encoding = detect(text, size);
    *length = transcode(text, size, encoding, NULL);
    char *decoded = arena_alloc(arena, *length + 1, 1);
    if (decoded)
        transcode(text, size, encoding, decoded);
    return decoded;
}

bool text_is_unsafe(uint32_t code)
{
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return control || reorders || code == TEXT_INVALID;
}

void text_write_escaped(FILE *stream, const char *text, size_t length)
{
    const char *end = text + length;
    const char *pending = text;
    while (text < end) {
        const char *start = text;
        if (!text_is_unsafe(text_next(&text, end)))
            continue;
        fwrite(pending, 1, (size_t)(start - pending), stream);
        for (; start < text; start++)
            fprintf(stream, "\\x%02x", (uint8_t)*start);
        pending = text;
    }
    fwrite(pending, 1, (size_t)(end - pending), stream);
}
