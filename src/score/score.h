/* Reading scores. Everything made here lives in the workshop's arena. */
#ifndef NEIRO_SCORE_SCORE_H
#define NEIRO_SCORE_SCORE_H

#include "instrument/orchestra.h"
#include "timeline/timeline.h"

/* All that has been read for one piece. Set `workshop` and zero the rest. */
struct library {
    struct workshop *workshop;
    struct orchestra orchestra;
    const struct scope *scope; /* of the last score read, but never the bank's */
    const struct scope *bank;
    struct names defaults; /* of parameters, parsed */
    size_t text_bytes;
    size_t layer_count;
};

/* Adds the built-in instruments. Their `let` names stay their own. */
bool score_load_bank(struct library *library);

/* Adds a score's definitions, which hide earlier ones, and plays its parts into `timeline` unless
 * that is NULL. `name` is its path, from which the paths in it start. */
bool score_read(struct library *library, const char *name, const uint8_t *bytes, size_t size,
                struct timeline *timeline);

#endif
