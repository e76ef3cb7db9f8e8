/* The limits are met before anything is unfolded. */
#include "support/events.h"

/* Two seconds of processor time would not unfold any of these. */
static struct run compile_quickly(const char *score)
{
    write_text("in.score", score);
    return shell("ulimit -t 2; neiro compile in.score");
}

static const char *nested(const char *opening, int depth, const char *music)
{
    for (int i = 0; i < depth; i++)
        music = test_format("%s { %s }", opening, music);
    return test_format("part p sine { %s }", music);
}

static const char *doubling(const char *music, int depth)
{
    const char *score = test_format("phrase p0 { %s }", music);
    for (int i = 1; i <= depth; i++)
        score = test_format("%s\nphrase p%d { play p%d & play p%d }", score, i, i - 1, i - 1);
    return test_format("%s\npart p sine { play p%d c }", score, depth);
}

Test(limits, events_are_counted_first)
{
    fails_with(compile_quickly(nested("repeat 1000", 4, "c:64")), "limit of 20 million events");
    fails_with(compile_quickly(nested("repeat 1000", 40, "set pan 0")), "limit of 20 million");
    fails_with(compile_quickly(doubling("c", 60)), "limit of 20 million events");
    fails_with(compile_quickly("phrase q { repeat 11000000 { set pan 0 } }"
                               "part a sine { play q } part b sine { play q }"),
               "limit of 20 million events");
}

Test(limits, marks_that_make_no_event_count_too)
{
    fails_with(compile_quickly(nested("repeat 1000", 4, "|")), "limit of 100 million");
    fails_with(compile_quickly(doubling("!f", 60)), "limit of 100 million");
}

Test(limits, empty_and_silent_blocks_cost_nothing)
{
    cr_assert_eq(rows_of(compile_quickly(nested("repeat 1000000", 60, "")), "note").count, 0);
    cr_assert_eq(rows_of(compile_quickly(doubling("r", 60)), "note").items[0].frame, 22050);
}

Test(limits, the_length_is_known_first)
{
    fails_with(compile_quickly(nested("repeat 19000000", 1, "c")), "limit of 6 hours");
    fails_with(compile_quickly(nested("repeat 19000000", 1, "c:1s")), "limit of 6 hours");
    fails_with(compile_quickly(nested("repeat 1000", 4, "r")), "limit of 6 hours");
    fails_with(compile_quickly(nested("repeat 19000000", 1, "set tempo 60 r:64")),
               "limit of 6 hours");
    succeeds(compile_quickly("part a sine { repeat 50000 { r } } part b sine { set tempo 200 }"));
    write_text("in.score", "part p sine { c:25000s }");
    succeeds(shell("neiro compile in.score --max-length 7h"));
}

Test(limits, nesting_stops_at_64)
{
    succeeds(compile_quickly(nested("tuplet :4", 63, "c d")));
    assert_one_error(nested("", 64, "c"), "limit of 64");
    assert_one_error(doubling("", 70), "limit of 64");
    const char *chain = "part p sine { play p0 } phrase p300 { c }";
    for (int i = 0; i < 300; i++)
        chain = test_format("%s phrase p%d { play p%d }", chain, i, i + 1);
    assert_one_error(chain, "limit of 64");

    const char *opened = "{ { { { { { { { { { { { { { { { { { { { { { { { { { { { { { ";
    const char *closed = "} } } } } } } } } } } } } } } } } } } } } } } } } } } } } } ";
    const char *both = "part p sine { play p0 } phrase p60 { c }";
    for (int i = 0; i < 60; i++)
        both = test_format("%s phrase p%d %s%s play p%d %s%s", both, i, opened, opened, i + 1,
                           closed, closed);
    assert_one_error(both, "limit of 64");
}

Test(limits, fractions_never_overflow_in_silence)
{
    assert_one_error("part p sine { c:1000003 c:1000033 c:1000037 c:1000039 }", "counted exactly");
    assert_one_error(nested("c:1000003 d:1000033 tuplet :7", 4, "c d e"), "counted exactly");
    assert_one_error(nested("repeat 1000000", 4, "r"), "counted exactly");
}
