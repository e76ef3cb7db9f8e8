/* Rendering one input to its files. */
#ifndef NEIRO_CLI_COMMANDS_RENDER_JOB_H
#define NEIRO_CLI_COMMANDS_RENDER_JOB_H

#include "audio/writer.h"
#include "piece/mixdown.h"

struct render_options {
    const char *output;
    const char *stems;
    struct audio_format format;
    bool has_container;
    bool dither;
    bool verbose;
    struct piece_settings piece;
    uint32_t jobs;
};

struct render_job {
    const char *input;
    const char *mix;     /* where each goes, or NULL for nowhere */
    const char *stems;   /* a folder */
    struct piece *piece; /* the input if it is loaded already, or NULL; the run frees it */
};

/* Replaces no file in `guarded`, nor any that it reads itself. */
bool render_job_run(const struct render_job *job, const struct render_options *options,
                    const file_set *guarded, uint32_t threads, struct diag *diag);

#endif
