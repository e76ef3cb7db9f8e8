/* The additive engine. */
#include "support/sound.h"

Test(additive, each_harmonic_has_its_amplitude)
{
    static const double wanted[] = {1, 0, 0.33, 0.5, 0, 0, 0.01, 0};
    const struct sound sound = excerpt(
        render_tone("additive { harmonics = [1, 0, 0.33, -0.5, 0, 0, 0.01] }", 311), 0.5, 1);
    for (size_t n = 0; n < COUNT_OF(wanted); n++)
        assert_near(level_at(sound, 311.0 * (double)(n + 1)) / TONE_LEVEL, wanted[n], 1e-4);
}

Test(additive, the_sine_is_the_formula_sample_for_sample)
{
    const struct sound sound = render_tone("use sine", 440);
    for (size_t i = 1000; i < 5000; i++)
        assert_near(sound.mono[i] / TONE_LEVEL, sin(2 * M_PI * 440 * (double)i / TEST_RATE), 1e-4);
}

Test(additive, harmonics_past_nyquist_are_left_out)
{
    const char *list = "1";
    for (int n = 2; n <= 256; n++)
        list = test_format("%s, 1", list);
    for (int key = 40; key <= 120; key += 20) {
        const struct sound sound =
            excerpt(render_tone(test_format("additive { harmonics = [%s] }", list), key_hertz(key)),
                    0.5, 1);
        assert_under(stray_db(sound, key_hertz(key)), -80);
        assert_near(level_at(sound, key_hertz(key)) / TONE_LEVEL, 1, 1e-3);
    }
}
