/* An insert's effects at work, through one run. */
#ifndef NEIRO_RENDER_EFFECTS_H
#define NEIRO_RENDER_EFFECTS_H

#include "render/ensemble.h"

/* NULL when memory runs out. */
struct effects *effects_start(const struct insert_run *run, struct stage *stage,
                              struct scratch *scratch);

/* Plays the run's voices through them, into the chunk that the buses have begun. False when memory
 * runs out. */
bool effects_play(struct effects *effects, struct stage *stage, struct buses *buses,
                  struct scratch *scratch);

bool effects_are_over(const struct effects *effects);
void effects_stop(struct effects *effects, struct stage *stage);

#endif
