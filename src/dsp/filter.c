/* Following a filter's signals in cells as long as their speed allows. */
#include "dsp/filter.h"

#include <math.h>

#include "dsp/maths.h"

enum {
    LONG_CELL = 4 * FILTER_GROUP
};

/* A change of this share from one long cell to the next leaves its steps some 80 dB down. */
static const float largest_long_step = 0.0015F;

static bool moves_fast(struct signal signal, const struct grid *grid)
{
    bool fast = false;
    for (int32_t span = 0; signal.moving && span < grid->spans; span++)
        fast |= fabsf(signal_slope(signal, grid, span)) * LONG_CELL >
                largest_long_step * signal.values[span];
    return fast;
}

/* A signal's value in the middle of each cell. */
static void sample_cells(float *values, int32_t cell_frames, struct signal signal,
                         const struct grid *grid)
{
    for (int32_t frame = cell_frames / 2, span = 0; frame < BLOCK_FRAMES; frame += cell_frames) {
        while (grid->knots[span + 1] < frame)
            span++;
        *values++ = signal_at(signal, span) +
                    signal_slope(signal, grid, span) * (float)(frame - grid->knots[span]);
    }
}

void filter_play(struct filter *filter, const struct kernels *kernels,
                 const struct filter_controls *controls, const struct grid *grid, float *out,
                 const float *in)
{
    struct filter_cells cells = {controls->kind, BLOCK_FRAMES};
    if (controls->cutoff.moving || controls->q.moving)
        cells.frames = !controls->coarse &&
                               (moves_fast(controls->cutoff, grid) || moves_fast(controls->q, grid))
                           ? FILTER_GROUP
                           : LONG_CELL;

    sample_cells(cells.cutoffs, cells.frames, controls->cutoff, grid);
    sample_cells(cells.dampings, cells.frames, controls->q, grid);
    const float per_hertz = 1 / (float)controls->rate;
    for (int32_t cell = 0; cell < BLOCK_FRAMES / cells.frames; cell++) {
        cells.cutoffs[cell] =
            (float)maths_min(cells.cutoffs[cell] * per_hertz, FILTER_HIGHEST_CUTOFF);
        cells.dampings[cell] = 1 / cells.dampings[cell];
    }
    kernels->filter->run(filter, &cells, out, in, BLOCK_FRAMES);
}

void filter_play_steady(struct filter *filter, const struct kernels *kernels, enum filter_kind kind,
                        double cutoff, double q, float *out, const float *in, int32_t frames)
{
    const struct filter_cells cells = {
        kind, frames, {(float)maths_min(cutoff, FILTER_HIGHEST_CUTOFF)}, {(float)(1 / q)}};
    kernels->filter->run(filter, &cells, out, in, frames);
}

/* Under a Q of a half it does not ring but creeps, the slower the lower the Q. */
double filter_ring_seconds(double cutoff_hz, double q)
{
    const double nepers_in_80_db = 9.21;
    return nepers_in_80_db * maths_max(2 * q, 1 / q) / (2 * MATHS_PI * cutoff_hz);
}
