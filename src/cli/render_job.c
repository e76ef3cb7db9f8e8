/* Load, plan, mix, write. */
#include "cli/render_job.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "cli/destination.h"
#include "cli/interrupt.h"
#include "cli/report.h"

enum {
    LONGEST_STEM_NAME = 200 /* bytes */
};

struct session {
    const struct render_options *options;
    const file_set *guarded;
    struct diag *diag;
    struct reporter *reporter;
    size_t files; /* to write in all */
    size_t written;
    file_set reads;
    file_set stems;
    struct piece piece;
    struct plan plan;
    struct mix_settings settings;
    struct audio_format format;
    float peak;
};

/* `share` is of the present file. False if the run is interrupted. */
static bool go_on(const struct session *session, double share)
{
    progress_show(&session->reporter->progress,
                  ((double)session->written + share) / (double)session->files);
    return !interrupt_pending();
}

static bool pour(struct session *session, struct mixer *mixer, struct output *output)
{
    struct writer *writer = writer_open(output, &session->format, session->piece.workshop.kernels);
    if (!writer)
        return false;
    bool ok = true;
    for (double done = 0; ok && done < 1;)
        ok = go_on(session, done) && mixer_catch_up(mixer, &done);
    struct stereo stereo = {0};
    for (int64_t done = 0; ok && done < session->format.frames; done += stereo.frames) {
        ok = go_on(session, (double)done / (double)session->format.frames) &&
             mixer_next(mixer, &stereo) &&
             writer_write(writer, (const float *const[]){stereo.left, stereo.right}, stereo.frames);
    }
    session->written++;
    session->peak = (float)maths_max(session->peak, writer_peak(writer));
    return writer_close(writer, ok);
}

static bool write_file(struct session *session, const char *path,
                       const struct mix_settings *settings)
{
    struct stat status;
    const bool exists = strcmp(path, "-") != 0 && stat(path, &status) == 0;
    if (exists && file_set_has(&session->stems, &status))
        return diag_error(session->diag, path, "the output would replace one of the stems");
    const bool guarded = exists && file_set_has(session->guarded, &status);

    struct output output;
    if (!destination_open(&output, path, CONTENT_BINARY,
                          guarded ? session->guarded : &session->reads, session->diag))
        return false;
    struct mixer *mixer = mixer_open(&session->plan, settings);
    session->format.frames = mixer ? mixer_length(mixer) : 0;
    const bool ok = mixer && pour(session, mixer, &output);
    mixer_close(mixer);
    return destination_close(&output, ok);
}

/* A name that had to be changed gets the part's number too, which no part's own name can have. */
static const char *stem_path(struct session *session, const char *folder, size_t part)
{
    const char *name = session->piece.timeline.parts.items[part].name;
    char safe[LONGEST_STEM_NAME + 1] = "";
    size_t length = strnlen(name, LONGEST_STEM_NAME);
    while (length > 0 && text_is_continuation(name[length]))
        length--;
    for (size_t i = 0; i < length; i++)
        safe[i] = (char)((uint8_t)name[i] > 0x7F || isalnum((uint8_t)name[i]) ? name[i] : '_');

    struct arena *arena = &session->piece.workshop.arena;
    const char *extension = container_names[session->format.container];
    return strcmp(safe, name) == 0
               ? arena_format(arena, "%s/%s.%s", folder, safe, extension)
               : arena_format(arena, "%s/%s-%zu.%s", folder, safe, part + 1, extension);
}

/* One for each part that is heard and has notes. */
static bool write_stems(struct session *session, const char *folder)
{
    const struct timeline *timeline = &session->piece.timeline;
    struct arena *arena = &session->piece.workshop.arena;
    bool *plays = arena_alloc(arena, timeline->parts.count, sizeof *plays);
    bool *alone = arena_alloc(arena, timeline->parts.count, sizeof *alone);
    if (!plays || !alone)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < timeline->notes.count; i++) {
        const size_t part = timeline->notes.items[i].part;
        count += !plays[part] && session->settings.parts[part];
        plays[part] = session->settings.parts[part];
    }
    if (count == 0) {
        diag_about(session->diag, SEVERITY_WARNING, timeline->name,
                   "no part is heard, so there are no stems");
        return !session->diag->strict;
    }
    if (!output_make_folder(folder, session->diag))
        return false;
    session->files += count;

    struct mix_settings settings = session->settings;
    settings.parts = alone;
    for (size_t part = 0; part < timeline->parts.count; part++) {
        if (!plays[part])
            continue;
        const char *path = stem_path(session, folder, part);
        struct stat status;
        alone[part] = true;
        if (!path || !write_file(session, path, &settings) ||
            (stat(path, &status) == 0 && !file_set_add(&session->stems, &status)))
            return false;
        alone[part] = false;
    }
    return true;
}

static void summarise(const struct session *session, double elapsed)
{
    const struct timeline *timeline = &session->piece.timeline;
    FILE *stream = session->reporter->stream;
    const double seconds = (double)session->format.frames / session->format.rate;
    const int64_t tenths = maths_frames(seconds, 10);
    fputs("neiro: ", stream);
    text_write_escaped(stream, timeline->name, strlen(timeline->name));
    fprintf(stream, ": %zu note%s, %d:%04.1f long, ", timeline->notes.count,
            timeline->notes.count == 1 ? "" : "s", (int)(tenths / 600),
            (double)(tenths % 600) / 10);
    if (session->peak > 0)
        fprintf(stream, "peak %.1f dB", maths_gain_to_db(session->peak));
    else
        fputs("silent", stream);
    fprintf(stream, ", %.0f times real time\n", seconds / maths_max(elapsed, 1e-6));
}

static bool render(struct session *session, const struct render_job *job, uint32_t threads)
{
    const struct render_options *options = session->options;
    struct sound_options sound = options->sound;
    sound.progress = &session->reporter->progress;
    sound.mix.mono = options->format.channels == 1;
    sound.mix.dither = options->dither ? audio_format_step(&options->format) : 0;
    if (!piece_load(&session->piece, job->input, &options->piece, &session->reads, session->diag) ||
        !plan_make(&session->plan, &session->piece.timeline) || session->diag->errors > 0 ||
        !sound_settle(&session->plan, &sound, threads, &session->settings))
        return false;
    session->format = options->format;
    session->format.rate = session->piece.workshop.rate;
    session->format.title = session->piece.timeline.title;
    return (!job->stems || write_stems(session, job->stems)) &&
           (!job->mix || write_file(session, job->mix, &session->settings));
}

bool render_job_run(const struct render_job *job, const struct render_options *options,
                    const file_set *guarded, uint32_t threads, struct diag *diag)
{
    const double start = progress_clock();
    struct session session = {options, guarded, diag, diag->context, .files = job->mix != NULL};
    const bool ok = render(&session, job, threads);
    progress_erase(&session.reporter->progress);
    if (ok && options->verbose)
        summarise(&session, progress_clock() - start);
    plan_free(&session.plan);
    piece_free(&session.piece);
    array_free(&session.reads);
    array_free(&session.stems);
    return ok;
}
