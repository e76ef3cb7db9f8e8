/* Curves, pedals and the voice pool, on timelines that are filled directly. */
#include <stdio.h>

#include "support/timeline.h"
#include "timeline/table.h"

static const struct instrument instrument = {.name = "tone"};

static struct stage *two_parts(void)
{
    struct stage *stage = stage_open(STAGE_RATE);
    cr_assert(timeline_add_part(&stage->timeline, "one") &&
              timeline_add_part(&stage->timeline, "two"));
    stage->timeline.end = 1000;
    return stage;
}

static void add_note(struct stage *stage, uint32_t part, int key, int64_t frame, int64_t length)
{
    const struct note note = {frame,
                              length,
                              FRAME_NEVER,
                              &instrument,
                              .key = key,
                              .part = part,
                              .up_order = stage->timeline.next_order + 1,
                              .velocity = (uint8_t)key};
    cr_assert(timeline_add_note(&stage->timeline, note));
}

static void add_ramp(struct stage *stage, enum control control, int64_t frame, int64_t length,
                     float value)
{
    cr_assert(timeline_add_change(
        &stage->timeline, (struct change){frame, length, .control = control, .value = value}));
}

static void add_press(struct stage *stage, enum control pedal, int64_t down, int64_t up)
{
    add_ramp(stage, pedal, down, 0, 1);
    add_ramp(stage, pedal, up, 0, 0);
}

Test(timeline, events_are_sorted_by_frame_and_then_as_they_were_added)
{
    struct stage *stage = two_parts();
    add_note(stage, 0, 3, 20, 5);
    add_ramp(stage, CONTROL_PAN, 20, 7, -0.25F);
    add_note(stage, 1, 2, 20, 5);
    add_note(stage, 1, 1, 10, 5);
    stage_close(stage, true);

    FILE *stream = fopen(test_path("table"), "w");
    cr_assert_not_null(stream);
    table_write(&stage->timeline, stream);
    cr_assert_eq(fclose(stream), 0);
    cr_assert_str_eq(read_bytes("table").text,
                     "frame\tlength\tpart\tevent\tvalue\tvelocity\tvoice\tinstrument\n"
                     "10\t5\ttwo\tnote\t1\t1\t0\ttone\n"
                     "20\t5\tone\tnote\t3\t3\t1\ttone\n"
                     "20\t7\tone\tpan\t-0.25\t\t\t\n"
                     "20\t5\ttwo\tnote\t2\t2\t2\ttone\n");
}

Test(timeline, a_ramp_starts_from_wherever_the_control_is)
{
    struct stage *stage = two_parts();
    add_note(stage, 0, 60, 0, 1000);
    add_note(stage, 1, 60, 0, 1000);
    add_ramp(stage, CONTROL_BEND, 200, 100, 0); /* half way up the next */
    add_ramp(stage, CONTROL_BEND, 100, 200, 8);
    add_ramp(stage, CONTROL_BEND, 400, 0, -2);
    add_ramp(stage, CONTROL_BEND, 400, 100, 2);
    add_ramp(stage, CONTROL_BEND, 475, 0, 7);
    stage_close(stage, true);
    static const double points[][2] = {{0, 0},   {100, 0},  {150, 2}, {200, 4}, {250, 2}, {300, 0},
                                       {399, 0}, {400, -2}, {450, 0}, {475, 7}, {999, 7}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        assert_near(stage_control(stage, 0, CONTROL_BEND, (int64_t)points[i][0]), points[i][1],
                    1e-6);
        assert_near(stage_control(stage, 1, CONTROL_BEND, (int64_t)points[i][0]), 0, 0);
    }
}

Test(timeline, a_note_keeps_its_own_curve_through_the_sort)
{
    struct stage *stage = two_parts();
    add_note(stage, 0, 60, 50, 100);
    add_note(stage, 0, 62, 0, 100);
    cr_assert(timeline_add_change(
        &stage->timeline, (struct change){60, .note = 1, .control = CONTROL_GLIDE, .value = 3}));
    stage_close(stage, true);
    assert_near(stage_control(stage, 0, CONTROL_GLIDE, 60), 0, 0);
    assert_near(stage_control(stage, 1, CONTROL_GLIDE, 60), 3, 0);
}

Test(timeline, the_damper_holds_the_keys_that_come_up_under_it)
{
    struct stage *stage = two_parts();
    add_note(stage, 0, 1, 0, 50);
    add_note(stage, 0, 2, 0, 150);
    add_note(stage, 1, 3, 0, 150);
    add_note(stage, 0, 4, 150, 100);
    add_note(stage, 0, 5, 150, 200);
    add_note(stage, 0, 6, 900, 10);
    add_press(stage, CONTROL_PEDAL, 100, 200);
    add_press(stage, CONTROL_PEDAL, 200, 300);
    add_ramp(stage, CONTROL_PEDAL, 800, 0, 1);
    stage_close(stage, true);
    assert_notes(stage, VIEW_TIMES, "1@0+50 2@0+200 3@0+150 4@150+150 5@150+200 6@900+100");
}

Test(timeline, the_sostenuto_holds_what_was_down_and_hands_it_to_the_damper)
{
    struct stage *stage = two_parts();
    add_note(stage, 0, 1, 0, 50);
    add_note(stage, 0, 2, 0, 150);
    add_note(stage, 0, 3, 120, 30);
    add_note(stage, 0, 4, 300, 150);
    add_press(stage, CONTROL_SOSTENUTO, 100, 200);
    add_press(stage, CONTROL_SOSTENUTO, 400, 500);
    add_press(stage, CONTROL_PEDAL, 480, 600);
    stage_close(stage, true);
    assert_notes(stage, VIEW_TIMES, "1@0+50 2@0+200 3@120+30 4@300+300");
}

Test(timeline, slots_go_round_in_turn_and_cut_what_still_rings)
{
    struct stage *stage = two_parts();
    stage->timeline.voices = 3;
    add_note(stage, 0, 1, 0, 1000);
    for (int i = 0; i < 4; i++)
        add_note(stage, 1, 2, 100 * (int64_t)i, 10);
    stage_close(stage, true);
    assert_notes(stage, VIEW_VOICES, "0 1 2 1 2");
    assert_notes(stage, VIEW_CUTS, "- 200 200 - -");
}

Test(timeline, a_full_pool_drops_notes_with_one_warning)
{
    struct stage *stage = two_parts();
    stage->timeline.voices = 2;
    for (int key = 1; key <= 4; key++)
        add_note(stage, 0, key, 0, 100);
    add_note(stage, 1, 5, 99, 100);
    add_note(stage, 1, 6, 100, 100);
    add_press(stage, CONTROL_PEDAL, 0, 500); /* holds the notes, but not their slots */
    stage_close(stage, true);
    assert_notes(stage, VIEW_KEYS, "1 2 6");
    cr_assert_eq(stage->diag.warnings, 1);
    assert_contains(stage->said, "3 notes are dropped");
}

Test(timeline, the_pool_agrees_with_a_plain_search)
{
    enum {
        VOICES = 130,
        NOTES = 5000
    };
    struct stage *stage = two_parts();
    stage->timeline.voices = VOICES;
    int64_t up_frames[VOICES] = {0};
    int *wanted = test_alloc(NOTES, sizeof *wanted);
    size_t kept = 0;
    for (int i = 0, next = 0; i < NOTES; i++) {
        const int64_t length = i * 7919 % 283;
        add_note(stage, 0, 60, i, length);
        for (int tried = 0; tried < VOICES; tried++) {
            const int slot = (next + tried) % VOICES;
            if (up_frames[slot] <= i) {
                up_frames[slot] = i + length;
                wanted[kept++] = slot;
                next = slot + 1;
                break;
            }
        }
    }
    stage_close(stage, true);
    cr_assert(kept < NOTES && stage->timeline.notes.count == kept);
    for (size_t i = 0; i < kept; i++)
        cr_assert_eq(stage_note(stage, i)->voice, wanted[i], "note %zu", i);
}

Test(timeline, the_notes_of_a_chord_follow_the_same_note_of_their_part)
{
    struct stage *stage = two_parts();
    add_note(stage, 0, 10, 0, 5);
    add_note(stage, 1, 20, 5, 5);
    add_note(stage, 0, 30, 10, 5);
    add_note(stage, 0, 40, 10, 5);
    stage_close(stage, true);
    static const uint8_t previous[] = {0, 0, 10, 10};
    for (size_t i = 0; i < COUNT_OF(previous); i++)
        cr_assert_eq(stage_note(stage, i)->previous_velocity, previous[i]);
}

Test(timeline, both_sides_of_a_split_draw_on_one_pool)
{
    write_text(
        "split.score",
        "voices 8\n"
        "instrument split { use sine { keys = ..b3 }; use sine { keys = c4..; pitch = 12 } }\n"
        "part p split { [c2 e g] c3 [g e] [b2 d3 f] a g4 }\n");
    cr_assert_str_eq(succeeds(shell("neiro compile split.score | cut -f7 | xargs")).text,
                     "voice 0 1 2 3 4 5 6 7 0 1 2\n");
    const struct sound last = excerpt(render_file("split.score", ""), 2.6, 2.9);
    cr_assert_gt(power_between(last, key_hertz(78), key_hertz(80)), 0.99);
}
