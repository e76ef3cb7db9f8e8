/* Following an instrument's names to their definitions. */
#include "score/listing.h"

#include <string.h>

#include "score/instruments/scope.h"

/* Each table holds definitions by name, and is also the queue of those still to be searched. */
struct needs {
    struct library *library;
    struct names lets;
    struct names instruments;
};

static bool need(struct needs *needs, struct names *names, struct definition *definition)
{
    if (!definition)
        return true;
    struct resources *resources = needs->library->resources;
    const struct name name = definition->statement->name;
    const struct definition *known = names_get(names, name.text);
    if (known && known != definition)
        diag_at(resources->diag, SEVERITY_WARNING, name.place,
                "this '%s' is needed too, but is left out: a score can define a name only once",
                name.text);
    return known || names_set(names, &resources->arena, name.text, definition);
}

static bool search_value(struct needs *needs, const struct scope *scope, const struct value *value)
{
    bool ok = value->kind != VALUE_NAME || need(needs, &needs->lets, scope_let(scope, value->text));
    for (const struct value *part = value->parts; ok && part; part = part->next)
        ok = search_value(needs, scope, part);
    return ok;
}

/* Within its own definition, `except`, an instrument's name means the one that it hides. */
static struct definition *find_instrument(const struct scope *scope, const char *name,
                                          const struct definition *except)
{
    for (; scope; scope = scope->outer) {
        struct definition *definition = names_get(&scope->instruments, name);
        if (definition && definition != except)
            return definition;
    }
    return NULL;
}

static bool search_layers(struct needs *needs, const struct definition *instrument,
                          const struct layer_syntax *layer)
{
    const struct scope *scope = instrument->scope;
    bool ok = true;
    for (; ok && layer; layer = layer->next) {
        if (layer->is_use && scope != needs->library->bank)
            ok = need(needs, &needs->instruments,
                      find_instrument(scope, layer->name.text, instrument));
        for (const struct assignment *given = layer->assignments; ok && given; given = given->next)
            ok = search_value(needs, scope, given->value);
    }
    return ok;
}

static bool search_instrument(struct needs *needs, const struct definition *instrument)
{
    return search_layers(needs, instrument, instrument->statement->layers) &&
           search_layers(needs, instrument, instrument->statement->effects);
}

static struct place with_comments(struct place place)
{
    const char *text = place.source->text;
    uint32_t start = place.offset;
    while (start > 0 && text[start - 1] == '\n') {
        uint32_t line = start - 1;
        while (line > 0 && text[line - 1] != '\n')
            line--;
        if (text[line] != '#')
            break;
        start = line;
    }
    return (struct place){place.source, start, place.offset + place.length - start};
}

/* In the order in which they were read. */
static bool collect(const struct needs *needs, const struct scope *scope, enum statement_kind kind,
                    place_list *statements)
{
    if (!scope)
        return true;
    const struct names *defined = kind == STATEMENT_LET ? &scope->lets : &scope->instruments;
    const struct names *needed = kind == STATEMENT_LET ? &needs->lets : &needs->instruments;
    bool ok = collect(needs, scope->outer, kind, statements);
    for (uint32_t i = 0; ok && i < defined->count; i++) {
        const struct definition *definition = defined->entries[i].value;
        if (names_get(needed, defined->entries[i].name) == definition)
            ok = array_push(statements, with_comments(definition->statement->place));
    }
    return ok;
}

bool listing_of_instrument(struct library *library, const char *name, place_list *statements)
{
    struct needs needs = {.library = library};
    const struct scope *scope =
        find_instrument(library->scope, name, NULL) ? library->scope : library->bank;
    bool ok = orchestra_find(&library->orchestra, name) &&
              need(&needs, &needs.instruments, find_instrument(scope, name, NULL));
    for (uint32_t i = 0; ok && i < needs.instruments.count; i++)
        ok = search_instrument(&needs, needs.instruments.entries[i].value);
    for (uint32_t i = 0; ok && i < needs.lets.count; i++) {
        const struct definition *let = needs.lets.entries[i].value;
        ok = search_value(&needs, let->scope, let->statement->value);
    }
    return ok && collect(&needs, scope, STATEMENT_LET, statements) &&
           collect(&needs, scope, STATEMENT_INSTRUMENT, statements);
}
