/* Pictures of a survey and of a comparison, as SVG. The caller checks the stream for errors. */
#ifndef NEIRO_TIMBRE_PLOT_H
#define NEIRO_TIMBRE_PLOT_H

#include <stdio.h>

#include "timbre/finding.h"
#include "timbre/survey.h"

enum {
    SHOWN_FINDINGS = 8
};

/* The spectrogram, which the survey must have, over the mean spectrum. Times are told as if the
 * sound began at `start_seconds`. False when memory runs out. */
bool plot_survey(FILE *stream, const struct survey *survey, const char *name, double start_seconds);

struct contrast {
    const struct portrait *portraits[2]; /* before and after */
    const char *names[2];
    const findings *findings;
    double start_seconds;
};

/* Both spectra where the largest change shows best, over both envelopes, with the changes marked.
 */
void plot_contrast(FILE *stream, const struct contrast *contrast);

#endif
