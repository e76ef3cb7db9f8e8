/* The phase-distortion engine. */
#include "support/sound.h"

static const char *const waves[] = {"saw", "square", "pulse", "double", "sawpulse", "[saw, pulse]"};

static struct sound steady(const char *wave, double depth, double hertz)
{
    return excerpt(render_tone(test_format("pd { wave = %s; depth = %g }", wave, depth), hertz),
                   0.5, 1);
}

Test(pd, depth_runs_from_a_pure_tone_to_the_full_wave)
{
    for (size_t i = 0; i < COUNT_OF(waves); i++) {
        double overtones = 0;
        for (int quarter = 0; quarter <= 4; quarter++) {
            const struct sound sound = steady(waves[i], quarter / 4.0, 220);
            const double share = power_between(sound, 1650, 22050);
            cr_assert(quarter == 0 ? share < 1e-9 : share > overtones, "%s at %d quarters",
                      waves[i], quarter);
            assert_under(fabs(mean_of(sound)), 1e-4);
            overtones = share;
        }
        assert_under(power_between(steady(waves[i], 0, 220), 0, 200), 1e-9);
        cr_assert_gt(power_between(steady(waves[i], 1, 220), 330, 22050), 0.1, "%s", waves[i]);
    }
}

/* A square's edges grow sheer as the width shrinks, so its harmonics approach 4 / (pi n). */
Test(pd, the_full_square_is_a_square)
{
    const struct sound sound = steady("square", 1, 55);
    for (int n = 1; n <= 7; n++)
        assert_near(level_at(sound, 55 * n) / TONE_LEVEL, n % 2 ? 4 / (M_PI * n) : 0, 0.005);
}

/* At half depth the hurried half cycle takes the geometric mean of 1/2 and 1/100 of a period. */
Test(pd, the_saw_is_a_cosine_of_a_bent_phase)
{
    const struct sound sound = render_tone("pd { depth = 0.5 }", 100);
    const double width = sqrt(0.5 * 0.01);
    for (size_t i = 441; i < 882; i++) {
        const double along = (double)(i - 441) / 441;
        const double bent = along < width ? along / width : 1 + (along - width) / (1 - width);
        assert_near(sound.mono[i] / TONE_LEVEL, cos(M_PI * bent), 1e-3);
    }
}

Test(pd, two_waves_take_turns)
{
    const struct sound both = render_tone("pd { wave = [saw, square] }", 100);
    const struct sound saw = render_tone("pd { wave = saw }", 100);
    const struct sound square = render_tone("pd { wave = square }", 100);
    assert_under(largest_difference(excerpt(both, 0.02, 0.03), excerpt(saw, 0.02, 0.03)), 1e-3);
    assert_under(largest_difference(excerpt(both, 0.03, 0.04), excerpt(square, 0.03, 0.04)), 1e-3);
}

Test(pd, no_wave_aliases_at_any_key)
{
    for (size_t i = 0; i < COUNT_OF(waves); i++) {
        const char *score =
            test_format("instrument it { pd { wave = %s } } part p it { r:4", waves[i]);
        for (int key = 45; key <= 126; key += 3)
            score = test_format("%s %.4fhz", score, key_hertz(key));
        const struct sound sound = render_score(test_format("%s }", score), "");
        for (int key = 45; key <= 126; key += 3) {
            const double start = (key - 42) / 6.0;
            const double stray = stray_db(excerpt(sound, start + 0.05, start + 0.45),
                                          key_hertz(key) / (*waves[i] == '[' ? 2 : 1));
            cr_expect_lt(stray, -60, "%s at key %d: %.1f dB", waves[i], key, stray);
        }
    }
}
