/* Writing a piece as a standard MIDI file of format 1. */
#ifndef NEIRO_MIDI_EXPORT_EXPORT_H
#define NEIRO_MIDI_EXPORT_EXPORT_H

#include "base/file.h"
#include "instrument/orchestra.h"
#include "timeline/timeline.h"

/* Encodes a finished timeline into the empty `bytes`, which the caller frees whatever happens.
 * Warns, once for each kind, of what MIDI cannot carry. */
bool midi_export(const struct timeline *timeline, const struct orchestra *orchestra,
                 byte_array *bytes);

#endif
