/* Stamping dips into the gain. */
#include "mix/limiter.h"

#include <string.h>

#include "dsp/kernel/buffer.h"
#include "dsp/kernel/level.h"
#include "dsp/maths.h"
#include "render/bus.h"

enum {
    CELL_FRAMES = 32,
    CHUNK_CELLS = CHUNK_FRAMES / CELL_FRAMES,
    BLOCK_CELLS = BLOCK_FRAMES / CELL_FRAMES,
};

static const double attack_seconds = 0.005;
static const double hold_seconds = 0.025; /* a period of the lowest notes, or it would ride them */
static const double release_seconds = 0.15;

static int32_t gain_count(const struct limiter *limiter)
{
    return 2 * CHUNK_CELLS + limiter->release + 1;
}

bool limiter_init(struct limiter *limiter, int32_t rate, struct arena *arena)
{
    const double cells_a_second = (double)rate / CELL_FRAMES;
    const int32_t hold = (int32_t)(hold_seconds * cells_a_second) + 1;
    *limiter = (struct limiter){
        .attack = (int32_t)(attack_seconds * cells_a_second) + 1,
        .release = hold + (int32_t)(release_seconds * cells_a_second),
    };
    limiter->recovery =
        arena_alloc(arena, (size_t)limiter->attack + (size_t)limiter->release, sizeof(float));
    limiter->gains = arena_alloc(arena, (size_t)gain_count(limiter), sizeof(float));
    if (!limiter->recovery || !limiter->gains)
        return false;
    for (int32_t knot = -limiter->attack; knot < limiter->release; knot++)
        limiter->recovery[limiter->attack + knot] =
            (float)maths_smoothstep(knot < 0 ? (double)-knot / limiter->attack
                                             : (double)(knot - hold) / (limiter->release - hold));
    for (int32_t knot = 0; knot < gain_count(limiter); knot++)
        limiter->gains[knot] = 1;
    return true;
}

int64_t limiter_memory_frames(const struct limiter *limiter)
{
    return (int64_t)(limiter->release + 1) * CELL_FRAMES;
}

static float stereo_peak(const struct kernels *kernels, float *const sides[2], int32_t first,
                         int32_t count)
{
    return (float)maths_max(kernels->level->peak(sides[0] + first, count),
                            kernels->level->peak(sides[1] + first, count));
}

static void stamp(struct limiter *limiter, int32_t cell, float gain)
{
    float *gains = limiter->gains + cell - limiter->attack;
    for (int32_t i = 0; i < limiter->attack + limiter->release; i++) {
        const float stamped = gain + (1 - gain) * limiter->recovery[i];
        gains[i] = stamped < gains[i] ? stamped : gains[i];
    }
    limiter->dipped = cell + limiter->release;
}

static void apply(const float *gains, const struct kernels *kernels, float *const sides[2])
{
    int32_t knots[BLOCK_CELLS + 1];
    float inverse_lengths[BLOCK_CELLS + 1];
    for (int32_t knot = 0; knot <= BLOCK_CELLS; knot++) {
        knots[knot] = knot * CELL_FRAMES;
        inverse_lengths[knot] = 1.0F / CELL_FRAMES;
    }
    const struct grid grid = {BLOCK_FRAMES, BLOCK_CELLS, knots, inverse_lengths};
    for (int32_t frame = 0; frame < CHUNK_FRAMES; frame += BLOCK_FRAMES, gains += BLOCK_CELLS)
        for (int side = 0; side < 2; side++)
            kernels->buffer->shape(sides[side] + frame, sides[side] + frame, &grid,
                                   (struct signal){gains, true});
}

void limiter_run(struct limiter *limiter, const struct kernels *kernels, float *const earlier[2],
                 float *const next[2])
{
    const bool too_loud = stereo_peak(kernels, next, 0, CHUNK_FRAMES) > LIMITER_CEILING;
    for (int32_t cell = 0; too_loud && cell < CHUNK_CELLS; cell++) {
        const float peak = stereo_peak(kernels, next, cell * CELL_FRAMES, CELL_FRAMES);
        if (peak > LIMITER_CEILING)
            stamp(limiter, CHUNK_CELLS + cell, LIMITER_CEILING / peak);
    }
    if (limiter->dipped <= 0)
        return;
    apply(limiter->gains, kernels, earlier);

    const int32_t kept = gain_count(limiter) - CHUNK_CELLS;
    memmove(limiter->gains, limiter->gains + CHUNK_CELLS, (size_t)kept * sizeof(float));
    for (int32_t knot = kept; knot < gain_count(limiter); knot++)
        limiter->gains[knot] = 1;
    limiter->dipped -= CHUNK_CELLS;
}
