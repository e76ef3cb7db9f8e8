/* What one piece is made with. */
#ifndef NEIRO_ENGINE_RESOURCES_H
#define NEIRO_ENGINE_RESOURCES_H

#include "base/arena.h"
#include "base/diag.h"
#include "base/file.h"
#include "base/names.h"
#include "dsp/kernels.h"

/* Everything in `arena` lives as long as the piece. */
struct resources {
    struct arena arena;
    struct diag *diag;
    const struct kernels *kernels;
    int32_t rate;
    int32_t edition;
    file_set *reads; /* every file opened for the run, for none to be overwritten */
    struct names shared;
    struct font_cache *fonts; /* shared with other pieces, or NULL */
};

/* The block that everyone who asks by this name shares: zeroed for the first. NULL when memory runs
 * out, or if `name` is NULL. */
void *resources_shared(struct resources *resources, const char *name, size_t size);

#endif
