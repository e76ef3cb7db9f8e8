/* How far the sidebands of a phase-modulated sine reach. */
#ifndef NEIRO_ENGINE_FM_SIDEBANDS_H
#define NEIRO_ENGINE_FM_SIDEBANDS_H

#include "engine/engine.h"

/* The largest index that keeps all sidebands more than `room` above the carrier 86 dB under the
 * strongest, when they are `spacing` apart. Both are in cycles a frame. It is continuous in both,
 * and never falls as the room grows. */
double sidebands_index_limit(double room, double spacing);

/* The limit on the index at a frequency, for whatever `context` describes. */
typedef double index_limit(const void *context, double frequency);

/* `index`, held within a limit that falls as the frequency rises. The result is `index` itself if
 * that stays within it, and otherwise lives in `knots`, of PADDED_BLOCK floats. */
struct signal sidebands_hold_index(const struct engine_block *block, struct signal index,
                                   index_limit *limit, const void *context, float *knots);

#endif
