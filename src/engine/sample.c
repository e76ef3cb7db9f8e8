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
static const float plain_step = 1.1F; /* of the sharpest corner elsewhere */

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

/* How far the loop's start is from where its end was heading. At the file's end that is a guess, so
 * it counts only if it stands out from the recording's own corners; and a short file looped whole
 * is one period of a wave, whose step belongs to it. */
static float step_at_seam(const float *original, const struct tape *tape, int64_t longest_seam)
{
    const float *start = original + tape->loop_start;
    const float *end = original + tape->loop_end;
    if (tape->loop_end < tape->length)
        return start[0] - end[0];
    if (tape->loop_start == 0 && tape->length < 2 * longest_seam)
        return 0;
    float sharpest = 0;
    for (const float *at = start; at + 2 < end; at++)
        sharpest = fmaxf(sharpest, fabsf(at[2] - 2 * at[1] + at[0]));
    const float step = start[0] - 2 * end[-1] + end[-2];
    return fabsf(step) > plain_step * sharpest ? step : 0;
}

/* The end of a loop fades into what leads up to its start, so the seam cannot click. Where too
 * little does, the step at the seam is spread out instead. */
static void hide_seam(float *samples, const float *original, const struct tape *tape, int32_t rate)
{
    const int64_t longest = maths_frames(seam_seconds, rate);
    const int64_t seam = min_i64(longest, (tape->loop_end - tape->loop_start) / 2);
    const bool fades = tape->loop_start >= seam;
    const float step = fades ? 0 : step_at_seam(original, tape, longest);
    for (int64_t back = 1; back <= seam; back++) {
        const float change =
            fades ? original[tape->loop_start - back] - original[tape->loop_end - back] : step;
        samples[tape->loop_end - back] +=
            change * (float)maths_smoothstep(1 - (double)back / (double)seam);
    }
}

/* A loop that runs backward, or to and fro, is written out as one that runs forward. The frames at
 * which it turns are not doubled. */
static struct tape unfold(struct tape tape, enum loop_direction direction)
{
    const int64_t length = tape.loop_end - tape.loop_start;
    if (direction == LOOP_FORWARD)
        return tape;
    if (direction == LOOP_BACKWARD)
        tape.loop_start = tape.loop_end - 1;
    tape.length = tape.loop_end += length - (direction == LOOP_BACKWARD ? 1 : 2);
    return tape;
}

/* The first `forward` frames as they are, and then back from the last of them. */
static float *copy_side(const float *original, int64_t forward, int64_t length, struct arena *arena)
{
    float *samples = arena_alloc(arena, (size_t)length, sizeof *samples);
    for (int64_t i = 0; samples && i < length; i++)
        samples[i] = original[i < forward ? i : 2 * (forward - 1) - i];
    return samples;
}

/* A linear take keeps its samples as they are, but for the end. */
static const struct take *make_take(const struct recording *recording, struct tape tape,
                                    const struct setting *settings, struct workshop *workshop)
{
    const bool best = settings[QUALITY].index == QUALITY_BEST;
    const bool seamed = best && settings[LOOP].given;
    const enum loop_direction direction =
        settings[LOOP].given || tape.loop_end - tape.loop_start < 2
            ? LOOP_FORWARD
            : recording->info.loop_direction;
    const char *name = arena_format(&workshop->arena, "take %p %" PRId64 " %" PRId64 " %d %d %d",
                                    (const void *)recording, tape.loop_start, tape.loop_end, best,
                                    seamed, direction);
    const int64_t forward = direction == LOOP_FORWARD ? tape.length : tape.loop_end;
    tape = unfold(tape, direction);
    struct take *take = workshop_shared(workshop, name, sizeof *take);
    for (; take && take->channels < recording->info.channels; take->channels++) {
        const float *original = recording->sides[take->channels];
        float *samples = copy_side(original, forward, tape.length, &workshop->arena);
        if (!samples)
            return NULL;
        if (seamed)
            hide_seam(samples, original, &tape, recording->info.rate);
        if (best)
            recording_remove_offset(samples, &tape);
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
