/* MIDI has no tempo ramps, so each becomes a stair whose every step ends on time. */
#include "midi/export/tick_map.h"

#include <math.h>

enum {
    USUAL_DIVISION = 960,
    FINEST_DIVISION = 0x7FFF / USUAL_DIVISION * USUAL_DIVISION,
    STEPS_IN_QUARTER = 12, /* sixteenths and triplets both fall on one */
};

static const double slowest_tempo = 60e6 / 0xFFFFFF;
static const double shortest_step_seconds = 0.01;
static const double half_a_frame = 0.501;

static bool add_stair(struct tick_map *tick_map, const struct beat_span *span, double end)
{
    const double fastest = maths_max(span->tempo, beat_tempo(span, end));
    const int64_t stride = (int64_t)ceil(shortest_step_seconds * fastest / 60 * STEPS_IN_QUARTER);
    struct beat_span step = {span->quarter, span->seconds, 0, 0};
    for (int64_t mark = (int64_t)(span->quarter * STEPS_IN_QUARTER + 0.5); step.quarter < end;) {
        mark += stride;
        const bool is_last = (double)mark + 0.5 > end * STEPS_IN_QUARTER;
        const double quarter = is_last ? end : (double)mark / STEPS_IN_QUARTER;
        const double seconds = beat_seconds(span, quarter);
        step.tempo = 60 * (quarter - step.quarter) / (seconds - step.seconds);
        if (seconds > step.seconds && !array_push(&tick_map->steps, step))
            return false;
        step = (struct beat_span){quarter, seconds, 0, 0};
    }
    return true;
}

static bool add_steps(struct tick_map *tick_map, const struct timeline *timeline)
{
    const struct beat_map *beats = &timeline->beats;
    const double end_seconds = (double)(timeline->end + 1) / tick_map->rate;
    for (size_t i = 0; i < beats->span_count && beats->spans[i].seconds < end_seconds; i++) {
        const struct beat_span *span = &beats->spans[i];
        const bool is_last = i + 1 == beats->span_count || span[1].seconds >= end_seconds;
        const double end = is_last ? beat_quarter(span, end_seconds) : span[1].quarter;
        if (span->slope == 0 ? !array_push(&tick_map->steps, *span)
                             : !add_stair(tick_map, span, end))
            return false;
    }
    return true;
}

/* A moment in quarter notes, and how far from it a tick may be and still give the same frame. */
struct aim {
    double quarter;
    double slack;
};

static struct aim aim_at(const struct tick_map *tick_map, int64_t frame)
{
    const double seconds = (double)frame / tick_map->rate;
    const struct beat_span *step =
        &tick_map->steps.items[beat_seek(tick_map->steps.items, tick_map->steps.count, seconds)];
    const double quarters_a_frame = step->tempo / 60 / tick_map->rate;
    return (struct aim){beat_quarter(step, seconds), half_a_frame * quarters_a_frame};
}

static bool hits(struct aim aim, int32_t division)
{
    return fabs(round(aim.quarter * division) / division - aim.quarter) <= aim.slack;
}

static bool suits(const struct tick_map *tick_map, const struct timeline *timeline,
                  int32_t division)
{
    for (size_t i = 0; i < tick_map->steps.count; i++)
        if (!hits((struct aim){tick_map->steps.items[i].quarter, 1e-6}, division))
            return false;
    for (size_t i = 0; i < timeline->notes.count; i++) {
        const struct note *note = &timeline->notes.items[i];
        if (!hits(aim_at(tick_map, note->frame), division) ||
            !hits(aim_at(tick_map, note_off_frame(note)), division))
            return false;
    }
    return true;
}

bool tick_map_start(struct tick_map *tick_map, const struct timeline *timeline)
{
    *tick_map = (struct tick_map){.division = USUAL_DIVISION, .rate = timeline->resources->rate};
    if (!add_steps(tick_map, timeline))
        return false;
    tick_map->keeps_beat = tick_map->steps.count > 0;
    for (size_t i = 0; i < tick_map->steps.count && tick_map->keeps_beat; i++) {
        tick_map->keeps_beat = tick_map->steps.items[i].tempo >= slowest_tempo;
        if (!tick_map->keeps_beat)
            diag_about(timeline->resources->diag, SEVERITY_WARNING, timeline->name,
                       "MIDI has no tempo under %.2f, so the notes keep their times but not "
                       "their beats",
                       slowest_tempo);
    }
    if (!tick_map->keeps_beat) {
        tick_map->steps.count = 0;
        if (!array_push(&tick_map->steps,
                        (struct beat_span){.tempo = control_default(CONTROL_TEMPO)}))
            return false;
    }
    while (tick_map->division < FINEST_DIVISION && !suits(tick_map, timeline, tick_map->division))
        tick_map->division += USUAL_DIVISION;
    return true;
}

int64_t tick_map_at_beat(const struct tick_map *tick_map, double quarter)
{
    return (int64_t)(quarter * tick_map->division + 0.5);
}

/* Where a frame spans several ticks, one on the usual grid is what was meant. */
int64_t tick_map_at_frame(const struct tick_map *tick_map, int64_t frame)
{
    const struct aim aim = aim_at(tick_map, frame);
    return tick_map_at_beat(tick_map, hits(aim, USUAL_DIVISION)
                                          ? round(aim.quarter * USUAL_DIVISION) / USUAL_DIVISION
                                          : aim.quarter);
}
