/* Getting the text of a score, and of the files that it names. */
#ifndef NEIRO_SCORE_SYNTAX_SOURCE_H
#define NEIRO_SCORE_SYNTAX_SOURCE_H

#include "base/limits.h"
#include "engine/resources.h"
#include "score/syntax/syntax.h"

/* Both take the file's size from `bytes_left`, which is what remains of a limit of `limit_mib`.
 * They return a source in the resources' arena, or NULL on failure. */
struct source *source_decode(struct resources *resources, const char *name, const uint8_t *bytes,
                             size_t size, size_t *bytes_left, int limit_mib);

/* `file` is a string in a score, and is taken from that score's folder. */
struct source *source_load(struct resources *resources, struct name file, size_t *bytes_left,
                           int limit_mib);

#endif
