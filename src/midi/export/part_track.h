/* Writing one part's track. */
#ifndef NEIRO_MIDI_EXPORT_PART_TRACK_H
#define NEIRO_MIDI_EXPORT_PART_TRACK_H

#include "midi/export/layout.h"

bool part_track_write(struct exporter *exporter, const struct part_events *events,
                      const struct layout *layout);

#endif
