/* neiro compare: how two sounds differ. */
#include <string.h>

#include "cli/differences.h"
#include "cli/interrupt.h"
#include "piece/input.h"

struct compare_options {
    const char *plot;
    struct comparing_options comparing;
};

static const struct option_spec specs[] = {
    {"plot", 0, "FILE", "draw both spectra and the differences, as SVG", option_text,
     offsetof(struct compare_options, plot)},
    {0},
};

/* A sound is made as the golden file that it is held against was. */
static bool fingerprint_both(struct input *sides, struct recorded_options *recorded,
                             const struct compare_options *options, struct diag *diag)
{
    const struct input *model = &sides[sides[0].kind != INPUT_GOLDEN];
    bool ok = recorded_options_merge(recorded, &options->comparing.log.given,
                                     model->kind == INPUT_GOLDEN ? &model->golden : NULL,
                                     model->path, diag);
    for (int side = 0; ok && side < 2; side++)
        ok = sides[side].kind == INPUT_GOLDEN ||
             input_fingerprint(&sides[side], &recorded->settings, options->comparing.jobs,
                               &sides[side].golden.fingerprint);
    return ok;
}

static enum status compare(char *const *paths, const struct compare_options *options,
                           struct diag *diag)
{
    file_set reads = {0};
    struct input sides[2] = {{0}};
    struct font_cache fonts = FONT_CACHE_INITIALIZER;
    struct recorded_options recorded = {.settings.fonts = &fonts};
    struct differences differences = {0};
    const struct fingerprint *before = &sides[0].golden.fingerprint;
    const struct fingerprint *after = &sides[1].golden.fingerprint;
    bool ok = input_open(&sides[0], paths[0], &reads, interrupt_watcher, diag) &&
              input_open(&sides[1], paths[1], &reads, interrupt_watcher, diag) &&
              fingerprint_both(sides, &recorded, options, diag) &&
              differences_find(&differences, before, after, &options->comparing,
                               recorded.settings.from_seconds);

    const struct contrast contrast = {{before, after},
                                      {sides[0].name, sides[1].name},
                                      &differences.findings,
                                      recorded.settings.from_seconds};
    ok = ok && (!options->plot || differences_plot(&contrast, options->plot, &reads, diag));
    for (size_t i = 0;
         ok && i < differences.count && !(options->plot && strcmp(options->plot, "-") == 0); i++)
        puts(differences.lines[i].text);

    array_free(&differences.findings);
    recorded_options_free(&recorded);
    input_free(&sides[0]);
    input_free(&sides[1]);
    font_cache_free(&fonts);
    array_free(&reads);
    if (!ok)
        return STATUS_ERROR;
    return differences.count > 0 ? STATUS_DIFFERENT : STATUS_SUCCESS;
}

static enum status run(int argc, char **argv, struct diag *diag)
{
    struct compare_options options = {0};
    struct operands inputs;
    enum status status = STATUS_ERROR;
    if (comparing_options_parse(&options.comparing, (struct option_group){specs, &options},
                                &command_compare, argc, argv, diag, &inputs, &status)) {
        if (inputs.count != 2)
            status = options_misuse(&command_compare, diag, "compare takes two inputs");
        else if (strcmp(inputs.items[0], "-") == 0 && strcmp(inputs.items[1], "-") == 0)
            status = options_misuse(&command_compare, diag, "only one input can be standard input");
        else
            status = compare(inputs.items, &options, diag);
    }
    array_free(&options.comparing.log.given);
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
