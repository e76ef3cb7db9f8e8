/* The event table that `neiro compile` prints. */
#ifndef NEIRO_TIMELINE_TABLE_H
#define NEIRO_TIMELINE_TABLE_H

#include <stdio.h>

#include "timeline/timeline.h"

/* Writes a finished timeline as tab-separated rows. Stops early if the stream fails. */
void table_write(const struct timeline *timeline, FILE *stream);

#endif
