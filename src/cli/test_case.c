/* Running one case of neiro test. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "audio/writer.h"
#include "cli/destination.h"
#include "cli/test_suite.h"

/* Passes diagnostics on, and keeps the first error for the reports. */
struct relay {
    struct diag *next;
    struct phrase *error;
    bool warned;  /* the input has been played, so its warnings have been seen */
    bool passing; /* the latest was passed on, so its notes are */
};

static void relay_report(void *context, const struct diagnostic *diagnostic)
{
    struct relay *relay = context;
    if (diagnostic->severity == SEVERITY_ERROR && !relay->error->text[0])
        snprintf(relay->error->text, sizeof relay->error->text, "%s", diagnostic->message);
    if (diagnostic->severity != SEVERITY_NOTE)
        relay->passing = diagnostic->severity == SEVERITY_ERROR || !relay->warned;
    relay->next->errors += diagnostic->severity == SEVERITY_ERROR;
    if (relay->passing)
        relay->next->report(relay->next->context, diagnostic);
}

static bool has_golden(const struct test_case *test)
{
    return test->golden.kind == SPECIMEN_GOLDEN;
}

static bool read_golden(struct test_case *test, bool update, struct diag *diag)
{
    if (test->input && access(test->golden_path, F_OK) != 0 && errno == ENOENT)
        return update ||
               diag_error(diag, test->input, "it has no golden file; make %s with --update",
                          test->golden_path);
    file_set own = {0};
    const bool ok =
        specimen_open(&test->golden, test->golden_path, update ? &own : &test->reads, diag);
    array_free(&own);
    if (ok && !has_golden(test))
        return diag_error(diag, test->golden_path,
                          "the golden file is damaged: it does not start with '" GOLDEN_MAGIC "'");
    if (!ok)
        return false;

    const char *recorded = test->golden.golden.input;
    const char *path = file_beside(&test->fresh.arena, test->golden_path, recorded);
    if (path && strcmp(path, "-") == 0)
        path = "./-";
    if (!test->input)
        test->input = path;
    else if (path && strcmp(file_name(test->input), recorded) != 0 && access(path, F_OK) == 0)
        return diag_error(diag, test->input,
                          "%s is the golden file of '%s'; rename one of the inputs",
                          test->golden_path, recorded);
    return path != NULL;
}

static bool same_options(const golden_options *a, const golden_options *b)
{
    size_t found = 0;
    for (size_t i = 0; i < a->count; i++) {
        for (size_t k = 0; k < b->count; k++) {
            if (strcmp(a->items[i].name, b->items[k].name) == 0 &&
                (!a->items[i].value ||
                 (b->items[k].value && strcmp(a->items[i].value, b->items[k].value) == 0))) {
                found++;
                break;
            }
        }
    }
    return found == a->count && found == b->count;
}

static bool write_golden(struct test_case *test, struct diag *diag)
{
    struct output output;
    if (!destination_open(&output, test->golden_path, CONTENT_TEXT, &test->reads, diag))
        return false;
    golden_write(&test->fresh, output.stream);
    return destination_close(&output, true);
}

static enum result judge(struct test_case *test, const struct test_options *options,
                         uint32_t threads, struct diag *diag)
{
    const struct golden *old = &test->golden.golden;
    if (!read_golden(test, options->update, diag) ||
        !recipe_make(&test->recipe, &options->recorder.given, has_golden(test) ? old : NULL,
                     test->golden_path, diag) ||
        !specimen_open(&test->specimen, test->input, &test->reads, diag) ||
        (options->update && !recipe_record(&test->recipe, &test->fresh, test->golden_path, diag)))
        return RESULT_ERROR;
    test->fresh.input = file_name(test->input);

    /* Most runs find nothing changed, and need no analysis to say so. */
    if (has_golden(test) &&
        (!options->update || (same_options(&test->fresh.options, &old->options) &&
                              strcmp(test->fresh.input, old->input) == 0))) {
        uint64_t hash = 0;
        if (!specimen_hash(&test->specimen, &test->recipe, threads, &hash))
            return RESULT_ERROR;
        if (hash == old->portrait.hash)
            return RESULT_SAME;
        ((struct relay *)diag->context)->warned = true;
    }
    if (!specimen_portray(&test->specimen, &test->recipe, threads, &test->fresh.portrait) ||
        (has_golden(test) && !verdict_reach(&test->verdict, &old->portrait, &test->fresh.portrait,
                                            &options->rules, test->recipe.sound.from_seconds)))
        return RESULT_ERROR;
    if (options->update)
        return write_golden(test, diag) ? RESULT_WRITTEN : RESULT_ERROR;
    return test->verdict.count > 0 ? RESULT_CHANGED : RESULT_ALIKE;
}

static void free_sounds(struct test_case *test)
{
    array_free(&test->verdict.findings);
    recipe_free(&test->recipe);
    specimen_free(&test->golden);
    specimen_free(&test->specimen);
    portrait_free(&test->fresh.portrait);
}

bool test_case_run(struct test_case *test, const struct test_options *options, uint32_t threads,
                   struct diag *diag)
{
    struct relay relay = {diag, &test->error};
    struct diag relayed = {relay_report, &relay, diag->strict};
    test->result = judge(test, options, threads, &relayed);
    test->specimen.diag = test->golden.diag = NULL;
    if (test->result == RESULT_ERROR && !test->error.text[0])
        test->error = (struct phrase){"out of memory"};
    if (test->result != RESULT_CHANGED || !options->artifacts)
        free_sounds(test);
    return test->result != RESULT_ERROR;
}

/* The writer takes each channel by itself. */
struct recording {
    struct output output;
    struct audio_format format;
    const struct kernels *kernels;
    struct writer *writer;
    struct arena arena;
    float **channels;
};

static bool start_recording(void *context, int32_t rate, int32_t channels)
{
    struct recording *recording = context;
    recording->format.rate = rate;
    recording->format.channels = channels;
    recording->channels = arena_alloc(&recording->arena, (size_t)channels, sizeof(float *));
    bool ok = recording->channels != NULL;
    for (int32_t i = 0; ok && i < channels; i++) {
        recording->channels[i] =
            arena_alloc(&recording->arena, SPECIMEN_BLOCK_SAMPLES / (size_t)channels + MAX_LANES,
                        sizeof(float));
        ok = recording->channels[i] != NULL;
    }
    recording->writer =
        ok ? writer_open(&recording->output, &recording->format, recording->kernels) : NULL;
    return recording->writer != NULL;
}

static bool hear_recording(void *context, struct audio_block block)
{
    struct recording *recording = context;
    for (int32_t frame = 0; frame < block.frames; frame++)
        for (int32_t channel = 0; channel < block.channels; channel++)
            recording->channels[channel][frame] = *block.samples++;
    return writer_write(recording->writer, (const float *const *)recording->channels, block.frames);
}

bool test_case_leave_artifacts(struct test_case *test, const char *stem, const file_set *reads,
                               uint32_t threads, struct diag *diag)
{
    const struct contrast contrast = {{&test->golden.golden.portrait, &test->fresh.portrait},
                                      {test->golden_path, test->input},
                                      &test->verdict.findings,
                                      test->recipe.sound.from_seconds};
    const char *picture = arena_format(&test->fresh.arena, "%s.svg", stem);
    const char *audio = arena_format(&test->fresh.arena, "%s.wav", stem);
    struct recording recording = {
        .format = {.encoding = ENCODING_FLOAT, .frames = test->fresh.portrait.frames},
        .kernels = piece_kernels(diag)};
    if (!picture || !audio || !recording.kernels ||
        !verdict_plot(&contrast, picture, reads, diag) ||
        !destination_open(&recording.output, audio, CONTENT_BINARY, reads, diag))
        return false;

    struct relay relay = {diag, &test->error, .warned = true};
    struct diag relayed = {relay_report, &relay, diag->strict};
    test->specimen.diag = &relayed;
    bool ok = specimen_play(&test->specimen, &test->recipe, threads,
                            (struct listener){&recording, start_recording, hear_recording});
    test->specimen.diag = NULL;
    ok = recording.writer && writer_close(recording.writer, ok);
    arena_free(&recording.arena);
    return destination_close(&recording.output, ok);
}

void test_case_free(struct test_case *test)
{
    free_sounds(test);
    golden_free(&test->fresh);
    array_free(&test->reads);
}
