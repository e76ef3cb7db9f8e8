/* Options for the mix. */
#include "cli/sound.h"

#include <string.h>
#include <unistd.h>

#include "mix/loudness.h"

enum {
    MOST_JOBS = 1024
};

static bool set_seed(void *field, struct argument argument)
{
    int64_t seed = 0;
    const bool ok = argument_integer(argument, 0, INT64_MAX, &seed);
    *(uint64_t *)field = (uint64_t)seed;
    return ok;
}

static bool add_parts(void *field, struct argument argument)
{
    return (argument.text[strspn(argument.text, ", ")] ||
            argument_refuse(argument, "parts, such as 1,3-5")) &&
           array_push((text_list *)field, argument.text);
}

static bool set_from(void *field, struct argument argument)
{
    return argument_seconds(argument, field);
}

static bool set_to(void *field, struct argument argument)
{
    return argument_seconds(argument, field) &&
           (*(double *)field > 0 || argument_refuse(argument, "a time after the start"));
}

static double *give(void *field)
{
    struct optional *optional = field;
    optional->given = true;
    return &optional->value;
}

static bool set_tail(void *field, struct argument argument)
{
    return argument_seconds(argument, give(field));
}

static bool set_gain(void *field, struct argument argument)
{
    return argument_quantity(argument, "db", -120, 120, give(field));
}

static bool set_loudness(void *field, struct argument argument)
{
    return argument_quantity(argument, "lufs", -70, 0, give(field));
}

#define FIELD(name) offsetof(struct sound_options, name)

const struct option_spec sound_option_specs[] = {
    {"solo", 0, "PARTS", "play only these parts, or MIDI channels", add_parts, FIELD(solo)},
    {"mute", 0, "PARTS", "leave these out", add_parts, FIELD(mute)},
    {"from", 0, "TIME", "start here: 90s, 250ms, 1:30", set_from, FIELD(from_seconds)},
    {"to", 0, "TIME", "stop here", set_to, FIELD(to_seconds)},
    {"tail", 0, "TIME", "length after the piece's end (until silence)", set_tail,
     FIELD(tail_seconds)},
    {"gain", 0, "DB", "a fixed gain", set_gain, FIELD(gain_db)},
    {"loudness", 0, "LUFS", "the gain that reaches this EBU R 128 loudness", set_loudness,
     FIELD(lufs)},
    {"dry", 0, NULL, "no reverb or chorus", option_flag, FIELD(mix.dry)},
    {"no-limiter", 0, NULL, "no peak limiter", option_flag, FIELD(mix.no_limiter)},
    {"seed", 0, "N", "seed of the noise (0)", set_seed, FIELD(mix.seed)},
    {0},
};

void sound_options_free(struct sound_options *options)
{
    array_free(&options->solo);
    array_free(&options->mute);
    *options = (struct sound_options){0};
}

bool sound_options_check(const struct sound_options *options, struct diag *diag)
{
    if (options->gain_db.given && options->lufs.given)
        return diag_error(diag, NULL, "--gain and --loudness both set the level; give only one");
    return options->to_seconds == 0 || options->to_seconds > options->from_seconds ||
           diag_error(diag, NULL, "--to must come after --from");
}

/* A MIDI channel, or a range of them. */
static bool read_channels(const char *name, long *first, long *last)
{
    char *end = NULL;
    *first = *last = strtol(name, &end, 10);
    if (*end == '-')
        *last = strtol(end + 1, &end, 10);
    return *end == '\0' && *first > 0 && *first <= *last;
}

/* A channel that a file does not use may be muted, so that one command suits many files. */
static bool mark_part(const struct timeline *timeline, const char *name, bool heard, bool *parts)
{
    long first = 0;
    long last = 0;
    bool found = false;
    const bool are_channels = read_channels(name, &first, &last);
    for (size_t i = 0; are_channels && i < timeline->parts.count; i++) {
        const long channel = strtol(timeline->parts.items[i].name, NULL, 10);
        const bool named = channel >= first && channel <= last;
        parts[i] = named ? heard : parts[i];
        found |= named || (channel > 0 && !heard);
    }
    uint32_t part = 0;
    if (!found && !timeline_find_part(timeline, name, &part))
        return false;
    parts[part] = found ? parts[part] : heard;
    return true;
}

static bool mark_parts(const struct timeline *timeline, const text_list *lists, bool heard,
                       bool *parts)
{
    for (size_t i = 0; i < lists->count; i++) {
        for (const char *at = lists->items[i]; *(at += strspn(at, ", ")); at += strcspn(at, ", ")) {
            const char *name = arena_string(&timeline->workshop->arena, at, strcspn(at, ", "));
            if (!name || !mark_part(timeline, name, heard, parts))
                return false;
        }
    }
    return true;
}

static bool choose_parts(const struct timeline *timeline, const struct sound_options *options,
                         struct mix_settings *settings)
{
    bool *parts = arena_alloc(&timeline->workshop->arena, timeline->parts.count, sizeof *parts);
    for (size_t i = 0; parts && i < timeline->parts.count; i++)
        parts[i] = options->solo.count == 0;
    settings->parts = parts;
    return parts && mark_parts(timeline, &options->solo, true, parts) &&
           mark_parts(timeline, &options->mute, false, parts);
}

static bool choose_frames(const struct plan *plan, const struct sound_options *options,
                          struct mix_settings *settings)
{
    const struct timeline *timeline = plan->timeline;
    const int32_t rate = timeline->workshop->rate;
    settings->has_tail = options->tail_seconds.given;
    settings->tail = maths_frames(options->tail_seconds.value, rate);
    settings->from = maths_frames(options->from_seconds, rate);
    settings->to = maths_frames(options->to_seconds, rate);
    if (options->to_seconds > 0 && settings->to <= settings->from)
        return diag_error(timeline->workshop->diag, NULL, "there is not one frame before --to");
    const int64_t length = mixer_whole_length(plan, settings);
    if (settings->from > 0 && settings->from >= length)
        return diag_error(timeline->workshop->diag, timeline->name,
                          "--from is past the end, which is at %.3fs", (double)length / rate);
    return timeline_check_length(timeline, settings->tail);
}

static void show(void *progress, double done)
{
    progress_show(progress, done);
}

bool sound_settle(const struct plan *plan, const struct sound_options *options, uint32_t threads,
                  struct mix_settings *settings)
{
    struct diag *diag = plan->timeline->workshop->diag;
    const size_t errors = diag->errors;
    *settings = options->mix;
    settings->threads = threads;
    settings->gain_db = options->gain_db.value;
    const struct loudness_watcher watcher = {options->progress ? show : NULL, options->progress};
    return sound_options_check(options, diag) && choose_parts(plan->timeline, options, settings) &&
           choose_frames(plan, options, settings) &&
           (!options->lufs.given || loudness_reach(plan, settings, options->lufs.value, watcher)) &&
           diag->errors == errors;
}

struct mixer *sound_open(const struct plan *plan, const struct sound_options *options,
                         uint32_t threads)
{
    struct mix_settings settings;
    return sound_settle(plan, options, threads, &settings) ? mixer_open(plan, &settings) : NULL;
}

static bool set_jobs(void *field, struct argument argument)
{
    int64_t jobs = 0;
    const bool ok = argument_integer(argument, 1, MOST_JOBS, &jobs);
    *(uint32_t *)field = (uint32_t)jobs;
    return ok;
}

const struct option_spec jobs_option_specs[] = {
    {"jobs", 'j', "N", "threads (all cores); never changes the output", set_jobs, 0},
    {0},
};

uint32_t sound_default_jobs(void)
{
    return (uint32_t)min_i64(max_i64(sysconf(_SC_NPROCESSORS_ONLN), 1), MOST_JOBS);
}
