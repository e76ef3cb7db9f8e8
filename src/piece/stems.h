/* A piece's parts, each in a file of its own. */
#ifndef NEIRO_PIECE_STEMS_H
#define NEIRO_PIECE_STEMS_H

#include "piece/mixdown.h"

/* Marks each part that is heard and has notes, and counts them. NULL when memory runs out. */
const bool *stems_choose(const struct mixdown *mixdown, size_t *count);

/* A path in `folder` that no other part has. NULL when memory runs out. */
const char *stems_path(const struct timeline *timeline, size_t part, const char *folder,
                       enum container container);

#endif
