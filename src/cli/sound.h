/* The options that shape the sound of a render, for every command that makes one. */
#ifndef NEIRO_CLI_SOUND_H
#define NEIRO_CLI_SOUND_H

#include "cli/piece.h"
#include "cli/progress.h"
#include "mix/mixer.h"

struct optional {
    bool given;
    double value;
};

/* Zeroed, these are the defaults. */
struct sound_options {
    struct mix_settings mix; /* as far as it does not depend on the piece */
    text_list solo;
    text_list mute;
    double from_seconds;
    double to_seconds; /* 0 for the end */
    struct optional tail_seconds;
    struct optional gain_db;
    struct optional lufs;
    struct progress *progress; /* shows each measurement for `lufs`; or NULL */
};

extern const struct option_spec sound_option_specs[];
void sound_options_free(struct sound_options *options);

/* Reports options that contradict each other, whatever the piece. */
bool sound_options_check(const struct sound_options *options, struct diag *diag);

/* Works the options out for a plan, on up to `threads` threads. The settings last as long as it. */
bool sound_settle(const struct plan *plan, const struct sound_options *options, uint32_t threads,
                  struct mix_settings *settings);

/* The same, and opens the mixer. NULL on failure. */
struct mixer *sound_open(const struct plan *plan, const struct sound_options *options,
                         uint32_t threads);

/* --jobs, into a uint32_t that starts as sound_default_jobs(). */
extern const struct option_spec jobs_option_specs[];
uint32_t sound_default_jobs(void);

#endif
