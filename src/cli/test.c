/* neiro test: each input against its golden file. */
#include <string.h>

#include "cli/batch.h"
#include "cli/destination.h"
#include "cli/interrupt.h"
#include "cli/test_suite.h"

#define FIELD(name) offsetof(struct test_options, name)

static const struct option_spec specs[] = {
    {"update", 'u', NULL, "write the golden files that are missing or differ", option_flag,
     FIELD(update)},
    {"tap", 0, NULL, "report in the Test Anything Protocol", option_flag, FIELD(tap)},
    {"junit", 0, "FILE", "also write a report as JUnit XML", option_text, FIELD(junit)},
    {"artifacts", 0, "DIR", "leave a picture and the audio of each failure", option_text,
     FIELD(artifacts)},
    {0},
};

struct session {
    const struct test_options *options;
    struct test_suite suite;
    file_set reads; /* of all the cases */
    bool reports;   /* on standard output, unless the XML goes there */
};

static bool run_case(void *context, size_t index, uint32_t threads, struct diag *diag)
{
    struct session *session = context;
    return test_case_run(&session->suite.cases.items[index], session->options, threads, diag);
}

static void report_case(void *context, size_t index, bool ok)
{
    const struct session *session = context;
    if (session->reports)
        test_report_case(&session->suite, index, session->options->tap);
}

static bool gather_reads(struct session *session)
{
    for (size_t i = 0; i < session->suite.cases.count; i++) {
        const struct test_case *test = &session->suite.cases.items[i];
        struct stat status;
        if (stat(test->golden_path, &status) == 0 && !file_set_add(&session->reads, &status))
            return false;
        for (size_t k = 0; k < test->reads.count; k++)
            if (!array_push(&session->reads, test->reads.items[k]))
                return false;
    }
    return true;
}

/* Artifacts are named for their golden files. Those that share a name are numbered. */
static bool leave_artifacts(struct session *session, struct diag *diag)
{
    struct arena *arena = &session->suite.arena;
    const char *folder = session->options->artifacts;
    struct names taken = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < session->suite.cases.count; i++) {
        struct test_case *test = &session->suite.cases.items[i];
        if (test->result != RESULT_CHANGED)
            continue;
        const char *name = file_name(test->golden_path);
        const int length = (int)(strlen(name) - strlen(GOLDEN_EXTENSION));
        const char *stem = names_get(&taken, name)
                               ? arena_format(arena, "%s/%.*s.new-%zu", folder, length, name, i + 1)
                               : arena_format(arena, "%s/%.*s.new", folder, length, name);
        ok = stem && names_set(&taken, arena, name, test) && output_make_folder(folder, diag) &&
             test_case_leave_artifacts(test, stem, &session->reads, session->options->jobs, diag);
    }
    return ok;
}

static bool write_junit(const struct session *session, struct diag *diag)
{
    struct output output;
    if (!destination_open(&output, session->options->junit, CONTENT_TEXT, &session->reads, diag))
        return false;
    test_report_junit(&session->suite, output.stream);
    return destination_close(&output, true);
}

static bool run_suite(struct session *session, struct diag *diag)
{
    const struct test_options *options = session->options;
    const struct batch batch = {session->suite.cases.count, session, run_case, report_case};
    if (session->reports)
        test_report_start(&session->suite, options->tap);
    bool ok = batch_run(&batch, options->jobs, diag);
    if (interrupt_pending() || !gather_reads(session))
        return false;
    if (session->reports)
        test_report_end(&session->suite, options->tap);
    ok &= !options->junit || write_junit(session, diag);
    ok &= !options->artifacts || leave_artifacts(session, diag);
    return ok;
}

static enum status test(struct operands paths, const struct test_options *options,
                        struct diag *diag)
{
    struct session session = {options,
                              .reports = !options->junit || strcmp(options->junit, "-") != 0};

    /* A bad option is told of once, and not for every case. */
    struct recipe trial = {0};
    bool ok = recipe_make(&trial, &options->recorder.given, NULL, NULL, diag);
    recipe_free(&trial);
    for (size_t i = 0; ok && i < paths.count; i++)
        ok = test_suite_add(&session.suite, paths.items[i], diag);
    ok = ok && run_suite(&session, diag);

    const bool changed = test_suite_count(&session.suite, RESULT_CHANGED) > 0;
    for (size_t i = 0; i < session.suite.cases.count; i++)
        test_case_free(&session.suite.cases.items[i]);
    array_free(&session.suite.cases);
    arena_free(&session.suite.arena);
    array_free(&session.reads);
    if (!ok)
        return STATUS_ERROR;
    return changed ? STATUS_DIFFERENT : STATUS_SUCCESS;
}

static enum status run(int argc, char **argv, struct diag *diag)
{
    struct test_options options = {.rules.tolerances = default_tolerances,
                                   .jobs = sound_default_jobs()};
    const struct option_group groups[] = {
        {specs, &options},
        {rule_option_specs, &options.rules},
        recorder_group(&options.recorder),
        {jobs_option_specs, &options.jobs},
    };
    struct operands paths;
    enum status status = STATUS_ERROR;
    if (options_parse(&command_test, argc, argv, groups, COUNT_OF(groups), diag, &paths, &status))
        status = paths.count > 0
                     ? test(paths, &options, diag)
                     : options_misuse(&command_test, diag, "test needs an input or a folder");
    array_free(&options.recorder.given);
    return status;
}

const struct command command_test = {
    .name = "test",
    .operands = "PATH...",
    .summary = "Check that inputs still sound as their golden files say",
    .examples = "  neiro test --update scores/*.score\n"
                "  neiro test scores\n"
                "  neiro test scores --junit report.xml --artifacts failures\n",
    .run = run,
};
