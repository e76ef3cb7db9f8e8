/* neiro analyze: what a sound is made of, as a table or as JSON. */
#include <inttypes.h>
#include <string.h>

#include "cli/destination.h"
#include "cli/specimen.h"
#include "timbre/plot.h"

enum {
    LISTED_ONSETS = 12
};

struct analyze_options {
    bool json;
    const char *plot;
    struct recorder recorder;
    uint32_t jobs;
};

#define FIELD(name) offsetof(struct analyze_options, name)

static const struct option_spec specs[] = {
    {"json", 0, NULL, "print JSON in place of a table", option_flag, FIELD(json)},
    {"plot", 0, "FILE", "draw the spectrogram and the spectrum, as SVG", option_text, FIELD(plot)},
    {0},
};

static int32_t harmonic_of(const struct survey *survey, const struct peak *peak)
{
    return isnan(survey->pitch_hz) ? 0 : harmonic_number(peak->hz, survey->pitch_hz);
}

/* NaN if there is none. */
static double peak_db(const struct portrait *portrait)
{
    return portrait->peak_db > 2 * SILENCE_DB ? portrait->peak_db : NAN;
}

static double loudness_lufs(const struct portrait *portrait)
{
    return portrait->loudness_lufs > SILENCE_DB ? portrait->loudness_lufs : NAN;
}

static void print_row(const char *name, double value, int decimals, const char *unit)
{
    if (isnan(value))
        printf("%-10snone\n", name);
    else
        printf("%-10s%.*f %s\n", name, decimals, round_to(value, decimals), unit);
}

static void print_onsets(const struct portrait *portrait, double start_seconds)
{
    size_t count = 0;
    printf("%-9s", "onsets");
    for (size_t i = 0; i < portrait->onsets.count; i++)
        if (survey_tells(&portrait->onsets.items[i]) && count++ < LISTED_ONSETS)
            printf(" %.3f", start_seconds + portrait->onsets.items[i].seconds);
    if (count > LISTED_ONSETS)
        printf(" s, and %zu more\n", count - LISTED_ONSETS);
    else
        puts(count ? " s" : " none");
}

static void print_table(const struct survey *survey, double start_seconds)
{
    const struct portrait *portrait = &survey->portrait;
    char text[256] = "";
    double cents = 0;
    snprintf(text, sizeof text, "s, %d Hz, %d channel%s", portrait->rate, portrait->channels,
             portrait->channels == 1 ? "" : "s");
    print_row("length", portrait_seconds(portrait), 3, text);
    print_row("peak", peak_db(portrait), 1, "dB");
    print_row("loudness", loudness_lufs(portrait), 1, "LUFS");
    print_onsets(portrait, start_seconds);
    if (!isnan(survey->pitch_hz)) {
        const struct phrase note = note_name(survey->pitch_hz, &cents);
        snprintf(text, sizeof text, "Hz, %s %+.1f cents", note.text, round_to(cents, 1));
    }
    print_row("pitch", survey->pitch_hz, 2, text);
    print_row("decay", survey->decay_seconds, 2, "s to fall 60 dB");

    printf("%-9s", "formants");
    for (size_t i = 0; i < survey->formant_count; i++)
        printf(" %.0f", survey->formants[i].hz);
    puts(survey->formant_count ? " Hz" : " none");
    puts(survey->partial_count ? "\npartial          Hz       dB" : "partials  none");
    for (size_t i = 0; i < survey->partial_count; i++) {
        const struct peak *peak = &survey->partials[i];
        snprintf(text, sizeof text, "%d", harmonic_of(survey, peak));
        printf("%7s %11.2f %8.1f\n", harmonic_of(survey, peak) ? text : "-", peak->hz,
               round_to(power_to_db(peak->power), 1));
    }
}

static void print_member(const char *name, double value, int decimals)
{
    if (isnan(value))
        printf("  \"%s\": null,\n", name);
    else
        printf("  \"%s\": %.*f,\n", name, decimals, round_to(value, decimals));
}

static void print_json(const struct survey *survey, double start_seconds)
{
    const struct portrait *portrait = &survey->portrait;
    printf("{\n  \"rate\": %d,\n  \"channels\": %d,\n  \"frames\": %" PRId64 ",\n", portrait->rate,
           portrait->channels, portrait->frames);
    print_member("length_seconds", portrait_seconds(portrait), 6);
    print_member("peak_db", peak_db(portrait), 2);
    print_member("loudness_lufs", loudness_lufs(portrait), 2);
    print_member("pitch_hz", survey->pitch_hz, 3);
    print_member("decay_seconds", survey->decay_seconds, 3);

    printf("  \"onsets_seconds\": [");
    for (size_t i = 0, count = 0; i < portrait->onsets.count; i++)
        if (survey_tells(&portrait->onsets.items[i]))
            printf("%s%.4f", count++ ? ", " : "",
                   start_seconds + portrait->onsets.items[i].seconds);
    printf("],\n  \"formants\": [");
    for (size_t i = 0; i < survey->formant_count; i++)
        printf("%s\n    {\"hz\": %.1f, \"bandwidth_hz\": %.1f}", i ? "," : "",
               survey->formants[i].hz, survey->formants[i].bandwidth_hz);
    printf("%s],\n  \"partials\": [", survey->formant_count ? "\n  " : "");
    for (size_t i = 0; i < survey->partial_count; i++) {
        const struct peak *peak = &survey->partials[i];
        char number[16];
        snprintf(number, sizeof number, "%d", harmonic_of(survey, peak));
        printf("%s\n    {\"hz\": %.2f, \"db\": %.2f, \"harmonic\": %s}", i ? "," : "", peak->hz,
               round_to(power_to_db(peak->power), 2), harmonic_of(survey, peak) ? number : "null");
    }
    printf("%s]\n}\n", survey->partial_count ? "\n  " : "");
}

struct session {
    struct survey survey;
    bool with_spectrogram;
};

static bool start(void *context, int32_t rate, int32_t channels)
{
    struct session *session = context;
    return survey_open(&session->survey, rate, channels, session->with_spectrogram);
}

static bool hear(void *context, struct audio_block block)
{
    return survey_add(&((struct session *)context)->survey, block);
}

static bool analyze(const char *path, const struct analyze_options *options, struct diag *diag)
{
    const struct kernels *kernels = piece_kernels(diag);
    file_set reads = {0};
    struct specimen specimen = {0};
    struct recipe recipe = {0};
    struct session session = {.with_spectrogram = options->plot != NULL};
    bool ok = kernels && recipe_make(&recipe, &options->recorder.given, NULL, NULL, diag) &&
              specimen_open(&specimen, path, &reads, diag) &&
              specimen_play(&specimen, &recipe, options->jobs,
                            (struct listener){&session, start, hear}) &&
              survey_finish(&session.survey, kernels);

    const double start_seconds = recipe.sound.from_seconds;
    struct output output;
    if (ok && options->plot)
        ok = destination_open(&output, options->plot, CONTENT_TEXT, &reads, diag) &&
             destination_close(&output, plot_survey(output.stream, &session.survey, specimen.name,
                                                    start_seconds));
    if (ok && !(options->plot && strcmp(options->plot, "-") == 0))
        (options->json ? print_json : print_table)(&session.survey, start_seconds);

    survey_free(&session.survey);
    recipe_free(&recipe);
    specimen_free(&specimen);
    array_free(&reads);
    return ok;
}

static enum status run(int argc, char **argv, struct diag *diag)
{
    struct analyze_options options = {.jobs = sound_default_jobs()};
    const struct option_group groups[] = {
        {specs, &options},
        recorder_group(&options.recorder),
        {jobs_option_specs, &options.jobs},
    };
    struct operands inputs;
    enum status status = STATUS_ERROR;
    if (options_parse(&command_analyze, argc, argv, groups, COUNT_OF(groups), diag, &inputs,
                      &status)) {
        if (inputs.count != 1)
            status = options_misuse(&command_analyze, diag, "analyze takes one input");
        else if (!analyze(inputs.items[0], &options, diag))
            status = STATUS_ERROR;
    }
    array_free(&options.recorder.given);
    return status;
}

const struct command command_analyze = {
    .name = "analyze",
    .operands = "INPUT",
    .summary = "Measure a sound's pitch, partials, formants and loudness",
    .examples = "  neiro analyze bell.score --plot bell.svg\n"
                "  neiro analyze take.wav --from 1.5s --to 2s --json\n",
    .run = run,
};
