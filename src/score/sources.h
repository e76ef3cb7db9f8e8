/* Getting the text of a score, and of the files that it names. */
#ifndef NEIRO_SCORE_SOURCES_H
#define NEIRO_SCORE_SOURCES_H

#include "base/limits.h"
#include "engine/workshop.h"
#include "score/syntax.h"

/* Both take the file's size from `bytes_left`, which is what remains of a limit of `limit_mib`.
 * They return a source in the workshop's arena, or NULL on failure. */
struct source *source_decode(struct workshop *workshop, const char *name, const uint8_t *bytes,
                             size_t size, size_t *bytes_left, int limit_mib);

/* `file` is a string in a score, and is taken from that score's folder. */
struct source *source_load(struct workshop *workshop, struct name file, size_t *bytes_left,
                           int limit_mib);

#endif
