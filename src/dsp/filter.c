/* Following a filter's signals in cells as long as their speed allows. */
#include "dsp/filter.h"

#include <math.h>

#include "dsp/maths.h"

/* A change of this share from one cell to the next leaves its steps some 80 dB down. */
static const float largest_step = 0.0015F;

static int32_t shorten_cell(int32_t frames, struct signal signal, const struct grid *grid)
{
    for (int32_t span = 0; signal.moving && span < grid->spans; span++)
        while (frames > FILTER_GROUP && fabsf(signal_slope(signal, grid, span)) * (float)frames >
                                            largest_step * signal.values[span])
            frames /= 2;
    return frames;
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
    struct filter_cells cells = {controls->kind, FILTER_LONGEST_CELL, (float)controls->rate};
    if (!controls->coarse)
        cells.frames =
            shorten_cell(shorten_cell(cells.frames, controls->cutoff, grid), controls->q, grid);
    sample_cells(cells.cutoffs, cells.frames, controls->cutoff, grid);
    sample_cells(cells.qs, cells.frames, controls->q, grid);
    kernels->filter->run(filter, &cells, out, in, BLOCK_FRAMES);
}

void filter_play_steady(struct filter *filter, const struct kernels *kernels, enum filter_kind kind,
                        double cutoff, double q, float *out, const float *in, int32_t frames)
{
    struct filter_cells cells = {
        kind, frames % FILTER_LONGEST_CELL ? FILTER_GROUP : FILTER_LONGEST_CELL, 1};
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
