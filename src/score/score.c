/* A score from bytes to timeline: decode, parse, resolve, perform. */
#include "score/score.h"

#include <string.h>

#include "bank/bank.h"
#include "base/limits.h"
#include "base/text.h"
#include "score/parser.h"
#include "score/perform.h"

static bool parse(struct workshop *workshop, const struct source *source, struct statement **first)
{
    struct parser parser = parser_start(source, &workshop->arena, workshop->diag);
    return parse_statements(&parser, first);
}

bool score_load_bank(struct library *library)
{
    struct statement *statements = NULL;
    struct statement **tail = &statements;
    for (const struct source *source = bank_sources; source->name; source++) {
        if (!parse(library->workshop, source, tail))
            return false;
        while (*tail)
            tail = &(*tail)->next;
    }
    return scope_make(library, statements) != NULL;
}

static const struct source *decode(struct library *library, const char *name, const uint8_t *bytes,
                                   size_t size)
{
    struct workshop *workshop = library->workshop;
    library->text_bytes += size;
    if (library->text_bytes > (size_t)LIMIT_SCORE_MIB * MEBIBYTE) {
        diag_about(workshop->diag, SEVERITY_ERROR, name, "the score passes the limit of %d MiB",
                   LIMIT_SCORE_MIB);
        return NULL;
    }
    struct source source = {.name = name};
    source.text = text_decode(&workshop->arena, bytes, size, &source.size);
    if (!source.text)
        return NULL;
    if (strlen(source.text) < source.size) {
        diag_about(workshop->diag, SEVERITY_ERROR, name, "this is neither text nor a MIDI file");
        return NULL;
    }
    return arena_copy(&workshop->arena, &source, 1, sizeof source);
}

bool score_read(struct library *library, const char *name, const uint8_t *bytes, size_t size,
                struct timeline *timeline)
{
    const struct source *source = decode(library, name, bytes, size);
    struct statement *statements = NULL;
    if (!source || !parse(library->workshop, source, &statements))
        return false;
    struct scope *scope = scope_make(library, statements);
    if (!scope)
        return false;
    library->scope = scope;
    return !timeline || perform_score(scope, statements, timeline);
}
