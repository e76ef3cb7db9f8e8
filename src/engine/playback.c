/* The grades of playback. */
#include "engine/playback.h"

/* A voice fades out over its last 5 ms, which must not eat into the recording. */
static const double spare_seconds = 0.005;

struct playhead_filters *playback_filters(struct workshop *workshop, enum playback_grade grade)
{
    static const struct playhead_quality qualities[] = {
        [PLAYBACK_BEST] = {64, 0.452, 9.6},
        [PLAYBACK_BANK] = {24, 0.432, 6.3},
    };
    struct playhead_filters *filters = workshop_shared(
        workshop, grade == PLAYBACK_BEST ? "best filters" : "bank filters", sizeof *filters);
    if (filters)
        filters->quality = qualities[grade];
    return filters;
}

int64_t playback_frames(const struct tape *tape, const struct engine_note *note, double scale)
{
    const double slowest = maths_max(note->frequency.low * scale, 1e-9);
    if (tape_end(tape) == FRAME_NEVER)
        return note->frames;
    return min_i64(note->frames, maths_frames((double)tape_end(tape), 1 / slowest) +
                                     maths_frames(spare_seconds, note->rate));
}
