/* A layer's filters against the analogue two-pole filter. */
#include "support/sound.h"

static struct sound filtered(const char *settings, double hertz)
{
    return excerpt(render_tone(test_format("additive { %s }", settings), hertz), 0.5, 1.9);
}

static double lowpass_gain(double ratio, double q)
{
    return 1 / hypot(1 - ratio * ratio, ratio / q);
}

Test(filters, have_the_response_of_two_poles)
{
    static const double cases[][3] = {
        {1000, 1000, 8}, {250, 1000, 0.5}, {8000, 500, 2}, {30, 30, 20}, {15000, 12000, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double hertz = cases[i][0];
        const double cutoff = cases[i][1];
        /* The bilinear transform maps the frequencies by their tangents. */
        const double ratio = tan(M_PI * hertz / TEST_RATE) / tan(M_PI * cutoff / TEST_RATE);
        const char *settings =
            test_format("pass = %ghz; resonance = %g; amp = 0.01", cutoff, cases[i][2]);
        const struct sound low = excerpt(filtered(test_format("low%s", settings), hertz), 1, 1.4);
        const struct sound high = excerpt(filtered(test_format("high%s", settings), hertz), 1, 1.4);
        assert_near(decibels(level_at(low, hertz) / TONE_LEVEL * 100),
                    decibels(lowpass_gain(ratio, cases[i][2])), 0.05);
        assert_near(decibels(level_at(high, hertz) / TONE_LEVEL * 100),
                    decibels(lowpass_gain(1 / ratio, cases[i][2])), 0.05);
    }
}

Test(filters, are_3_db_down_at_the_cutoff_unless_told)
{
    assert_near(
        decibels(level_at(filtered("lowpass = 2khz; highpass = 2khz", 2000), 2000) / TONE_LEVEL),
        -6.02, 0.02);
}

Test(filters, a_fast_sweep_leaves_no_zipper_noise)
{
    const struct sound sound = filtered("lowpass = 1.1khz + 1khz * lfo(8hz); resonance = 3", 500);
    assert_under(10 * log10(power_between(sound, 1500, 22050)), -60);
}

Test(filters, stay_stable_however_they_are_shaken)
{
    static const char *const swings[] = {"300hz, square", "1378hz, square", "700hz, random",
                                         "90hz, saw", "500hz"};
    for (size_t i = 0; i < 2 * COUNT_OF(swings); i++) {
        const struct sound sound =
            render_tone(test_format("noise { %spass = 10khz + 9.99khz * lfo(%s); resonance = 30 }",
                                    i % 2 ? "low" : "high", swings[i / 2]),
                        440);
        assert_under(peak_of(sound), 30);
        assert_under(rms_of(excerpt(sound, 1.5, 2)) / rms_of(excerpt(sound, 0.25, 0.75)), 1.5);
    }
}
