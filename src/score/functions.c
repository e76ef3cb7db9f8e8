/* Reading the arguments of env, lfo and map. */
#include "score/functions.h"

#include <string.h>

#include "score/quantity.h"

bool functions_is_table(const char *name)
{
    return strcmp(name, "spectrum") == 0 || strcmp(name, "formants") == 0 ||
           strcmp(name, "inverse") == 0;
}

/* A table of levels has the unit of those that have one. */
static void merge_unit(enum unit *whole, enum unit entry)
{
    if (entry == UNIT_SECONDS || entry == UNIT_HERTZ || entry == UNIT_PER_SECOND)
        *whole = entry;
}

static bool read_pace(struct scope *scope, const struct value *value, struct quantity *pace)
{
    if (!quantity_evaluate(scope, value, pace) ||
        (pace->unit != UNIT_PER_SECOND && !quantity_in_unit(scope, value, UNIT_SECONDS, pace)))
        return false;
    if (pace->expr->kind != EXPR_NUMBER)
        return true;
    if (pace->unit == UNIT_PER_SECOND && pace->expr->number <= 0)
        return diag_error_at(scope->diag, value->place, "a rate must be above zero");
    return pace->expr->number >= 0 ||
           diag_error_at(scope->diag, value->place, "a time cannot be negative");
}

static bool read_hold(struct scope *scope, const struct value *row, struct envelope *envelope)
{
    const struct value *third = row->part_count == 3 ? row->parts->next->next : NULL;
    const bool holds = third && third->kind == VALUE_NAME && strcmp(third->text, "hold") == 0;
    if (row->part_count != 2 && !holds)
        return diag_error_at(scope->diag, row->place,
                             "a step is a time and a level, such as '200ms 0.6' or '1s 0.2 hold'");
    if (holds && envelope->hold != ENVELOPE_NO_HOLD)
        return diag_error_at(scope->diag, third->place, "an envelope can hold at one step only");
    if (holds)
        envelope->hold = envelope->step_count;
    return true;
}

static bool evaluate_env(struct scope *scope, const struct value *call, struct quantity *quantity)
{
    struct envelope envelope = {.hold = ENVELOPE_NO_HOLD};
    const struct expr *operands[2 * ENVELOPE_MAX_STEPS];
    const struct expr **operand = operands;
    for (const struct value *row = call->parts; row; row = row->next) {
        if (envelope.step_count == ENVELOPE_MAX_STEPS)
            return diag_error_at(scope->diag, row->place, "an envelope has a limit of %d steps",
                                 ENVELOPE_MAX_STEPS);
        struct quantity pace;
        struct quantity level;
        if (!read_hold(scope, row, &envelope) || !read_pace(scope, row->parts, &pace) ||
            !quantity_evaluate(scope, row->parts->next, &level))
            return false;
        envelope.steps[envelope.step_count].by_rate = pace.unit == UNIT_PER_SECOND;
        envelope.steps[envelope.step_count++].decibels = level.unit == UNIT_DECIBELS;
        *operand++ = pace.expr;
        *operand++ = level.expr;
        merge_unit(&quantity->unit, level.unit);
    }
    quantity->expr = expr_envelope(scope->arena, &envelope, operands);
    return quantity->expr != NULL;
}

static bool evaluate_lfo(struct scope *scope, const struct value *call, struct quantity *quantity)
{
    if (call->part_count != 1 || call->parts->part_count != 1)
        return diag_error_at(scope->diag, call->place, "lfo takes one frequency, as in lfo(5hz)");
    struct quantity hertz;
    if (!quantity_in_unit(scope, call->parts->parts, UNIT_HERTZ, &hertz))
        return false;
    quantity->expr = expr_lfo(scope->arena, hertz.expr);
    return quantity->expr != NULL;
}

/* `point` follows the one before it, unless it is the first. */
static bool read_point(struct scope *scope, const struct value *row, const struct expr **point,
                       bool first, struct quantity *y)
{
    struct quantity x;
    if (row->part_count != 2)
        return diag_error_at(scope->diag, row->place, "a point is two numbers, such as '0.5 1'");
    if (!quantity_evaluate(scope, row->parts, &x) || !quantity_evaluate(scope, row->parts->next, y))
        return false;
    if (!first && x.expr->kind == EXPR_NUMBER && point[-2]->kind == EXPR_NUMBER &&
        x.expr->number < point[-2]->number)
        return diag_error_at(scope->diag, row->parts->place,
                             "the points of a map must go from left to right");
    point[0] = x.expr;
    point[1] = y->expr;
    return true;
}

static bool evaluate_map(struct scope *scope, const struct value *call, struct quantity *quantity)
{
    if (call->part_count < 2 || call->parts->part_count != 1)
        return diag_error_at(scope->diag, call->place,
                             "map takes a value and then points, as in map(key, c2 1, c6 0.2)");
    const uint32_t count = 2 * call->part_count - 1;
    const struct expr **operands = arena_alloc(scope->arena, count, sizeof(const struct expr *));
    struct quantity entry;
    if (!operands || !quantity_evaluate(scope, call->parts->parts, &entry))
        return false;
    operands[0] = entry.expr;

    bool all_decibels = true;
    const struct expr **point = operands + 1;
    for (const struct value *row = call->parts->next; row; row = row->next, point += 2) {
        if (!read_point(scope, row, point, point == operands + 1, &entry))
            return false;
        merge_unit(&quantity->unit, entry.unit);
        all_decibels &= entry.unit == UNIT_DECIBELS;
    }
    if (all_decibels)
        quantity->unit = UNIT_DECIBELS;
    quantity->expr = expr_map(scope->arena, operands, count);
    return quantity->expr != NULL;
}

bool functions_evaluate(struct scope *scope, const struct value *call, struct quantity *quantity)
{
    static const struct {
        const char *name;
        bool (*evaluate)(struct scope *, const struct value *, struct quantity *);
    } functions[] = {{"env", evaluate_env}, {"lfo", evaluate_lfo}, {"map", evaluate_map}};

    *quantity = (struct quantity){0};
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, call->text) == 0)
            return functions[i].evaluate(scope, call, quantity);
    if (functions_is_table(call->text))
        return diag_error_at(scope->diag, call->place, "%s(...) cannot be part of an expression",
                             call->text);

    struct suggestion suggestion = {.wrong = call->text};
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        suggestion_offer(&suggestion, functions[i].name);
    suggestion_offer(&suggestion, "spectrum");
    suggestion_offer(&suggestion, "formants");
    return diag_error_at(scope->diag, call->place, "unknown function '%s'%s", call->text,
                         suggestion_phrase(&suggestion));
}
