/* Tuning and damping a delay loop.
 *
 * The damping is a symmetric filter read across the delayed point. It has no delay of its own at
 * any frequency, so it moves neither the tuning nor the harmonics. */
#include "dsp/loop.h"

#include <math.h>
#include <string.h>

#include "dsp/kernel/control.h"
#include "dsp/maths.h"

enum {
    SHORT_DELAY = 10, /* under this the interpolator's error at the fundamental starts to count */
};

static const double widest_damping_seconds = 90e-6; /* its standard deviation */

static double delay_at(const struct loop_design *design, double frequency)
{
    return maths_max(design->periods / maths_max(frequency, (double)LOOP_LOWEST_HZ / design->rate),
                     1);
}

int32_t loop_history(const struct loop_design *design, double frequency)
{
    const int32_t delay = (int32_t)(1.001 * delay_at(design, frequency));
    return delay + LOOP_MOST_REACH + MAX_LANES;
}

/* With room for as much again as the history, moving that back costs less than making it. */
static int32_t line_frames(int32_t history)
{
    return 2 * history + PADDED_BLOCK;
}

size_t loop_floats(const struct loop_design *design)
{
    return (size_t)line_frames(loop_history(design, design->frequency.low));
}

static double damping_at(const struct loop *loop, double frequency)
{
    const double first = maths_cos(frequency);
    double cosines[2] = {1, first};
    double sum = loop->damping[0];
    for (int32_t k = 1; k <= loop->circulation.reach; k++) {
        sum += 2 * loop->damping[k] * cosines[k % 2];
        cosines[(k + 1) % 2] = 2 * first * cosines[k % 2] - cosines[(k + 1) % 2];
    }
    return sum;
}

/* A bell curve takes from each partial as the square of its frequency. At full damping that is most
 * of the fundamental's loss: never all, or the loop would grow at DC. */
static void design_damping(struct loop *loop, double frequency, int32_t room)
{
    const struct loop_design *design = &loop->design;
    const double angle = 2 * MATHS_PI * frequency;
    const double full = 1.8 * design->decay * delay_at(design, frequency) / (angle * angle);
    const double widest = widest_damping_seconds * design->rate;
    const double variance = design->damp * design->damp / (1 / full + 1 / (widest * widest));
    const bool narrow = variance < 0.5;
    int32_t reach = narrow ? variance > 0 : (int32_t)ceil(3.5 * sqrt(variance));
    reach = (int32_t)min_i64(reach, min_i64(room, LOOP_MOST_REACH));

    double taps[LOOP_MOST_REACH + 1];
    double ratio =
        narrow ? variance / (2 - 2 * variance) : maths_exp2(-0.5 / (variance * MATHS_LN2));
    const double shrink = ratio * ratio;
    double sum = taps[0] = 1;
    for (int32_t k = 1; k <= reach; k++) {
        taps[k] = taps[k - 1] * ratio;
        sum += 2 * taps[k];
        ratio *= shrink;
    }
    for (int32_t k = 0; k <= reach; k++)
        loop->damping[k] = (float)(taps[k] / sum);
    loop->circulation.reach = reach;
    loop->boost = reach > 0 ? 1 / maths_max(damping_at(loop, frequency), 0.5) : 1;
}

/* The kernel's weight for the k-th newest sample. */
static double lagrange_weight(int32_t points, int32_t k, double fraction)
{
    const int32_t first = 1 - points / 2;
    double above = 1;
    double below = 1;
    for (int32_t other = 0; other < points; other++) {
        above *= other == k ? 1 : fraction - (first + other);
        below *= other == k ? 1 : k - other;
    }
    return above / below;
}

struct phasor {
    double real;
    double imaginary;
};

/* The interpolator's response, over that of an exact delay. */
static struct phasor interpolation_at(int32_t points, double delay, double frequency)
{
    const double fraction = delay - floor(delay);
    const int32_t first = 1 - points / 2;
    const struct phasor turn = {maths_cos(frequency), -maths_sin(frequency)};
    struct phasor at = {maths_cos(frequency * (fraction - first)),
                        maths_sin(frequency * (fraction - first))};
    struct phasor sum = {0};
    for (int32_t k = 0; k < points; k++) {
        const double weight = lagrange_weight(points, k, fraction);
        sum.real += weight * at.real;
        sum.imaginary += weight * at.imaginary;
        at = (struct phasor){at.real * turn.real - at.imaginary * turn.imaginary,
                             at.real * turn.imaginary + at.imaginary * turn.real};
    }
    return sum;
}

static double size_of(struct phasor phasor)
{
    return sqrt(phasor.real * phasor.real + phasor.imaginary * phasor.imaginary);
}

/* Only a loop that subtracts may be boosted for it: that has no resonance under the fundamental. */
static void trim_short_delay(struct loop *loop, double frequency)
{
    const double delay = delay_at(&loop->design, frequency);
    const int32_t points = loop->circulation.points;
    for (int pass = 0; pass < 4; pass++) {
        const struct phasor error = interpolation_at(points, delay + loop->delay_trim, frequency);
        const double early =
            error.imaginary / maths_max(error.real, 0.1) / (2 * MATHS_PI * frequency);
        loop->delay_trim = maths_clamp(early, -0.25, 0.25);
    }
    if (loop->design.subtracts)
        loop->trim_boost =
            1 /
            maths_max(size_of(interpolation_at(points, delay + loop->delay_trim, frequency)), 0.5);
}

static void tune(struct loop *loop, double frequency)
{
    const double delay = delay_at(&loop->design, frequency);
    const bool trims = delay < SHORT_DELAY && delay >= 1.25 &&
                       loop->design.frequency.low == loop->design.frequency.high;
    const int32_t whole = (int32_t)(trims ? delay - 0.25 : delay);
    const int32_t half = (int32_t)min_i64(whole, LOOP_MOST_POINTS / 2);
    loop->tuned_to = frequency;
    loop->circulation.points = 2 * half;
    design_damping(loop, frequency, whole - half);
    loop->trim_boost = 1;
    if (trims)
        trim_short_delay(loop, frequency);
    loop->boost *= loop->trim_boost;
}

static struct loop_pass pass_of(const struct loop *loop, double gain)
{
    const double delay = delay_at(&loop->design, loop->tuned_to) + loop->delay_trim;
    const int32_t points = loop->circulation.points;
    const int32_t reach = loop->circulation.reach;
    struct loop_pass pass = {(int32_t)delay - points / 2 + 1 - reach, points + 2 * reach};
    for (int32_t k = 0; k < points; k++) {
        const double weight = gain * lagrange_weight(points, k, delay - floor(delay));
        for (int32_t side = -reach; side <= reach; side++)
            pass.taps[k + reach + side] += weight * loop->damping[side < 0 ? -side : side];
    }
    return pass;
}

/* Where the pitch never moves, the interpolator and the damping are made into one filter. */
static void fix_taps(struct loop *loop)
{
    loop->circulation.tap_count = 0;
    if (loop->design.frequency.low != loop->design.frequency.high || loop->circulation.reach == 0)
        return;
    const struct loop_pass pass = pass_of(loop, 1);
    const int32_t count = (pass.count + 3) / 4 * 4;
    for (int32_t k = 0; k < count; k++)
        loop->taps[count - 1 - k] = k < pass.count ? (float)pass.taps[k] : 0;
    loop->circulation.taps = loop->taps;
    loop->circulation.tap_count = count;
}

void loop_start(struct loop *loop, const struct loop_design *design, double frequency,
                float *memory)
{
    const int32_t history = loop_history(design, design->frequency.low);
    *loop = (struct loop){.design = *design, .line = memory, .history = history, .now = history};
    loop->circulation.limit = design->limit;
    loop->circulation.damping = loop->damping;
    memset(memory, 0, loop_floats(design) * sizeof *memory);
    tune(loop, frequency);
    fix_taps(loop);
}

static double gain_of_pass(const struct loop *loop)
{
    return maths_exp2(-loop->design.decay * delay_at(&loop->design, loop->tuned_to) / MATHS_LN2) *
           loop->boost;
}

struct loop_pass loop_pass(const struct loop_design *design, double frequency)
{
    struct loop loop = {.design = *design};
    tune(&loop, frequency);
    return pass_of(&loop, gain_of_pass(&loop));
}

/* What is left of a partial after once round. */
static double gain_at(const struct loop *loop, double frequency)
{
    const double delay = delay_at(&loop->design, loop->tuned_to);
    const struct phasor interpolation =
        interpolation_at(loop->circulation.points, delay + loop->delay_trim, frequency);
    return gain_of_pass(loop) * fabs(damping_at(loop, frequency)) * size_of(interpolation);
}

/* A comb of gain g multiplies the power of noise by 1 / (1 - g^2). */
static double power_at(const struct loop *half, double frequency)
{
    const double root = gain_at(half, frequency);
    return 1 / maths_max(1 - root * root * root * root, 1e-7);
}

/* Upper harmonics lose more than the fundamental, so this takes the mean over them, in widening
 * steps. The resonance at DC has only one side. */
struct loop_noise loop_noise(const struct loop_design *design, double frequency)
{
    struct loop loop = {.design = *design};
    tune(&loop, frequency);
    double power = 0;
    double harmonics = 0;
    for (int32_t n = 1, step = 1; n == 1 || n * frequency < 0.5; n += step, step = 1 + n / 3) {
        power += step * power_at(&loop, (n + (step - 1) / 2.0) * frequency);
        harmonics += step;
    }
    return (struct loop_noise){power / harmonics, power_at(&loop, 0) / 2 / harmonics};
}

/* Plays a span, cut wherever the delay passes a whole number of frames. */
static void play_span(struct loop *loop, const struct kernels *kernels, const float *drive,
                      int32_t frames, const double delays[2], const float gains[2])
{
    struct circulation *piece = &loop->circulation;
    const double slope = (delays[1] - delays[0]) / frames;
    const int32_t shortest = piece->points / 2 + piece->reach;
    piece->fraction_slope = (float)slope;
    piece->gain_slope = (gains[1] - gains[0]) / (float)frames;
    for (int32_t done = 0; done < frames; done += piece->frames) {
        const double delay = maths_max(delays[0] + slope * done, shortest);
        piece->delay = (int32_t)delay;
        const double fraction = delay - piece->delay;
        const double until = slope == 0 ? frames : ((slope > 0) - fraction) / slope + 1;
        piece->frames = (int32_t)maths_min(until, frames - done);
        piece->fraction = (float)fraction;
        piece->gain = gains[0] + piece->gain_slope * (float)done;
        kernels->loop->circulate(loop->line + loop->now, drive + done, piece);
        loop->now += piece->frames;
        if (piece->twin)
            piece->twin += piece->frames;
    }
}

static void make_room(struct loop *loop)
{
    if (loop->now <= 2 * loop->history)
        return;
    const size_t bytes = (size_t)loop->history * sizeof(float);
    memcpy(loop->line, loop->line + loop->now - loop->history, bytes);
    loop->now = loop->history;
}

void loop_play(struct loop *loop, struct loop *twin, const struct kernels *kernels,
               const struct grid *grid, struct signal frequency, struct signal decay,
               const float *drive)
{
    const struct loop_design *design = &loop->design;
    make_room(loop);
    if (twin) {
        make_room(twin);
        loop->circulation.twin = twin->line + twin->now;
        loop->circulation.twin_gain = (float)(-twin->trim_boost / loop->trim_boost);
        twin->now += grid->frames;
    }
    const double highest = signal_range(frequency, grid).high;
    const double least = signal_range(decay, grid).low;
    if (highest != loop->tuned_to || least != design->decay) {
        loop->design.decay = least;
        tune(loop, highest);
        fix_taps(loop);
    }

    const bool moving = frequency.moving || decay.moving;
    const int32_t spans = moving ? grid->spans : 1;
    double delays[PADDED_BLOCK];
    float gains[PADDED_BLOCK];
    for (int32_t knot = 0; knot <= spans; knot++) {
        const double delay =
            delay_at(design, maths_max(signal_at(frequency, knot), design->frequency.low));
        delays[knot] = delay + loop->delay_trim;
        gains[knot] = (float)(-signal_at(decay, knot) / MATHS_LN2 * delay);
    }
    const struct signal gain = {gains, true};
    const float scale = (float)(design->subtracts ? -loop->boost : loop->boost);
    kernels->control->apply[OPERATION_EXP2](gains, gain, gain, spans + 1);
    kernels->control->apply[OPERATION_MULTIPLY](gains, gain, (struct signal){&scale, false},
                                                spans + 1);

    for (int32_t span = 0; span < spans; span++)
        play_span(loop, kernels, drive + grid->knots[span],
                  moving ? grid_span_frames(grid, span) : grid->frames, delays + span,
                  gains + span);
}
