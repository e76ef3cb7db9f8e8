/* Options for the mix. */
#include "cli/sound.h"

#include <unistd.h>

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

#define FIELD(name) offsetof(struct sound_options, name)

const struct option_spec sound_option_specs[] = {
    {"dry", 0, NULL, "no reverb or chorus", option_flag, FIELD(mix.dry)},
    {"no-limiter", 0, NULL, "no peak limiter", option_flag, FIELD(mix.no_limiter)},
    {"seed", 0, "N", "seed of the noise (0)", set_seed, FIELD(mix.seed)},
    {0},
};

void sound_options_free(struct sound_options *options)
{
    *options = (struct sound_options){0};
}

struct mixer *sound_open(const struct plan *plan, const struct sound_options *options,
                         uint32_t threads)
{
    struct mix_settings settings = options->mix;
    settings.threads = threads;
    return mixer_open(plan, &settings);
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
