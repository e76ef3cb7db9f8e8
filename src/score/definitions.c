/* Declaring a score's names, building what they stand for, and publishing its instruments. */
#include "score/definitions.h"

#include "score/instruments/effects.h"
#include "score/instruments/evaluate.h"
#include "score/instruments/layers.h"
#include "score/music/measure.h"

static bool declare(struct scope *scope, struct names *names, const struct statement *statement)
{
    const struct name name = statement->name;
    const struct definition *earlier = names_get(names, name.text);
    if (earlier) {
        diag_at(scope->diag, SEVERITY_ERROR, name.place, "'%s' is already defined", name.text);
        diag_at(scope->diag, SEVERITY_NOTE, earlier->statement->name.place, "first defined here");
        return false;
    }
    struct definition *definition = arena_alloc(scope->arena, 1, sizeof *definition);
    if (!definition)
        return false;
    *definition = (struct definition){.statement = statement, .scope = scope};
    definition->progress = statement->broken ? PROGRESS_FAILED : PROGRESS_WAITING;
    return names_set(names, scope->arena, name.text, definition);
}

static bool declare_statement(struct scope *scope, const struct statement *statement)
{
    if (statement->kind == STATEMENT_INSTRUMENT)
        return declare(scope, &scope->instruments, statement);
    if (statement->kind == STATEMENT_PHRASE)
        return declare(scope, &scope->phrases, statement);
    if (statement->kind != STATEMENT_LET)
        return true;
    if (evaluate_is_built_in(statement->name.text))
        return diag_error_at(scope->diag, statement->name.place,
                             "'%s' is the name of a control or a note; choose another",
                             statement->name.text);
    return declare(scope, &scope->lets, statement);
}

static bool assign_program(struct scope *scope, const struct statement *statement)
{
    struct orchestra *orchestra = &scope->library->orchestra;
    const char *name = statement->instrument.text;
    if (!layers_instrument(scope, statement->instrument, NULL))
        return false;
    const int64_t program = statement->number.numerator - 1;
    if (statement->kind == STATEMENT_PROGRAM) {
        orchestra_set_program(orchestra, (int)program, name);
        return true;
    }
    orchestra_set_kit(orchestra, (int)program, name);
    struct instrument *kit = names_get(&orchestra->instruments, name);
    kit->is_kit = true;
    kit->is_further_kit = false;
    return true;
}

static bool build_statement(struct scope *scope, const struct statement *statement)
{
    const struct name name = statement->name;
    if (statement->kind == STATEMENT_LET) {
        struct definition *let = names_get(&scope->lets, name.text);
        return let && evaluate_let(let);
    }
    if (statement->kind == STATEMENT_PHRASE) {
        struct definition *phrase = names_get(&scope->phrases, name.text);
        return phrase && scope_resolve(phrase, name.place, measure_phrase);
    }
    return statement->kind != STATEMENT_INSTRUMENT ||
           layers_instrument(scope, statement->name, NULL);
}

static bool publish(struct scope *scope)
{
    struct orchestra *orchestra = &scope->library->orchestra;
    for (uint32_t i = 0; i < scope->instruments.count; i++) {
        const struct definition *definition = scope->instruments.entries[i].value;
        if (!orchestra_add(orchestra, scope->arena, definition->instrument))
            return false;
    }
    return true;
}

static bool assign_statement(struct scope *scope, const struct statement *statement)
{
    return (statement->kind != STATEMENT_PROGRAM && statement->kind != STATEMENT_KIT) ||
           assign_program(scope, statement);
}

/* After the programs, each of which drops the variations that it had. */
static bool assign_variation(struct scope *scope, const struct statement *statement)
{
    return statement->kind != STATEMENT_VARIATION ||
           (layers_instrument(scope, statement->instrument, NULL) &&
            orchestra_set_variation(&scope->library->orchestra, scope->arena,
                                    (int)statement->number.numerator - 1, statement->variations,
                                    statement->instrument.text, false));
}

/* Goes on after a failure, so that one run reports several. */
static void for_each(struct scope *scope, const struct statement *statement,
                     bool (*step)(struct scope *, const struct statement *))
{
    for (; statement && scope->faults < MOST_FAULTS; statement = statement->next)
        scope->faults += !step(scope, statement);
}

struct scope *definitions_declare(struct library *library, const struct statement *statements)
{
    struct resources *resources = library->resources;
    struct scope *scope = arena_alloc(&resources->arena, 1, sizeof *scope);
    if (!scope)
        return NULL;
    *scope = (struct scope){library, &resources->arena, resources->diag, .outer = library->scope};
    for_each(scope, statements, declare_statement);
    return scope;
}

struct scope *definitions_build(struct library *library, const struct statement *statements)
{
    struct scope *scope = definitions_declare(library, statements);
    if (!scope)
        return NULL;
    for_each(scope, statements, build_statement);
    scope->faults += !effects_set_sends(scope, statements);
    if (scope->faults == 0 && !publish(scope))
        return NULL;
    if (scope->faults == 0) {
        for_each(scope, statements, assign_statement);
        for_each(scope, statements, assign_variation);
    }
    return scope;
}
