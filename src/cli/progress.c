/* Drawing the bar. */
#include "cli/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double first_delay_seconds = 0.5;
static const double redraw_seconds = 0.1;
static const char full_bar[] = "========================================";

enum {
    WIDTH = sizeof full_bar - 1,
    LINE_WIDTH = WIDTH + sizeof "[] 100%",
};

double progress_clock(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

struct progress progress_start(void)
{
    return (struct progress){.wanted = isatty(STDERR_FILENO),
                             .due = progress_clock() + first_delay_seconds};
}

void progress_show(struct progress *progress, double done)
{
    if (!progress->wanted || progress_clock() < progress->due)
        return;
    fprintf(stderr, "[%-*.*s] %3d%%\r", (int)WIDTH, (int)(done * WIDTH), full_bar,
            (int)(done * 100));
    progress->visible = true;
    progress->due = progress_clock() + redraw_seconds;
}

void progress_erase(struct progress *progress)
{
    if (progress->visible)
        fprintf(stderr, "%*s\r", (int)LINE_WIDTH, "");
    progress->visible = false;
}
