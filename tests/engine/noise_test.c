/* The noise engine. */
#include "support/sound.h"

Test(noise, is_flat_in_its_band_and_absent_outside)
{
    const struct sound sound =
        excerpt(render_tone("noise { low = 2khz; high = 6khz }", 440), 0.1, 1.9);
    assert_near(power_between(sound, 2000, 4000), 0.5, 0.05);
    assert_near(power_between(sound, 4000, 6000), 0.5, 0.05);
    assert_under(power_between(sound, 0, 1900) + power_between(sound, 6100, 22050), 1e-6);
    assert_near(decibels(rms_of(sound) / TONE_LEVEL * M_SQRT2), 0, 0.5);
}

Test(noise, a_band_that_nyquist_cuts_keeps_the_level_of_what_is_left)
{
    const char *score = "instrument it { noise { low = 2khz; high = 6khz } } part p it { c:1 }";
    assert_near(decibels(rms_of(render_score(score, "-r 8000")) / rms_of(render_score(score, ""))),
                -3.2, 0.3);
}

Test(noise, follows_moving_edges)
{
    const struct sound sound =
        render_tone("noise { low = 1khz * env(0ms 1, 500ms 1, 100ms 8); high = 9khz }", 440);
    cr_assert_gt(power_between(excerpt(sound, 0.1, 0.5), 0, 7800), 0.7);
    assert_under(power_between(excerpt(sound, 1, 1.9), 0, 7800), 1e-5);
}

Test(noise, depends_on_the_seed_but_not_on_other_notes)
{
    const char *alone = "instrument hiss { noise { } } part p hiss { r r c4 }";
    const char *after = "instrument hiss { noise { } } part p hiss { g4 r c4 }";
    const struct sound first = excerpt(render_score(alone, ""), 1, 1.5);
    const struct sound second = excerpt(render_score(after, ""), 1, 1.5);
    const struct sound reseeded = excerpt(render_score(alone, "--seed 1"), 1, 1.5);
    assert_near(largest_difference(first, second), 0, 0);
    cr_assert_gt(largest_difference(first, reseeded), peak_of(first) / 2);
}
