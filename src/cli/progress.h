/* A progress bar on standard error. */
#ifndef NEIRO_CLI_PROGRESS_H
#define NEIRO_CLI_PROGRESS_H

#include <stdbool.h>

/* Zeroed, it never shows. */
struct progress {
    bool wanted;
    bool visible;
    double due; /* of the next drawing, on progress_clock */
};

/* It will show only on a terminal, and only once half a second has passed. */
struct progress progress_start(void);

/* `done` runs from 0 to 1. */
void progress_show(struct progress *progress, double done);
void progress_erase(struct progress *progress);

/* Seconds from some fixed moment. */
double progress_clock(void);

#endif
