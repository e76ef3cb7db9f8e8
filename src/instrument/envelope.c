/* Laying an envelope out in frames. */
#include "instrument/envelope.h"

#include <math.h>

#include "dsp/maths.h"

struct pen {
    struct track *track;
    struct track_timing timing;
    double seconds; /* kept beside the frame, so that rounding does not add up */
    int64_t frame;
    float level;
};

float segment_level(const struct segment *segment, int64_t frame)
{
    const double value = segment->origin + segment->slope * (double)(frame - segment->start);
    return (float)(segment->exponential ? maths_exp2(value) : value);
}

int64_t track_last_above(const struct track *track, float level)
{
    for (int32_t i = track->count - 1; i-- > 0;) {
        const struct segment *segment = &track->segments[i];
        const int64_t end = segment[1].start;
        const double mark = segment->exponential ? maths_log2(level) : level;
        if (segment->origin + segment->slope * (double)(end - segment->start) >= mark)
            return end;
        if (segment->origin >= mark)
            return segment->start + (int64_t)((mark - segment->origin) / segment->slope);
    }
    return 0;
}

static void add_level_segment(struct pen *pen)
{
    pen->track->segments[pen->track->count++] = (struct segment){pen->frame, pen->level, 0, false};
}

static void add_step(struct pen *pen, const struct envelope *envelope, int32_t step,
                     const float *entry)
{
    const float target = entry[1];
    const bool exponential = step > 0 && envelope->steps[step].decibels &&
                             envelope->steps[step - 1].decibels && pen->level > 0 && target > 0;
    const double from = exponential ? maths_log2(pen->level) : pen->level;
    const double to = exponential ? maths_log2(target) : target;

    double seconds = maths_max(entry[0], 0);
    if (envelope->steps[step].by_rate) {
        const double distance = exponential ? maths_gain_to_db(target / pen->level) : to - from;
        seconds = distance == 0 ? 0 : fabs(distance) / maths_max(entry[0], 1e-9);
    }
    pen->seconds += seconds;

    /* Only on the first frame can a signal truly jump; later it takes the shortest span. */
    int64_t shortest = pen->frame > 0 && to != from ? 1 : 0;
    if (shortest && seconds == 0 && (pen->level == 0 || target == 0))
        shortest = pen->timing.shortest_fade;
    const int64_t end =
        max_i64(maths_frames(pen->seconds, pen->timing.rate), pen->frame + shortest);
    if (end > pen->frame) {
        const float slope = (float)((to - from) / (double)(end - pen->frame));
        pen->track->segments[pen->track->count++] =
            slope == 0 ? (struct segment){pen->frame, pen->level, 0, false}
                       : (struct segment){pen->frame, (float)from, slope, exponential};
    }
    pen->frame = end;
    pen->level = target;
    pen->track->range.low = (float)maths_min(pen->track->range.low, target);
    pen->track->range.high = (float)maths_max(pen->track->range.high, target);
}

/* Takes the pen to the release: forward through the hold, or back if the key came up sooner. */
static void release(struct pen *pen)
{
    struct track *track = pen->track;
    const int64_t frame = pen->timing.release;
    if (pen->frame < frame) {
        add_level_segment(pen);
    } else if (pen->frame > frame) {
        while (track->count > 1 && track->segments[track->count - 1].start >= frame)
            track->count--;
        pen->level = segment_level(&track->segments[track->count - 1], frame);
    }
    pen->frame = frame;
    pen->seconds = (double)frame / pen->timing.rate;
}

void envelope_track(const struct envelope *envelope, const float *table, struct track_timing timing,
                    struct track *track)
{
    struct pen pen = {.track = track, .timing = timing};
    track->count = 0;
    track->range = (struct range){0, 0};
    for (int32_t step = 0; step < envelope->step_count; step++, table += 2) {
        add_step(&pen, envelope, step, table);
        if (step == envelope->hold)
            release(&pen);
    }
    add_level_segment(&pen);
}
