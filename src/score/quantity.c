/* Numbers, names and arithmetic. The functions are in functions.c. */
#include "score/quantity.h"

#include <math.h>
#include <string.h>

#include "dsp/maths.h"
#include "score/drums.h"
#include "score/functions.h"
#include "score/pitch.h"

const char *unit_suffix(enum unit unit)
{
    return unit == UNIT_SECONDS ? "s" : unit == UNIT_HERTZ ? "hz" : "";
}

static bool has_dimension(enum unit unit)
{
    return unit == UNIT_SECONDS || unit == UNIT_HERTZ || unit == UNIT_PER_SECOND;
}

static const char *unit_noun(enum unit unit)
{
    static const char *const nouns[] = {
        [UNIT_NONE] = "a plain number",   [UNIT_SECONDS] = "a time", [UNIT_HERTZ] = "a frequency",
        [UNIT_SEMITONES] = "an interval", [UNIT_KEY] = "a note",     [UNIT_DECIBELS] = "a level",
        [UNIT_PER_SECOND] = "a rate",
    };
    return nouns[unit];
}

static bool is_note(const char *name, struct pitch *pitch)
{
    return pitch_parse(name, pitch) && pitch->has_octave;
}

bool quantity_is_built_in(const char *name)
{
    struct pitch pitch;
    enum control control;
    return strcmp(name, "key") == 0 || control_find(name, &control) || is_note(name, &pitch);
}

static struct quantity built_in(struct arena *arena, const char *name)
{
    struct pitch pitch;
    enum control control = CONTROL_VELOCITY;
    if (is_note(name, &pitch))
        return (struct quantity){expr_number(arena, pitch_key(pitch.semitone, pitch.octave)),
                                 UNIT_KEY};
    if (!control_find(name, &control))
        return (struct quantity){expr_leaf(arena, EXPR_KEY), UNIT_NONE};
    if (control == CONTROL_VELOCITY)
        return (struct quantity){expr_leaf(arena, EXPR_VELOCITY), UNIT_NONE};

    const struct expr *expr = expr_control(arena, control);
    if (control == CONTROL_PRESSURE)
        expr = expr_binary(arena, OPERATION_MAX, expr, expr_control(arena, CONTROL_KEY_PRESSURE));
    return (struct quantity){expr, UNIT_NONE};
}

static bool build_let(struct definition *let)
{
    return quantity_evaluate(let->scope, let->statement->value, &let->quantity);
}

static bool is_expression(const struct value *value)
{
    return value->kind == VALUE_NUMBER || value->kind == VALUE_OPERATION ||
           (value->kind == VALUE_CALL && !functions_is_table(value->text));
}

bool quantity_check_let(struct definition *let)
{
    return !is_expression(let->statement->value) ||
           scope_resolve(let, let->statement->name.place, build_let);
}

static bool refuse_name(struct scope *scope, const struct value *value)
{
    struct suggestion suggestion = {.wrong = value->text};
    suggestion_offer_all(&suggestion, &scope->lets);
    for (const struct scope *seen = scope->outer; seen; seen = seen->outer)
        suggestion_offer_all(&suggestion, &seen->lets);
    suggestion_offer(&suggestion, "key");
    control_suggest(&suggestion);
    struct pitch pitch;
    return diag_error_at(scope->diag, value->place, "unknown name '%s'%s", value->text,
                         pitch_parse(value->text, &pitch) ? "; a note needs its octave here"
                                                          : suggestion_phrase(&suggestion));
}

static bool evaluate_name(struct scope *scope, const struct value *value, struct quantity *quantity)
{
    struct definition *let = scope_let(scope, value->text);
    if (let) {
        const struct value *meant = let->statement->value;
        if (meant->kind != VALUE_NAME && !is_expression(meant))
            return diag_error_at(scope->diag, value->place, "'%s' is not a number or an expression",
                                 value->text);
        if (!scope_resolve(let, value->place, build_let))
            return false;
        *quantity = let->quantity;
        return true;
    }
    const int32_t drum = drums_find(value->text);
    if (drum) {
        *quantity = (struct quantity){expr_number(scope->arena, drum), UNIT_KEY};
        return quantity->expr != NULL;
    }
    if (!quantity_is_built_in(value->text))
        return refuse_name(scope, value);

    const char *sign = strchr(value->text, '-');
    const char letters[] = {value->text[0], (char)(sign == value->text + 2 ? value->text[1] : 0),
                            '\0'};
    if (sign && scope_let(scope, letters))
        return diag_error_at(scope->diag, value->place,
                             "'%s' is a note; to subtract, write '%s - 1'", value->text, letters);
    *quantity = built_in(scope->arena, value->text);
    return quantity->expr != NULL;
}

static enum unit unit_of_result(enum operation operation, enum unit a, enum unit b)
{
    const bool product = operation == OPERATION_MULTIPLY || operation == OPERATION_DIVIDE;
    if (has_dimension(a) && has_dimension(b))
        return product ? UNIT_NONE : a;
    if (has_dimension(b) && operation == OPERATION_DIVIDE)
        return b == UNIT_SECONDS ? UNIT_PER_SECOND : UNIT_SECONDS;
    if (has_dimension(a) || has_dimension(b))
        return has_dimension(a) ? a : b;
    return product && (a == UNIT_DECIBELS || b == UNIT_DECIBELS) ? UNIT_DECIBELS : UNIT_NONE;
}

static bool evaluate_operation(struct scope *scope, const struct value *value,
                               struct quantity *quantity)
{
    const struct value *right = value->parts->next ? value->parts->next : value->parts;
    struct quantity a = {0};
    struct quantity b = {0};
    if (right == value->parts)
        a.expr = expr_number(scope->arena, 0);
    else if (!quantity_evaluate(scope, value->parts, &a))
        return false;
    if (!quantity_evaluate(scope, right, &b))
        return false;

    const bool sum = value->operation == OPERATION_ADD || value->operation == OPERATION_SUBTRACT;
    if (sum && has_dimension(a.unit) && has_dimension(b.unit) && a.unit != b.unit)
        return diag_error_at(scope->diag, value->place, "%s and %s cannot be added or subtracted",
                             unit_noun(a.unit), unit_noun(b.unit));
    quantity->unit = unit_of_result(value->operation, a.unit, b.unit);
    quantity->expr = expr_binary(scope->arena, value->operation, a.expr, b.expr);
    if (!quantity->expr)
        return false;
    return quantity->expr->kind != EXPR_NUMBER || isfinite(quantity->expr->number) ||
           diag_error_at(scope->diag, value->place, "this is too large to be a number");
}

bool quantity_evaluate(struct scope *scope, const struct value *value, struct quantity *quantity)
{
    switch (value->kind) {
    case VALUE_NUMBER:
        *quantity = (struct quantity){expr_number(scope->arena, value->number), value->unit};
        return quantity->expr != NULL;
    case VALUE_NAME:
        return evaluate_name(scope, value, quantity);
    case VALUE_OPERATION:
        return evaluate_operation(scope, value, quantity);
    case VALUE_CALL:
        return functions_evaluate(scope, value, quantity);
    default:
        return diag_error_at(scope->diag, value->place, "expected a number or an expression");
    }
}

/* A bare number will do for a frequency, but not for a time: it might mean s or ms. */
static bool suits(struct quantity quantity, enum unit unit)
{
    if (!has_dimension(unit))
        return !has_dimension(quantity.unit);
    const bool is_zero = quantity.expr->kind == EXPR_NUMBER && quantity.expr->number == 0;
    const bool per_second = quantity.unit == UNIT_NONE || quantity.unit == UNIT_PER_SECOND;
    return quantity.unit == unit || is_zero || (unit == UNIT_HERTZ && per_second);
}

bool quantity_in_unit(struct scope *scope, const struct value *value, enum unit unit,
                      struct quantity *quantity)
{
    if (!quantity_evaluate(scope, value, quantity))
        return false;
    if (unit == UNIT_KEY && quantity->unit == UNIT_HERTZ && quantity->expr->kind == EXPR_NUMBER) {
        const double key = maths_hz_to_key(quantity->expr->number);
        *quantity = (struct quantity){expr_number(scope->arena, key), UNIT_KEY};
        return quantity->expr != NULL;
    }
    const char *example = unit == UNIT_SECONDS ? ", such as 2s or 250ms" : "";
    return suits(*quantity, unit) ||
           diag_error_at(scope->diag, value->place, "expected %s%s, found %s", unit_noun(unit),
                         example, unit_noun(quantity->unit));
}
