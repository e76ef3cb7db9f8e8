/* What happens to every layer's sound: envelopes, edges, the laws of level, ranges and choking. */
#include "support/sound.h"

/* A sine at a quarter of the rate turns a right angle each frame, so any two give its amplitude. */
static struct sound trace(const char *settings, const char *music)
{
    return render_score(test_format("instrument it { additive { %s } }\n"
                                    "part p it { set volume 1 !127 %s }",
                                    settings, music),
                        "");
}

static double height(struct sound sound, double seconds)
{
    const float *at = sound.mono + lround(seconds * sound.rate);
    return hypotf(at[0], at[1]) / TONE_LEVEL;
}

Test(voice, an_envelope_is_straight_or_straight_in_decibels)
{
    const struct sound sound =
        trace("amp = env(100ms 1, 2/s 0.5, 0ms 0db, 1s -40db, 0ms 0)", "11025hz:10ms");
    assert_near(height(sound, 0.05), 0.5, 1e-3);
    assert_near(height(sound, 0.225), 0.75, 1e-3);
    assert_near(decibels(height(sound, 0.85)), -20, 0.02);
    assert_near((double)sound.frames / TEST_RATE, 1.355, 0.006);
}

Test(voice, the_release_goes_on_from_the_present_value)
{
    const char *envelope = "amp = env(1s 1 hold, 200ms 0)";
    assert_near(height(trace(envelope, "11025hz:500ms"), 0.6), 0.25, 1e-3);
    assert_near(height(trace(envelope, "11025hz:2s"), 1.9), 1, 1e-3);
    assert_near(height(trace(envelope, "11025hz:2s"), 2.1), 0.5, 1e-3);
}

Test(voice, a_corner_is_not_smeared_by_the_grid)
{
    const struct sound sound = trace("amp = env(10.93ms 1, 1ms 0.2, 1s 0.2)", "r:3ms 11025hz:1s");
    assert_near(height(sound, 0.01393), 1, 0.02);
    assert_near(height(sound, 0.01496), 0.2, 0.002);
}

Test(voice, starts_on_its_frame_and_fades_within_5_ms_at_both_ends)
{
    const struct sound sound = trace("", "r:100ms 11025hz:100ms r:100ms");
    assert_near(peak_of(excerpt(sound, 0, 0.1)), 0, 0);
    cr_assert(height(sound, 0.1) > 0 && height(sound, 0.1) < 0.02);
    assert_near(height(sound, 0.105), 1, 1e-3);
    assert_near(height(sound, 0.1999), 1, 1e-3);
    assert_near(height(sound, 0.2025), 0.5, 0.05);
    assert_near(peak_of(excerpt(sound, 0.205, 0.3)), 0, 0);
}

Test(voice, an_envelope_that_amp_shares_fades_everywhere)
{
    static const char score[] =
        "let shared = env(100ms 0, 0ms 1, 1s 1)\nlet other = env(100ms 0, %s 1, 1s 1)\n"
        "instrument it { fm { amp = shared; index = 4 * %s } } part p it { a4 }";
    const struct sound shared = render_score(test_format(score, "5ms", "shared"), "");
    assert_under(
        largest_difference(shared, render_score(test_format(score, "4.99ms", "other"), "")), 1e-3);
    cr_assert_gt(largest_difference(shared, render_score(test_format(score, "0ms", "other"), "")),
                 0.01);
}

Test(voice, velocity_volume_and_expression_are_square_laws)
{
    assert_near(height(trace("", "!64 11025hz"), 0.2), pow(64.0 / 127, 2), 1e-4);
    assert_near(height(trace("touch = 1", "!64 11025hz"), 0.2), 64.0 / 127, 1e-4);
    assert_near(height(trace("", "set volume 0.5 set expression 0.8 11025hz"), 0.2), 0.16, 1e-4);
}

Test(voice, pan_keeps_the_power)
{
    const struct sound sound = excerpt(trace("pan = 0.75", "set pan -0.25 a4"), 0.1, 0.4);
    assert_near(level_at(side_of(sound, sound.left), 440), 0.5 * cos(3 * M_PI / 8), 1e-4);
    assert_near(level_at(side_of(sound, sound.right), 440), 0.5 * sin(3 * M_PI / 8), 1e-4);
}

Test(voice, a_control_that_jumps_does_not_click)
{
    const struct sound sound = trace("", "{ 200hz:1s & r:501.2ms set volume 0.2 set pan 1 }");
    assert_under(power_between(excerpt(sound, 0.4, 0.6), 2000, 22050), 1e-7);
}

Test(voice, the_key_and_the_velocity_choose_the_layers)
{
    const struct sound sound = render_score(
        "instrument it { use sine { keys = ..b3 } use sine { keys = c4..; pitch = 12 }\n"
        "  use sine { velocities = 100..; pitch = 19 } }\npart p it { a3 a4 !100 a3 }",
        "");
    cr_assert_gt(power_between(excerpt(sound, 0.1, 0.4), 200, 240), 0.999);
    cr_assert_gt(power_between(excerpt(sound, 0.6, 0.9), 860, 900), 0.999);
    assert_near(power_between(excerpt(sound, 1.1, 1.4), 640, 680), 0.5, 0.001);
}

Test(voice, a_new_note_chokes_only_its_own_group_and_part)
{
    const struct sound sound =
        render_score("instrument it { use sine { keys = ..b4; choke = 1; amp = env(1ms 1, 2s 1) }\n"
                     "  use sine { keys = c5..; choke = 2; amp = env(1ms 1, 2s 1) } }\n"
                     "part p it { [a3 a5] a4 } part q it { a2 }",
                     "");
    const struct sound later = excerpt(sound, 0.51, 1);
    assert_under(level_at(later, 220), 1e-6);
    assert_near(level_at(later, 880) / level_at(later, 440), 1, 1e-3);
    assert_near(level_at(later, 110) / level_at(later, 440), 1, 1e-3);
}

Test(voice, a_full_pool_fades_what_rings_in_the_slot)
{
    const struct sound sound = render_score(
        "voices 1 instrument it { use sine { amp = env(1ms 1, 2s 1) } } part p it { a3 a4 }", "");
    assert_under(level_at(excerpt(sound, 0.51, 1), 220), 1e-6);
    assert_under(power_between(excerpt(sound, 0.4, 0.6), 3000, 22050), 1e-6);
}

Test(voice, many_voices_sum_alike_on_any_number_of_threads)
{
    assert_deterministic(
        "instrument it { fm { index = 2; amp = env(1ms 0db, 600ms -30db); pan = lfo(3hz) } }\n"
        "part p it { repeat 20 { [c3 e g c4 e g]:128 } }",
        "");
}

/* The true sidebands lie within 250 Hz of the note, and the knots' images beyond. */
Test(voice, a_deep_lfo_leaves_no_trace_of_its_knots)
{
    static const char *const layers[] = {
        "additive { amp = 0.01 + 0.01 * lfo(7hz) }",
        "additive { amp = lfo(5hz) }",
        "additive { pan = lfo(7hz) }",
        "additive { pitch = lfo(7hz) }",
        "fm { index = 3 + 2 * lfo(5hz) }",
    };
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        const struct sound both = excerpt(render_tone(layers[i], 2000), 0.5, 1.5);
        const struct sound sound = side_of(both, both.left);
        double strongest = level_at(sound, 4000);
        double stray = 0;
        for (int hertz = 0; hertz < 500; hertz++) {
            const double level = level_at(sound, 2000 - hertz);
            strongest = fmax(strongest, level);
            stray = hertz > 250 ? fmax(stray, level) : stray;
        }
        cr_expect_lt(decibels(stray / strongest), -80, "%s: %.1f dB", layers[i],
                     decibels(stray / strongest));
    }
}
