/* The options that shape the sound of a render, for every command that makes one. */
#ifndef NEIRO_CLI_SOUND_H
#define NEIRO_CLI_SOUND_H

#include "cli/options.h"
#include "mix/mixer.h"

/* Zeroed, these are the defaults. */
struct sound_options {
    struct mix_settings mix;
};

extern const struct option_spec sound_option_specs[];
void sound_options_free(struct sound_options *options);

/* The mixer for a plan under these options, on up to `threads` threads. NULL on failure. */
struct mixer *sound_open(const struct plan *plan, const struct sound_options *options,
                         uint32_t threads);

/* --jobs, into a uint32_t that starts as sound_default_jobs(). */
extern const struct option_spec jobs_option_specs[];
uint32_t sound_default_jobs(void);

#endif
