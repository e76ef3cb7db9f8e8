/* What compare and test share: the rules of a comparison, and the telling of its result. */
#ifndef NEIRO_CLI_VERDICT_H
#define NEIRO_CLI_VERDICT_H

#include "cli/options.h"
#include "timbre/compare.h"
#include "timbre/plot.h"

struct rules {
    struct tolerances tolerances; /* start them as default_tolerances */
    bool exact;
};

extern const struct option_spec rule_option_specs[];

/* The lines that tell why two sounds differ. None means that they pass. */
struct verdict {
    struct phrase lines[SHOWN_FINDINGS + 2];
    size_t count;
    findings findings; /* free them with array_free, whatever happens */
};

/* Fills a zeroed verdict. False when memory runs out. */
bool verdict_reach(struct verdict *verdict, const struct portrait *before,
                   const struct portrait *after, const struct rules *rules, double start_seconds);

/* Writes the picture to `path`, unless that is among the `reads`. */
bool verdict_plot(const struct contrast *contrast, const char *path, const file_set *reads,
                  struct diag *diag);

#endif
