/* neiro compare: how two sounds differ. */
#include <string.h>

#include "cli/specimen.h"
#include "cli/verdict.h"

struct compare_options {
    const char *plot;
    struct rules rules;
    struct recorder recorder;
    uint32_t jobs;
};

static const struct option_spec specs[] = {
    {"plot", 0, "FILE", "draw both spectra and the differences, as SVG", option_text,
     offsetof(struct compare_options, plot)},
    {0},
};

/* A sound is made as the golden file that it is held against was. */
static bool portray_both(struct specimen *sides, struct recipe *recipe,
                         const struct compare_options *options, struct diag *diag)
{
    const struct specimen *model = &sides[sides[0].kind != SPECIMEN_GOLDEN];
    bool ok =
        recipe_make(recipe, &options->recorder.given,
                    model->kind == SPECIMEN_GOLDEN ? &model->golden : NULL, model->path, diag);
    for (int side = 0; ok && side < 2; side++)
        ok = sides[side].kind == SPECIMEN_GOLDEN ||
             specimen_portray(&sides[side], recipe, options->jobs, &sides[side].golden.portrait);
    return ok;
}

static enum status compare(char *const *paths, const struct compare_options *options,
                           struct diag *diag)
{
    file_set reads = {0};
    struct specimen sides[2] = {{0}};
    struct recipe recipe = {0};
    struct verdict verdict = {0};
    const struct portrait *before = &sides[0].golden.portrait;
    const struct portrait *after = &sides[1].golden.portrait;
    bool ok = specimen_open(&sides[0], paths[0], &reads, diag) &&
              specimen_open(&sides[1], paths[1], &reads, diag) &&
              portray_both(sides, &recipe, options, diag) &&
              verdict_reach(&verdict, before, after, &options->rules, recipe.sound.from_seconds);

    const struct contrast contrast = {{before, after},
                                      {sides[0].name, sides[1].name},
                                      &verdict.findings,
                                      recipe.sound.from_seconds};
    ok = ok && (!options->plot || verdict_plot(&contrast, options->plot, &reads, diag));
    for (size_t i = 0;
         ok && i < verdict.count && !(options->plot && strcmp(options->plot, "-") == 0); i++)
        puts(verdict.lines[i].text);

    array_free(&verdict.findings);
    recipe_free(&recipe);
    specimen_free(&sides[0]);
    specimen_free(&sides[1]);
    array_free(&reads);
    if (!ok)
        return STATUS_ERROR;
    return verdict.count > 0 ? STATUS_DIFFERENT : STATUS_SUCCESS;
}

static enum status run(int argc, char **argv, struct diag *diag)
{
    struct compare_options options = {.rules.tolerances = default_tolerances,
                                      .jobs = sound_default_jobs()};
    const struct option_group groups[] = {
        {specs, &options},
        {rule_option_specs, &options.rules},
        recorder_group(&options.recorder),
        {jobs_option_specs, &options.jobs},
    };
    struct operands inputs;
    enum status status = STATUS_ERROR;
    if (options_parse(&command_compare, argc, argv, groups, COUNT_OF(groups), diag, &inputs,
                      &status)) {
        if (inputs.count != 2)
            status = options_misuse(&command_compare, diag, "compare takes two inputs");
        else if (strcmp(inputs.items[0], "-") == 0 && strcmp(inputs.items[1], "-") == 0)
            status = options_misuse(&command_compare, diag, "only one input can be standard input");
        else
            status = compare(inputs.items, &options, diag);
    }
    array_free(&options.recorder.given);
    return status;
}

const struct command command_compare = {
    .name = "compare",
    .operands = "BEFORE AFTER",
    .summary = "Tell how two sounds differ",
    .examples = "  neiro compare old.wav new.wav\n"
                "  neiro compare bell.timbre bell.score --plot bell.svg\n",
    .run = run,
};
