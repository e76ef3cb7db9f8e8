/* Reading the assignments of a layer or an effect against a table of parameters. */
#ifndef NEIRO_SCORE_INSTRUMENTS_SETTINGS_H
#define NEIRO_SCORE_INSTRUMENTS_SETTINGS_H

#include "score/instruments/scope.h"

/* Set the first four and zero the rest. Free `settled` afterwards. */
struct setting_reader {
    struct scope *scope;
    const struct layer_syntax *layer;
    const struct parameter *parameters;
    bool is_effect; /* so there is no one note to read */

    const struct expr *signals[ENGINE_MAX_PARAMETERS]; /* held within their ranges */
    ARRAY(const struct expr *) settled;
};

struct parameter_table {
    const struct parameter *parameters;
    size_t count;
};

/* Reports each assignment that is in none of the tables of `owner`. */
bool settings_check_names(struct diag *diag, const struct layer_syntax *syntax, const char *owner,
                          const struct parameter_table *known, size_t known_count);

/* Fills in a setting for each of `count` parameters, from the layer or from its default. Other
 * assignments are passed over. */
bool settings_read(struct setting_reader *reader, size_t count, struct setting *settings);

#endif
