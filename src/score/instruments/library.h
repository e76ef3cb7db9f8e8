/* The definitions that one piece can draw on. */
#ifndef NEIRO_SCORE_INSTRUMENTS_LIBRARY_H
#define NEIRO_SCORE_INSTRUMENTS_LIBRARY_H

#include "engine/resources.h"
#include "instrument/orchestra.h"

/* All that has been read for one piece. Set `resources` and zero the rest. */
struct library {
    struct resources *resources;
    struct orchestra orchestra;
    const struct scope *scope; /* of the last score read, but never the bank's */
    const struct scope *bank;
    const struct setting *reverb; /* of the last score that set it, or NULL */
    const struct setting *chorus;
    struct names defaults; /* of parameters, parsed */
    size_t text_bytes;
    size_t layer_count;
};

#endif
