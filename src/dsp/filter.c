/* Following a filter's signals in cells as long as their speed allows. */
#include "dsp/filter.h"

#include <math.h>

#include "dsp/maths.h"

/* A change of this share from one long cell to the next leaves its steps some 80 dB down. */
static const float largest_long_step = 0.001F;

static bool moves_fast(struct signal signal, const struct grid *grid)
{
    bool fast = false;
    for (int32_t span = 0; signal.moving && span < grid->spans; span++)
        fast |= fabsf(signal_slope(signal, grid, span)) * FILTER_LONG_CELL >
                largest_long_step * signal.values[span];
    return fast;
}

static void fill_cells(float *values, float value)
{
    for (int32_t cell = 0; cell < FILTER_MOST_CELLS; cell++)
        values[cell] = value;
}

/* A signal's value in the middle of each cell. */
static void sample_cells(float *values, int32_t cell_frames, struct signal signal,
                         const struct grid *grid)
{
    if (!signal.moving) {
        fill_cells(values, signal.values[0]);
        return;
    }
    for (int32_t frame = cell_frames / 2, span = 0; span < grid->spans; span++) {
        const float start = signal.values[span];
        const float slope = signal_slope(signal, grid, span);
        for (; frame < grid->knots[span + 1]; frame += cell_frames)
            *values++ = start + slope * (float)(frame - grid->knots[span]);
    }
}

void filter_play(struct filter *filter, const struct kernels *kernels,
                 const struct filter_controls *controls, const struct grid *grid, float *out,
                 const float *in)
{
    const bool is_fast =
        !controls->coarse && (moves_fast(controls->cutoff, grid) || moves_fast(controls->q, grid));
    struct filter_cells cells = {controls->kind, is_fast ? FILTER_GROUP : FILTER_LONG_CELL,
                                 (float)controls->rate};
    sample_cells(cells.cutoffs, cells.frames, controls->cutoff, grid);
    sample_cells(cells.qs, cells.frames, controls->q, grid);
    kernels->filter->run(filter, &cells, out, in, BLOCK_FRAMES);
}

void filter_play_steady(struct filter *filter, const struct kernels *kernels, enum filter_kind kind,
                        double cutoff, double q, float *out, const float *in, int32_t frames)
{
    struct filter_cells cells = {kind, frames % FILTER_LONG_CELL ? FILTER_GROUP : FILTER_LONG_CELL,
                                 1};
    fill_cells(cells.cutoffs, (float)cutoff);
    fill_cells(cells.qs, (float)q);
    kernels->filter->run(filter, &cells, out, in, frames);
}

/* Under a Q of a half it does not ring but creeps, the slower the lower the Q. Toward half the
 * sample rate it rings as long as it does toward DC. */
double filter_ring_frames(double cutoff, double q)
{
    const double nepers_in_80_db = 9.21;
    return nepers_in_80_db * maths_max(2 * q, 1 / q) /
           maths_sin(maths_min(cutoff, FILTER_HIGHEST_CUTOFF));
}
