/* Keeping an eye on long work. */
#ifndef NEIRO_BASE_WATCHER_H
#define NEIRO_BASE_WATCHER_H

#include <stdbool.h>

/* Zeroed, nobody watches. */
struct watcher {
    /* `done` runs from 0 to 1. False makes the work fail, in silence. */
    bool (*go_on)(void *context, double done);
    void *context;
};

static inline bool watcher_go_on(struct watcher watcher, double done)
{
    return !watcher.go_on || watcher.go_on(watcher.context, done);
}

#endif
