/* How deeply a voice's `lfo`s move it, which decides how close their knots must be. */
#ifndef NEIRO_RENDER_SIGNAL_MODULATION_H
#define NEIRO_RENDER_SIGNAL_MODULATION_H

#include "render/signal/signals.h"

/* Call once the live nodes are listed, while the scratch still has their ranges. */
struct modulation modulation_measure(const struct signals *signals, struct signal_scratch *scratch);

#endif
