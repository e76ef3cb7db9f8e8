/* What the engines that play clips share. */
#ifndef NEIRO_ENGINE_SAMPLER_PLAYBACK_H
#define NEIRO_ENGINE_SAMPLER_PLAYBACK_H

#include "dsp/playhead.h"
#include "engine/engine.h"

enum playback_grade {
    PLAYBACK_BEST, /* aliases 95 dB down, and flat to 80 % of Nyquist */
    PLAYBACK_BANK, /* 65 dB and 70 %, for the hundreds of voices of a SoundFont */
    PLAYBACK_SLOW, /* 65 dB and 87 %, for its voices far below their recorded pitch */
};

/* The resources' filters of a grade. NULL when memory runs out. */
struct playhead_filters *playback_filters(struct resources *resources, enum playback_grade grade);

/* The frames until the clip runs out, or FRAME_NEVER. */
int64_t playback_frames(const struct clip *clip, const struct engine_note *note, double scale);

#endif
