/* Reading the arguments of env, lfo and map. */
#include "score/instruments/functions.h"

#include <string.h>

#include "score/instruments/quantity.h"

bool functions_is_table(const char *name)
{
    return strcmp(name, "spectrum") == 0 || strcmp(name, "formants") == 0 ||
           strcmp(name, "inverse") == 0;
}

static bool read_argument(const struct call *call, const struct value *value,
                          struct quantity *quantity)
{
    return call->evaluate(call->scope, value, quantity);
}

static bool read_in_unit(const struct call *call, const struct value *value, enum unit unit,
                         struct quantity *quantity)
{
    return read_argument(call, value, quantity) &&
           quantity_convert(quantity, unit, call->scope->library->resources, value->place);
}

/* A table of levels has the unit of those that have one. */
static void merge_unit(enum unit *whole, enum unit entry)
{
    if (entry == UNIT_SECONDS || entry == UNIT_HERTZ || entry == UNIT_PER_SECOND)
        *whole = entry;
}

static bool read_pace(const struct call *call, const struct value *value, struct quantity *pace)
{
    if (!read_argument(call, value, pace) ||
        (pace->unit != UNIT_PER_SECOND && !read_in_unit(call, value, UNIT_SECONDS, pace)))
        return false;
    if (pace->expr->kind != EXPR_NUMBER)
        return true;
    if (pace->unit == UNIT_PER_SECOND && pace->expr->number <= 0)
        return diag_error_at(call->scope->diag, value->place, "a rate must be above zero");
    return pace->expr->number >= 0 ||
           diag_error_at(call->scope->diag, value->place, "a time cannot be negative");
}

static bool read_hold(const struct call *call, const struct value *row, struct envelope *envelope)
{
    const struct value *third = row->part_count == 3 ? row->parts->next->next : NULL;
    const bool holds = third && third->kind == VALUE_NAME && strcmp(third->text, "hold") == 0;
    if (row->part_count != 2 && !holds)
        return diag_error_at(call->scope->diag, row->place,
                             "a step is a time and a level, such as '200ms 0.6' or '1s 0.2 hold'");
    if (holds && envelope->hold != ENVELOPE_NO_HOLD)
        return diag_error_at(call->scope->diag, third->place,
                             "an envelope can hold at one step only");
    if (holds)
        envelope->hold = envelope->step_count;
    return true;
}

static bool evaluate_env(const struct call *call, struct quantity *quantity)
{
    struct envelope envelope = {.hold = ENVELOPE_NO_HOLD};
    const struct expr *operands[2 * ENVELOPE_MAX_STEPS];
    const struct expr **operand = operands;
    for (const struct value *row = call->syntax->parts; row; row = row->next) {
        if (envelope.step_count == ENVELOPE_MAX_STEPS)
            return diag_error_at(call->scope->diag, row->place,
                                 "an envelope has a limit of %d steps", ENVELOPE_MAX_STEPS);
        struct quantity pace;
        struct quantity level;
        if (!read_hold(call, row, &envelope) || !read_pace(call, row->parts, &pace) ||
            !read_argument(call, row->parts->next, &level))
            return false;
        envelope.steps[envelope.step_count].by_rate = pace.unit == UNIT_PER_SECOND;
        envelope.steps[envelope.step_count++].decibels = level.unit == UNIT_DECIBELS;
        *operand++ = pace.expr;
        *operand++ = level.expr;
        merge_unit(&quantity->unit, level.unit);
    }
    quantity->expr = expr_envelope(call->scope->arena, &envelope, operands);
    return quantity->expr != NULL;
}

static bool evaluate_lfo(const struct call *call, struct quantity *quantity)
{
    if (call->syntax->part_count != 1 || call->syntax->parts->part_count != 1)
        return diag_error_at(call->scope->diag, call->syntax->place,
                             "lfo takes one frequency, as in lfo(5hz)");
    struct quantity hertz;
    if (!read_in_unit(call, call->syntax->parts->parts, UNIT_HERTZ, &hertz))
        return false;
    quantity->expr = expr_lfo(call->scope->arena, hertz.expr);
    return quantity->expr != NULL;
}

/* `point` follows the one before it, unless it is the first. */
static bool read_point(const struct call *call, const struct value *row, const struct expr **point,
                       bool first, struct quantity *y)
{
    struct quantity x;
    if (row->part_count != 2)
        return diag_error_at(call->scope->diag, row->place,
                             "a point is two numbers, such as '0.5 1'");
    if (!read_argument(call, row->parts, &x) || !read_argument(call, row->parts->next, y))
        return false;
    if (!first && x.expr->kind == EXPR_NUMBER && point[-2]->kind == EXPR_NUMBER &&
        x.expr->number < point[-2]->number)
        return diag_error_at(call->scope->diag, row->parts->place,
                             "the points of a map must go from left to right");
    point[0] = x.expr;
    point[1] = y->expr;
    return true;
}

static bool evaluate_map(const struct call *call, struct quantity *quantity)
{
    if (call->syntax->part_count < 2 || call->syntax->parts->part_count != 1)
        return diag_error_at(call->scope->diag, call->syntax->place,
                             "map takes a value and then points, as in map(key, c2 1, c6 0.2)");
    const uint32_t count = 2 * call->syntax->part_count - 1;
    const struct expr **operands =
        arena_alloc(call->scope->arena, count, sizeof(const struct expr *));
    struct quantity entry;
    if (!operands || !read_argument(call, call->syntax->parts->parts, &entry))
        return false;
    operands[0] = entry.expr;

    bool all_decibels = true;
    const struct expr **point = operands + 1;
    for (const struct value *row = call->syntax->parts->next; row; row = row->next, point += 2) {
        if (!read_point(call, row, point, point == operands + 1, &entry))
            return false;
        merge_unit(&quantity->unit, entry.unit);
        all_decibels &= entry.unit == UNIT_DECIBELS;
    }
    if (all_decibels)
        quantity->unit = UNIT_DECIBELS;
    quantity->expr = expr_map(call->scope->arena, operands, count);
    return quantity->expr != NULL;
}

bool functions_evaluate(const struct call *call, struct quantity *quantity)
{
    static const struct {
        const char *name;
        bool (*evaluate)(const struct call *, struct quantity *);
    } functions[] = {{"env", evaluate_env}, {"lfo", evaluate_lfo}, {"map", evaluate_map}};

    *quantity = (struct quantity){0};
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(functions[i].name, call->syntax->text) == 0)
            return functions[i].evaluate(call, quantity);
    if (functions_is_table(call->syntax->text))
        return diag_error_at(call->scope->diag, call->syntax->place,
                             "%s(...) cannot be part of an expression", call->syntax->text);

    struct suggestion suggestion = {.wrong = call->syntax->text};
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        suggestion_offer(&suggestion, functions[i].name);
    suggestion_offer(&suggestion, "spectrum");
    suggestion_offer(&suggestion, "formants");
    return diag_error_at(call->scope->diag, call->syntax->place, "unknown function '%s'%s",
                         call->syntax->text, suggestion_phrase(&suggestion));
}
