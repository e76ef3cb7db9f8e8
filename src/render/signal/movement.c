/* Reading each source of movement a block at a time. */
#include "render/signal/movement.h"

#include <math.h>

#include "base/hash.h"
#include "dsp/kernel/control.h"
#include "dsp/maths.h"

enum {
    FINE_DIVISION = 4,    /* of a cell, where something moves fast */
    COARSE_CELLS = 4,     /* between knots, where all is slow */
    SLOW_CELLS = 200,     /* a straight step of an envelope that takes so many is slow */
    KNOTS_PER_CYCLE = 48, /* straight lines between them are then within -53 dB of a sine */
};

/* A chord of this many octaves strays 0.1 % from an exponential, and one of a quarter of that
 * strays by -84 dB. */
static const float steepest_per_cell = 0.125F;
static const float loudest_image = 8e-5F; /* -82 dB */
static const double least_easing_seconds = 0.01;
static const double fade_in_seconds = 0.002;
static const double fade_out_seconds = 0.005;

static int32_t spacing_for(const struct segment *segment, int32_t cell)
{
    int32_t spacing = COARSE_CELLS * cell;
    if (!segment->exponential)
        return segment[1].start - segment->start >= (int64_t)SLOW_CELLS * cell ? spacing : cell;
    while (spacing > cell && fabsf(segment->slope) * (float)spacing > steepest_per_cell / 4)
        spacing /= 2;
    return spacing;
}

bool track_mark(struct track_reader *reader, int64_t frame, struct knot_chooser *chooser)
{
    const struct segment *segments = reader->track.segments;
    const int32_t last = reader->track.count - 1;
    while (reader->segment < last && segments[reader->segment + 1].start <= frame)
        reader->segment++;

    bool moving = false;
    for (int32_t i = reader->segment; i < last && segments[i].start < frame + chooser->frames;
         i++) {
        if (segments[i].slope == 0)
            continue;
        const int64_t from = segments[i].start - frame;
        const int64_t to = segments[i + 1].start - frame;
        moving = true;
        knots_require(chooser, spacing_for(&segments[i], chooser->cell));
        knots_mark(chooser, from);
        knots_mark(chooser, to);
        const float steepness = fabsf(segments[i].slope) * (float)chooser->cell / steepest_per_cell;
        if (segments[i].exponential && steepness > 1)
            knots_mark_every(chooser, from, to,
                             chooser->cell / (steepness > 2 ? FINE_DIVISION : 2));
    }
    return moving;
}

void track_fill(const struct track_reader *reader, int64_t frame, const struct grid *grid,
                const struct kernels *kernels, float *out)
{
    const struct segment *segment = &reader->track.segments[reader->segment];
    const struct segment *last = &reader->track.segments[reader->track.count - 1];
    for (int32_t first = 0, end = 0; first <= grid->spans; first = end, segment++) {
        const int64_t until = segment < last ? segment[1].start - frame : FRAME_NEVER;
        if (until > grid->frames)
            end = grid->spans + 1;
        while (end <= grid->spans && grid->knots[end] < until)
            end++;
        const int64_t elapsed = frame + grid->knots[first] - segment->start;
        const float start = (float)(segment->origin + segment->slope * (double)elapsed);
        (segment->exponential ? kernels->control->exponential : kernels->control->line)(
            out + first, grid->knots + first, end - first, start, segment->slope);
    }
}

float curve_reader_start(struct curve_reader *reader, const struct curve *curve, int64_t origin,
                         double easing_seconds, int32_t rate)
{
    const size_t point = curve_seek(curve, origin);
    const float value = curve_value(curve, point, origin);
    *reader = (struct curve_reader){
        curve,
        origin,
        (int32_t)maths_frames(maths_max(easing_seconds, least_easing_seconds), rate),
        point,
        {value, value},
    };
    return value;
}

static void widen(struct range *range, float value)
{
    range->low = (float)maths_min(range->low, value);
    range->high = (float)maths_max(range->high, value);
}

void curve_reader_bound(struct curve_reader *reader, int64_t frames)
{
    const struct curve *curve = reader->curve;
    const int64_t end = reader->origin + frames;
    size_t point = reader->point;
    while (point + 1 < curve->count && curve->points[point + 1].frame <= end) {
        point++;
        widen(&reader->range, curve->points[point].before);
        widen(&reader->range, curve->points[point].after);
    }
    widen(&reader->range, curve_value(curve, point, end));
}

bool curve_mark(struct curve_reader *reader, int64_t frame, struct knot_chooser *chooser)
{
    const struct curve_point *points = reader->curve->points;
    const size_t count = reader->curve->count;
    const int64_t now = reader->origin + frame;
    while (reader->point + 1 < count && points[reader->point + 1].frame + reader->easing <= now)
        reader->point++;

    size_t next = reader->point + 1;
    bool moving = next < count && points[next].before != points[next - 1].after;
    for (; next < count && points[next].frame < now + chooser->frames; next++) {
        knots_mark(chooser, points[next].frame - now);
        moving = true;
    }
    if (moving)
        knots_require(chooser, chooser->cell);
    return moving;
}

void curve_fill(const struct curve_reader *reader, int64_t frame, const struct grid *grid,
                float *out)
{
    const struct curve *curve = reader->curve;
    const double per_frame = 1.0 / reader->easing;
    size_t eased = reader->point;
    size_t reached = reader->point;
    for (int32_t knot = 0; knot <= grid->spans; knot++) {
        const int64_t now = reader->origin + frame + grid->knots[knot];
        while (reached + 1 < curve->count && curve->points[reached + 1].frame <= now)
            reached++;
        while (eased < reached && curve->points[eased + 1].frame + reader->easing <= now)
            eased++;

        /* The curve's own value, less what is still to come of each recent jump. */
        double value = curve_value(curve, reached, now);
        for (size_t i = eased + 1; i <= reached; i++) {
            const struct curve_point *jump = &curve->points[i];
            const double done = maths_smoothstep((double)(now - jump->frame) * per_frame);
            value -= (1 - done) * ((double)jump->after - jump->before);
        }
        out[knot] = (float)maths_clamp(value, reader->range.low, reader->range.high);
    }
}

/* With N knots a cycle, each sideband has an image of 1 / N^2 of itself beside the knots' rate. */
static bool is_rough(float cycles_a_frame, struct modulation modulation, int32_t step)
{
    const float per_knot = cycles_a_frame * (float)step;
    return per_knot * KNOTS_PER_CYCLE > 1 ||
           (modulation.depth + modulation.deviation * (float)step) * per_knot * per_knot >
               loudest_image;
}

void cycles_mark(float hertz, int32_t rate, struct modulation modulation,
                 struct knot_chooser *chooser)
{
    const float cycles_a_frame = fabsf(hertz) / (float)rate;
    int32_t step = 2 * chooser->cell;
    while (step > 1 && is_rough(cycles_a_frame, modulation, step))
        step /= 2;
    knots_require(chooser, step);
}

static double cycles_per_frame(struct signal hertz, int32_t knot, int32_t rate)
{
    return maths_clamp((double)signal_at(hertz, knot) / rate, -0.5, 0.5);
}

void cycles_fill(double *turns, struct signal hertz, int32_t rate, const struct grid *grid,
                 const struct kernels *kernels, float *out)
{
    double speed = cycles_per_frame(hertz, 0, rate);
    if (hertz.moving) {
        out[0] = (float)*turns;
        for (int32_t span = 0; span < grid->spans; span++) {
            const double next = cycles_per_frame(hertz, span + 1, rate);
            *turns += (speed + next) / 2 * grid_span_frames(grid, span);
            out[span + 1] = (float)*turns;
            speed = next;
        }
    } else {
        kernels->control->line(out, grid->knots, grid->spans + 1, (float)*turns, (float)speed);
        *turns += speed * grid->frames;
    }
    *turns -= floor(*turns);
}

float chance_at(uint64_t chance, double turns, bool smooth)
{
    return (float)(smooth ? hash_wander(chance, turns) : hash_draw(chance, (uint64_t)turns));
}

void chance_fill(double *turns, struct signal hertz, int32_t rate, const struct grid *grid,
                 uint64_t chance, bool smooth, float *out)
{
    struct wander wander = wander_start(chance, *turns);
    double speed = fabs(cycles_per_frame(hertz, 0, rate));
    for (int32_t knot = 0;; knot++) {
        const double value = wander_at(&wander, *turns);
        out[knot] = (float)(smooth ? value : wander.from);
        if (knot == grid->spans)
            break;
        speed = hertz.moving ? fabs(cycles_per_frame(hertz, knot, rate)) : speed;
        *turns += speed * grid_span_frames(grid, knot);
    }
}

int32_t edges_fade_in(int32_t rate)
{
    return (int32_t)(fade_in_seconds * rate);
}

int32_t edges_fade_out(int32_t rate)
{
    return (int32_t)(fade_out_seconds * rate);
}

bool edges_mark(const struct edges *edges, int64_t frame, struct knot_chooser *chooser)
{
    const int64_t rise_end = edges->fade_in - frame;
    const int64_t fall_start = edges->frames - edges->fade_out - frame;
    if (rise_end <= 0 && fall_start >= chooser->frames)
        return false;
    const int32_t step = chooser->cell / FINE_DIVISION;
    knots_mark_every(chooser, 0, rise_end + step, step);
    knots_mark_every(chooser, fall_start, chooser->frames, step);
    knots_mark(chooser, fall_start);
    return true;
}

void edges_fill(const struct edges *edges, int64_t frame, const struct grid *grid, float *out)
{
    for (int32_t knot = 0; knot <= grid->spans; knot++) {
        const int64_t now = frame + grid->knots[knot];
        double level = 1;
        if (now < edges->fade_in)
            level = maths_smoothstep((double)now / edges->fade_in);
        if (edges->frames - now < edges->fade_out)
            level *= maths_smoothstep((double)(edges->frames - now) / edges->fade_out);
        out[knot] = (float)level;
    }
}
