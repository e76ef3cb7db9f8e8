/* Reading a layer's assignments against a table of parameters. */
#ifndef NEIRO_SCORE_INSTRUMENTS_SETTINGS_H
#define NEIRO_SCORE_INSTRUMENTS_SETTINGS_H

#include "score/instruments/scope.h"

/* Set the first three and zero the rest. Free `settled` afterwards. */
struct setting_reader {
    struct scope *scope;
    const struct layer_syntax *layer;
    const struct parameter *parameters;

    const struct expr *signals[ENGINE_MAX_PARAMETERS]; /* held within their ranges */
    ARRAY(const struct expr *) settled;
};

/* Fills in a setting for each of `count` parameters, from the layer or from its default. Other
 * assignments are passed over. */
bool settings_read(struct setting_reader *reader, size_t count, struct setting *settings);

#endif
