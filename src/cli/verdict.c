/* The options for tolerances, and a comparison's findings as lines. */
#include "cli/verdict.h"

#include "cli/destination.h"

static bool set_db(void *field, struct argument argument)
{
    return argument_quantity(argument, "db", 0, 100, field);
}

static bool set_cents(void *field, struct argument argument)
{
    return argument_quantity(argument, "c", 0, 1200, field);
}

static bool set_ms(void *field, struct argument argument)
{
    return argument_quantity(argument, "ms", 0, 1000, field);
}

static bool set_percent(void *field, struct argument argument)
{
    return argument_quantity(argument, "%", 0, 1000, field);
}

static bool set_range(void *field, struct argument argument)
{
    return argument_quantity(argument, "db", 0, 55, field);
}

#define FIELD(name) offsetof(struct rules, tolerances.name)

const struct option_spec rule_option_specs[] = {
    {"exact", 0, NULL, "pass only the very same samples", option_flag,
     offsetof(struct rules, exact)},
    {"level-tolerance", 0, "DB", "of the whole, a band or a partial (0.5)", set_db,
     FIELD(level_db)},
    {"pitch-tolerance", 0, "CENTS", "of the pitch (1.5)", set_cents, FIELD(pitch_cents)},
    {"onset-tolerance", 0, "MS", "of the start of a note (2.5)", set_ms, FIELD(onset_ms)},
    {"decay-tolerance", 0, "PERCENT", "of the length of a decay (7.5)", set_percent,
     FIELD(decay_percent)},
    {"formant-tolerance", 0, "PERCENT", "of a formant's frequency (1.5)", set_percent,
     FIELD(formant_percent)},
    {"range", 0, "DB", "watch partials this far under the strongest (45)", set_range,
     FIELD(range_db)},
    {0},
};

bool verdict_reach(struct verdict *verdict, const struct portrait *before,
                   const struct portrait *after, const struct rules *rules, double start_seconds)
{
    const findings *list = &verdict->findings;
    if (!compare_portraits(before, after, &rules->tolerances, &verdict->findings))
        return false;
    for (; verdict->count < list->count && verdict->count < SHOWN_FINDINGS; verdict->count++)
        verdict->lines[verdict->count] =
            finding_describe(&list->items[verdict->count], start_seconds);
    const size_t rest = list->count - verdict->count;
    if (rest > 0)
        snprintf(verdict->lines[verdict->count++].text, sizeof verdict->lines->text,
                 "and %zu smaller change%s", rest, rest == 1 ? "" : "s");
    if (rules->exact && list->count == 0 && before->hash != after->hash)
        verdict->lines[verdict->count++] =
            (struct phrase){"the samples differ, though within the tolerances"};
    return true;
}

bool verdict_plot(const struct contrast *contrast, const char *path, const file_set *reads,
                  struct diag *diag)
{
    struct output output;
    if (!destination_open(&output, path, CONTENT_TEXT, reads, diag))
        return false;
    plot_contrast(output.stream, contrast);
    return destination_close(&output, true);
}
