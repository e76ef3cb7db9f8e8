/* The chorus's taps and its line. */
#include "mix/chorus.h"

#include <string.h>

#include "dsp/kernel/level.h"
#include "dsp/maths.h"
#include "render/bus.h"

/* Each swings the pitch by about 7 cents, at a speed of its own so that they never fall in step. */
static const struct {
    double centre_ms;
    double depth_ms;
    double hertz;
} swings[CHORUS_TAPS] = {{11, 1.5, 0.43}, {13, 1.2, 0.53}, {19, 0.9, 0.71}, {17, 2.0, 0.31}};

static const float tap_gain = 0.5F;

bool chorus_init(struct chorus *chorus, int32_t rate, struct arena *arena)
{
    *chorus = (struct chorus){.history = (int32_t)maths_frames(CHORUS_SECONDS, rate)};
    for (uint32_t i = 0; i < CHORUS_TAPS; i++)
        chorus->taps[i] = (struct chorus_tap){(float)(swings[i].centre_ms / 1000 * rate),
                                              (float)(swings[i].depth_ms / 1000 * rate), i << 30,
                                              (uint32_t)(swings[i].hertz / rate * 0x1p32 + 0.5)};
    chorus->line = arena_alloc(
        arena, (size_t)chorus->history + CHUNK_FRAMES + (size_t)3 * MAX_LANES, sizeof(float));
    return chorus->line != NULL;
}

void chorus_add(struct chorus *chorus, const struct kernels *kernels, float *left, float *right,
                const float *send, int64_t frame)
{
    if (!send && !chorus->ringing)
        return;
    float *now = chorus->line + chorus->history;
    memmove(chorus->line, chorus->line + CHUNK_FRAMES, (size_t)chorus->history * sizeof(float));
    if (send)
        memcpy(now, send, CHUNK_FRAMES * sizeof(float));
    else
        memset(now, 0, CHUNK_FRAMES * sizeof(float));

    struct chorus_tap taps[CHORUS_TAPS];
    for (int i = 0; i < CHORUS_TAPS; i++) {
        taps[i] = chorus->taps[i];
        taps[i].phase += (uint32_t)frame * taps[i].step;
    }
    kernels->effect->chorus(left, right, now, taps, tap_gain, CHUNK_FRAMES);
    chorus->ringing =
        send || kernels->level->peak(chorus->line + CHUNK_FRAMES, chorus->history) > 0;
}
