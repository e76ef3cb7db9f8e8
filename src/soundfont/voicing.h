/* The synthesis model of SoundFont 2.04, section 9.1, as a layer. */
#ifndef NEIRO_SOUNDFONT_VOICING_H
#define NEIRO_SOUNDFONT_VOICING_H

#include "engine/sampler/zone.h"
#include "soundfont/modulators.h"

/* Makes the layer that plays `zone`, a preset's and an instrument's combined, from the sample that
 * `record` describes. False when memory runs out. */
bool voicing_make(struct layer *layer, const struct zone *zone, struct sample_record record,
                  struct zone_patch patch, struct modulation *modulation);

#endif
