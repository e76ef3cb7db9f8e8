/* The sampler: a recording, played as fast as the note is high. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "engine/playback.h"
#include "engine/recording.h"

enum {
    SOUND_FILE,
    ROOT,
    LOOP,
    QUALITY,
    PARAMETER_COUNT
};

enum quality {
    QUALITY_BEST,
    QUALITY_LINEAR,
};

static const char *const automatic[] = {"auto", NULL};
static const char *const qualities[] = {"best", "linear", NULL};

static const struct parameter parameters[PARAMETER_COUNT] = {
    [SOUND_FILE] = {"file", NULL, "a mono or stereo sound file", FORM_FILE, .required = true},
    [ROOT] = {"root", NULL, "the recording's pitch, if not the file's own; auto measures it",
              FORM_NUMBER | FORM_WORD, UNIT_KEY, -36, 144, .words = automatic},
    [LOOP] = {"loop", NULL, "the stretch to repeat, if not the file's own", FORM_RANGE,
              UNIT_SECONDS, 0, 86400},
    [QUALITY] = {"quality", "best", "band-limited, or straight lines between the samples",
                 FORM_WORD, .words = qualities},
};

static const double seam_seconds = 0.02;
static const double largest_offset = 0.005; /* of the RMS: any more is DC, and not chance */

/* A recording as it is played, with one loop at one quality. */
struct take {
    struct tape tapes[2];
    int32_t channels;
};

struct sample_patch {
    const struct take *take;
    struct playhead_filters *filters; /* NULL for linear */
    double scale;
};

struct sampler {
    const struct take *take;
    struct playhead head;
};

static bool find_root(struct recording *recording, const struct setting *settings,
                      struct workshop *workshop, double *key)
{
    const struct setting *root = &settings[ROOT];
    *key = root->given ? root->number : recording->info.root_key;
    return (root->given ? root->form == FORM_NUMBER : recording->info.has_root) ||
           recording_measure(recording, (root->given ? root : &settings[SOUND_FILE])->place,
                             workshop, key);
}

static bool find_loop(const struct recording *recording, const struct setting *loop,
                      struct diag *diag, struct tape *tape)
{
    const int32_t rate = recording->info.rate;
    *tape = (struct tape){.length = recording->frames, .repeats = FRAME_NEVER};
    if (!loop->given) {
        tape->loop_start = recording->info.loop_start;
        tape->loop_end = min_i64(recording->info.loop_end, recording->frames);
        return true;
    }
    tape->loop_start = maths_frames(loop->items[0].number, rate);
    tape->loop_end = loop->items[1].form ? maths_frames(loop->items[1].number, rate) : tape->length;
    if (tape->loop_end > tape->length || tape->loop_start >= tape->length)
        return diag_error_at(diag, loop->place, "this loop passes the recording's end, at %gs",
                             (double)tape->length / rate);
    return tape->loop_start < tape->loop_end ||
           diag_error_at(diag, loop->place, "this loop is empty");
}

/* The end of a loop fades into what leads up to its start, so the seam cannot click. Where too
 * little does, the step at the seam is spread out instead. */
static void hide_seam(float *samples, const float *original, const struct tape *tape, int32_t rate)
{
    const int64_t length = tape->loop_end - tape->loop_start;
    const int64_t seam = min_i64(maths_frames(seam_seconds, rate), length / 2);
    const float *start = original + tape->loop_start;
    const float *end = original + tape->loop_end;
    for (int64_t back = 1; back <= seam; back++) {
        float change = start[0] - (tape->loop_end < tape->length ? end[0] : 2 * end[-1] - end[-2]);
        if (tape->loop_start >= seam)
            change = start[-back] - end[-back];
        samples[tape->loop_end - back] +=
            change * (float)maths_smoothstep(1 - (double)back / (double)seam);
    }
}

static void remove_offset(float *samples, const struct tape *tape)
{
    const bool loops = tape->loop_start < tape->loop_end;
    const int64_t first = loops ? tape->loop_start : 0;
    const int64_t end = loops ? tape->loop_end : tape->length;
    double sum = 0;
    double energy = 0;
    for (int64_t i = first; i < end; i++) {
        sum += samples[i];
        energy += (double)samples[i] * samples[i];
    }
    if (fabs(sum) > largest_offset * sqrt(energy * (double)(end - first)))
        for (int64_t i = 0; i < end; i++)
            samples[i] -= (float)(sum / (double)(end - first));
}

/* A linear take keeps its samples as they are, but for the end. */
static const struct take *make_take(const struct recording *recording, struct tape tape,
                                    const struct setting *settings, struct workshop *workshop)
{
    const bool best = settings[QUALITY].index == QUALITY_BEST;
    const bool seamed = best && settings[LOOP].given;
    const char *name =
        arena_format(&workshop->arena, "take %p %" PRId64 " %" PRId64 " %d %d",
                     (const void *)recording, tape.loop_start, tape.loop_end, best, seamed);
    struct take *take = workshop_shared(workshop, name, sizeof *take);
    for (; take && take->channels < recording->info.channels; take->channels++) {
        const float *original = recording->sides[take->channels];
        float *samples =
            arena_copy(&workshop->arena, original, (size_t)tape.length, sizeof *samples);
        if (!samples)
            return NULL;
        if (seamed)
            hide_seam(samples, original, &tape, recording->info.rate);
        if (best)
            remove_offset(samples, &tape);
        if (tape.loop_start >= tape.loop_end)
            recording_fade_end(samples, tape.length, recording->info.rate);
        tape.floats = samples;
        take->tapes[take->channels] = tape;
    }
    return take;
}

static void *prepare(const struct setting *settings, struct workshop *workshop)
{
    struct recording *recording = recording_load(&settings[SOUND_FILE], workshop);
    struct tape tape;
    double root = 0;
    if (!recording || !find_root(recording, settings, workshop, &root) ||
        !find_loop(recording, &settings[LOOP], workshop->diag, &tape))
        return NULL;
    const bool linear = settings[QUALITY].index == QUALITY_LINEAR;
    const struct sample_patch patch = {
        make_take(recording, tape, settings, workshop),
        linear ? NULL : playback_filters(workshop, PLAYBACK_BEST),
        recording->info.rate / maths_key_to_hz(root),
    };
    return patch.take && (linear || patch.filters)
               ? arena_copy(&workshop->arena, &patch, 1, sizeof patch)
               : NULL;
}

static bool reserve(void *shared, const struct engine_note *note, struct workshop *workshop,
                    struct engine_needs *needs)
{
    const struct sample_patch *patch = shared;
    needs->state_bytes = sizeof(struct sampler);
    needs->stereo = patch->take->channels == 2;
    needs->frames = playback_frames(patch->take->tapes, note, patch->scale);
    return !patch->filters ||
           playhead_reserve(patch->filters, note->frequency, patch->scale, &workshop->arena);
}

static void start(void *state, const void *shared, const struct engine_note *note)
{
    const struct sample_patch *patch = shared;
    *(struct sampler *)state = (struct sampler){
        patch->take, playhead_start(patch->filters, note->frequency, patch->scale)};
}

static void render(void *state, const struct engine_block *block)
{
    struct sampler *voice = state;
    playhead_play(&voice->head, block->kernels, voice->take->tapes, voice->take->channels,
                  block->grid, block->frequency, block->out);
}

const struct engine engine_sample = {
    .name = "sample",
    .summary = "a recording, retuned to each note",
    .parameters = parameters,
    .parameter_count = PARAMETER_COUNT,
    .prepare = prepare,
    .reserve = reserve,
    .start = start,
    .render = render,
};
