/* Working through many inputs on all cores, with their messages in the inputs' order. */
#ifndef NEIRO_CLI_BATCH_H
#define NEIRO_CLI_BATCH_H

#include "base/diag.h"

struct batch {
    size_t count;
    void *context;

    /* Does one input on up to `threads` threads. `diag` is its own, and prints as the command's. */
    bool (*work)(void *context, size_t index, uint32_t threads, struct diag *diag);

    /* Unless NULL, called for each input in turn, on one thread at a time, after its messages. */
    void (*finish)(void *context, size_t index, bool ok);
};

/* A failure does not stop the others, but a signal does. True if all of them succeed. */
bool batch_run(const struct batch *batch, uint32_t jobs, struct diag *diag);

#endif
