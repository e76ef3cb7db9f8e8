/* Pianos, tuned percussion and organs, against figures from Fletcher and Rossing's "The Physics of
 * Musical Instruments" and the like. */
#include <criterion/criterion.h>

#include "support/sound.h"

static struct sound play(const char *name, const char *music)
{
    return render_score(test_format("part p %s { !96 %s }", name, music), "-r 22050");
}

static double fall_db(struct sound sound, double from, double to, double length)
{
    return decibels(rms_of(excerpt(sound, from, from + length)) /
                    rms_of(excerpt(sound, to, to + length)));
}

/* The most by which a partial grows again after it has fallen. */
static double swell_db(struct sound sound, double hertz, double step)
{
    double least = INFINITY;
    double swell = 0;
    for (int i = 0; (i + 2) * step * sound.rate < (double)sound.frames; i++) {
        const double level = decibels(level_at(excerpt(sound, i * step, (i + 2) * step), hertz));
        least = fmin(least, level);
        swell = fmax(swell, level - least);
    }
    return swell;
}

/* Partial n lies at n sqrt(1 + B n n), and B is 0.0002 to 0.0005 at middle C. */
Test(keyboards, piano_strings_are_stiff)
{
    const struct sound note = excerpt(play("piano", "c4:1s"), 0.05, 0.8);
    const double ratio =
        pitch_near(note, 6 * key_hertz(60)) / (6 * pitch_near(note, key_hertz(60)));
    assert_near((ratio * ratio - 1) / 35, 0.00035, 0.00015);
}

/* Railsback's curve. */
Test(keyboards, a_pianos_octaves_are_stretched)
{
    static const struct {
        int key;
        double cents;
        double within;
    } points[] = {{33, -10, 7}, {60, 0, 3}, {69, 0, 3}, {96, 14, 7}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        const double hertz = key_hertz(points[i].key);
        const struct sound note =
            play("piano", test_format("transpose %d { c4:1s }", points[i].key - 60));
        assert_near(cents_between(pitch_near(excerpt(note, 0.05, 1), hertz), hertz),
                    points[i].cents, points[i].within);
    }
}

/* Weinreich's prompt sound and aftersound. */
Test(keyboards, a_piano_note_decays_in_two_stages_and_beats_in_both)
{
    const struct sound note = play("piano", "e4:6s");
    const double late_db_a_second = fall_db(note, 3, 5, 1) / 2;
    cr_assert_gt(fall_db(note, 0, 1, 0.5), 2 * late_db_a_second);
    const double fifth = pitch_near(excerpt(note, 0, 1), 5 * key_hertz(64));
    cr_assert_gt(swell_db(excerpt(note, 2.5, 6), fifth, 0.05), 1);
}

Test(keyboards, a_soundboard_loses_bass_fundamentals_and_knocks_under_the_treble)
{
    assert_under(power_between(excerpt(play("piano", "c1:1s"), 0.1, 1), 20, 45), 0.02);
    const double knock = power_between(excerpt(play("piano", "c7:1s"), 0, 0.3), 50, 1200);
    assert_near(10 * log10(knock), -25, 12);
}

Test(keyboards, dampers_take_a_moment_and_the_top_keys_have_none)
{
    assert_near(fall_db(play("piano", "c4:0.5s r:0.5s"), 0.48, 0.63, 0.04), 19, 5);
    assert_near(decibels(rms_of(excerpt(play("piano", "a6:0.1s r:1s"), 0.3, 0.4)) /
                         rms_of(excerpt(play("piano", "a6:1s"), 0.3, 0.4))),
                0, 3);
}

/* Lehtonen and others measured 5 to 30 dB more between the partials. */
Test(keyboards, the_pedal_lets_the_other_strings_answer)
{
    const struct sound dry = excerpt(play("piano", "c5:1s"), 0.25, 0.6);
    const struct sound open = excerpt(play("piano", "set pedal 1 c5:1s"), 0.25, 0.6);
    assert_near(10 * log10(power_between(open, 50, 450) / power_between(dry, 50, 450)), 17.5, 12.5);
}

Test(keyboards, a_tine_barks_when_struck_hard_and_grows_pure)
{
    const struct sound hard = play("electric_piano", "!127 c3:6s");
    const struct sound soft = play("electric_piano", "!30 c3:1s");
    assert_under(power_between(excerpt(hard, 0, 0.3), 100, 160), 0.5);
    cr_assert_gt(power_between(excerpt(hard, 5.5, 6), 100, 160), 0.8);
    cr_assert_gt(power_between(excerpt(soft, 0, 0.3), 100, 160), 0.8);
}

Test(keyboards, bars_and_tubes_ring_at_their_own_modes)
{
    static const struct {
        const char *name;
        double ratio;
    } modes[] = {{"marimba", 4},         {"vibraphone", 4},
                 {"vibraphone", 10},     {"xylophone", 3},
                 {"glockenspiel", 2.76}, {"music_box", 6.27},
                 {"tubular_bells", 2},   {"tubular_bells", 2.0 * 121 / 81}};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const struct sound note = excerpt(play(modes[i].name, "c4:0.4s"), 0, 0.3);
        const double hertz = modes[i].ratio * key_hertz(60);
        cr_expect(power_between(note, 0.97 * hertz, 1.03 * hertz) > 3e-4, "%s has no mode at %g",
                  modes[i].name, modes[i].ratio);
    }
}

Test(keyboards, a_tonewheel_organ_clicks)
{
    const struct sound note = play("drawbar_organ", "c4:1s");
    cr_assert_gt(power_between(excerpt(note, 0, 0.03), 3000, 8000),
                 100 * power_between(excerpt(note, 0.5, 0.53), 3000, 8000));
}

/* Tremolo tunings beat one to seven times a second at a4. */
Test(keyboards, an_accordions_reeds_beat)
{
    const struct sound note = excerpt(play("accordion", "a4:1.4s"), 0.3, 1.4);
    cr_assert_gt(swell_db(note, 440, 0.03), 6);
    cr_assert_gt(power_between(note, 435, 452), 0.95 * power_between(note, 400, 480));
}

Test(keyboards, organs_sound_for_as_long_as_the_key_is_down)
{
    static const char *const names[] = {"drawbar_organ", "church_organ", "bandoneon"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_near(fall_db(play(names[i], "a4:20s"), 1, 16, 4), 0, 2);
}
