/* neiro compile: the timed events of a score or a MIDI file. */
#include "cli/destination.h"
#include "cli/piece.h"
#include "timeline/table.h"

static const struct option_spec specs[] = {
    {"output", 'o', "PATH", "write to this file (standard output)", option_text, 0},
    {0},
};

static bool compile(const char *input, const char *path, const struct piece_options *options,
                    struct diag *diag)
{
    file_set reads = {0};
    struct piece piece;
    struct output output;
    bool ok = piece_load(&piece, input, options, &reads, diag) &&
              destination_open(&output, path, CONTENT_TEXT, &reads, diag);
    if (ok) {
        table_write(&piece.timeline, output.stream);
        ok = destination_close(&output, true);
    }
    piece_free(&piece);
    array_free(&reads);
    return ok;
}

static enum status run(int argc, char **argv, struct diag *diag)
{
    const char *path = "-";
    struct piece_options options = {0};
    const struct option_group groups[] = {{specs, &path}, {piece_option_specs, &options}};
    struct operands inputs;
    enum status status = STATUS_ERROR;
    if (options_parse(&command_compile, argc, argv, groups, COUNT_OF(groups), diag, &inputs,
                      &status)) {
        if (inputs.count != 1)
            status = options_misuse(&command_compile, diag, "compile takes one input");
        else if (!compile(inputs.items[0], path, &options, diag))
            status = STATUS_ERROR;
    }
    piece_options_free(&options);
    return status;
}

const struct command command_compile = {
    .name = "compile",
    .operands = "INPUT",
    .summary = "Print the timed events of a score or MIDI file",
    .examples = "  neiro compile song.score | column -t\n",
    .run = run,
};
