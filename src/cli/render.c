/* neiro render: a score or a MIDI file to audio. */
#include <string.h>

#include "audio/writer.h"
#include "cli/destination.h"
#include "cli/interrupt.h"
#include "cli/piece.h"
#include "cli/sound.h"

struct render_options {
    const char *output;
    struct audio_format format;
    struct piece_options piece;
    struct sound_options sound;
    uint32_t jobs;
};

static bool set_bits(void *field, struct argument argument)
{
    size_t index = 0;
    const bool ok =
        argument_choice(argument, (const char *const[]){"16", "24", "32", "float", NULL}, &index);
    *(enum encoding *)field = (enum encoding)index;
    return ok;
}

static bool set_channels(void *field, struct argument argument)
{
    size_t index = 0;
    const bool ok = argument_choice(argument, (const char *const[]){"1", "2", NULL}, &index);
    *(int32_t *)field = (int32_t)index + 1;
    return ok;
}

#define FIELD(name) offsetof(struct render_options, name)

static const struct option_spec specs[] = {
    {"output", 'o', "PATH", "a file, or - for standard output (./INPUT.wav)", option_text,
     FIELD(output)},
    {"bits", 'b', "16|24|32|float", "sample encoding (16)", set_bits, FIELD(format.encoding)},
    {"channels", 'c', "1|2", "mono or stereo (2)", set_channels, FIELD(format.channels)},
    {0},
};

static const char *output_path(struct arena *arena, const char *input)
{
    if (strcmp(input, "-") == 0)
        return input;
    const char *name = strrchr(input, '/') ? strrchr(input, '/') + 1 : input;
    const char *dot = strrchr(name, '.');
    return arena_format(arena, "%.*s.wav",
                        (int)(dot && dot > name ? (size_t)(dot - name) : strlen(name)), name);
}

static bool write_sound(struct mixer *mixer, struct output *output,
                        const struct audio_format *format)
{
    struct writer *writer = writer_open(output, format);
    if (!writer)
        return false;
    bool ok = true;
    for (struct stereo stereo = {.frames = 1}; ok && stereo.frames > 0;)
        ok = !interrupt_pending() && mixer_next(mixer, &stereo) &&
             writer_write(writer, stereo.left, stereo.right, stereo.frames);
    return writer_close(writer) && ok;
}

static bool render(const char *input, const struct render_options *options, struct diag *diag)
{
    file_set reads = {0};
    struct piece piece;
    struct plan plan = {0};
    bool ok = piece_load(&piece, input, &options->piece, &reads, diag) &&
              plan_make(&plan, &piece.timeline);
    struct mixer *mixer = ok ? sound_open(&plan, &options->sound, options->jobs) : NULL;
    const char *path =
        options->output ? options->output : output_path(&piece.workshop.arena, input);
    struct output output;
    ok = mixer && path && destination_open(&output, path, CONTENT_BINARY, &reads, diag);
    if (ok) {
        struct audio_format format = options->format;
        format.rate = piece.workshop.rate;
        format.frames = mixer_length(mixer);
        format.title = piece.timeline.title;
        ok = destination_close(&output, write_sound(mixer, &output, &format));
    }
    mixer_close(mixer);
    plan_free(&plan);
    piece_free(&piece);
    array_free(&reads);
    return ok;
}

static enum status run(int argc, char **argv, struct diag *diag)
{
    struct render_options options = {.format.channels = 2, .jobs = sound_default_jobs()};
    const struct option_group groups[] = {
        {specs, &options},
        {piece_option_specs, &options.piece},
        {sound_option_specs, &options.sound},
        {jobs_option_specs, &options.jobs},
    };
    struct operands inputs;
    enum status status = STATUS_ERROR;
    if (options_parse(&command_render, argc, argv, groups, COUNT_OF(groups), diag, &inputs,
                      &status)) {
        if (inputs.count != 1)
            status = options_misuse(&command_render, diag, "render takes one input");
        else if (!render(inputs.items[0], &options, diag))
            status = STATUS_ERROR;
    }
    piece_options_free(&options.piece);
    sound_options_free(&options.sound);
    return status;
}

const struct command command_render = {
    .name = "render",
    .operands = "INPUT",
    .summary = "Render a score or MIDI file to audio",
    .examples = "  neiro render song.score\n"
                "  neiro render song.mid -o song.wav -r 48000 -b 24\n",
    .run = run,
};
