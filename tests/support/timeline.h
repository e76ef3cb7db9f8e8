/* A timeline to fill and then look into, with all that was reported about it. */
#ifndef NEIRO_TESTS_SUPPORT_TIMELINE_H
#define NEIRO_TESTS_SUPPORT_TIMELINE_H

#include "support/sound.h"
#include "timeline/timeline.h"

enum {
    STAGE_RATE = 1000
};

struct stage {
    struct diag diag;
    struct resources resources;
    struct timeline timeline;
    const char *said; /* each diagnostic as "subject: message\n" */
    bool ok;
};

/* It lasts as long as the test, and its timeline is named "piece". */
struct stage *stage_open(int32_t rate);

/* Finishes the timeline, if filling it went well. */
void stage_close(struct stage *stage, bool filled);

const struct note *stage_note(const struct stage *stage, size_t index);

/* What a note hears of a control at a frame. */
double stage_control(const struct stage *stage, size_t note, enum control control, int64_t frame);

enum note_view {
    VIEW_TIMES, /* "60@0+500": the key, the frame, and the length with pedals applied */
    VIEW_KEYS,
    VIEW_PARTS,
    VIEW_INSTRUMENTS,
    VIEW_LYRICS, /* "-" for none */
    VIEW_VOICES,
    VIEW_CUTS, /* "-" for none */
};

/* A word for each note, in order. */
const char *stage_view(const struct stage *stage, enum note_view view);

#define assert_notes(stage, view, wanted) check_notes(stage_view(stage, view), wanted, __LINE__)
void check_notes(const char *got, const char *wanted, int line);

#endif
