/* The options for tolerances, and a comparison's findings as lines. */
#include "cli/differences.h"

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

#define FIELD(name) offsetof(struct comparing_options, tolerances.name)

static const struct option_spec specs[] = {
    {"exact", 0, NULL, "pass only the very same samples", option_flag,
     offsetof(struct comparing_options, exact)},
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

bool comparing_options_parse(struct comparing_options *options, struct option_group own,
                             const struct command *command, int argc, char **argv,
                             struct diag *diag, struct operands *operands, enum status *status)
{
    *options = (struct comparing_options){default_tolerances, .jobs = jobs_default()};
    const struct option_group groups[] = {
        own,
        {specs, options},
        option_log_group(&options->log),
        {jobs_option_specs, &options->jobs},
    };
    return options_parse(command, argc, argv, groups, COUNT_OF(groups), diag, operands, status);
}

bool differences_find(struct differences *differences, const struct fingerprint *before,
                      const struct fingerprint *after, const struct comparing_options *options,
                      double start_seconds)
{
    const findings *list = &differences->findings;
    if (!compare_fingerprints(before, after, &options->tolerances, &differences->findings))
        return false;
    for (; differences->count < list->count && differences->count < SHOWN_FINDINGS;
         differences->count++)
        differences->lines[differences->count] =
            finding_describe(&list->items[differences->count], start_seconds);
    const size_t rest = list->count - differences->count;
    if (rest > 0)
        snprintf(differences->lines[differences->count++].text, sizeof differences->lines->text,
                 "and %zu smaller change%s", rest, rest == 1 ? "" : "s");
    if (options->exact && list->count == 0 && before->hash != after->hash)
        differences->lines[differences->count++] =
            (struct phrase){"the samples differ, though within the tolerances"};
    return true;
}

bool differences_plot(const struct contrast *contrast, const char *path, const file_set *reads,
                      struct diag *diag)
{
    struct output output;
    if (!destination_open(&output, path, CONTENT_TEXT, reads, diag))
        return false;
    plot_contrast(output.stream, contrast);
    return destination_close(&output, true);
}
