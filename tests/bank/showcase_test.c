/* The built-ins that show an engine off, and how the bank is loaded. */
#include <string.h>

#include "base/limits.h"
#include "dsp/kernels.h"
#include "score/score.h"
#include "support/sound.h"

static struct sound play(const char *name, const char *music)
{
    return excerpt(render_score(test_format("part p %s { %s }", name, music), ""), 0.2, 1);
}

static bool same(struct sound a, struct sound b)
{
    return memcmp(a.mono, b.mono, a.frames * sizeof(float)) == 0;
}

static double harmonic_power(struct sound sound, double key, double harmonic)
{
    return power_between(sound, (harmonic - 0.1) * key_hertz(key),
                         (harmonic + 0.1) * key_hertz(key));
}

Test(showcase, sine_is_one_harmonic_and_nothing_more)
{
    const struct sound sine = play("sine", "set volume 1 !127 a4:1s");
    assert_near(level_at(sine, 440), TONE_LEVEL, 1e-4);
    assert_under(stray_db(sine, 440), -80);
    assert_near(power_between(sine, 430, 450), 1, 1e-8);
}

/* The second formant is near 1.2 kHz in "a", and above 2 kHz in "i". */
Test(showcase, singers_sing_their_lyrics)
{
    static const char *const singers[] = {"bass", "tenor", "alto", "soprano", "choir"};
    for (size_t i = 0; i < COUNT_OF(singers); i++) {
        const double open = power_between(play(singers[i], "a3:1s \"a\""), 600, 1500);
        const double closed = power_between(play(singers[i], "a3:1s \"i\""), 600, 1500);
        cr_expect(open > 10 * closed, "%s", singers[i]);
    }
}

Test(showcase, instruments_with_formants_do_not_sing)
{
    static const char *const names[] = {"piano", "violin", "strings", "trumpet"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        cr_expect(same(play(names[i], "a3:1s"), play(names[i], "a3:1s \"shi\"")), "%s", names[i]);
}

Test(showcase, a_low_clarinet_has_odd_harmonics)
{
    const struct sound clarinet = play("clarinet", "d3:1s");
    cr_assert(harmonic_power(clarinet, 50, 3) > 10 * harmonic_power(clarinet, 50, 2));
    cr_assert(harmonic_power(clarinet, 50, 5) > 10 * harmonic_power(clarinet, 50, 4));
}

Test(showcase, an_overblown_flute_resonates_an_octave_below)
{
    const struct sound flute = render_score("part p flute { e5:3s }", "");
    const double below = key_hertz(64);
    cr_assert(power_between(flute, below - 10, below + 10) >
              4 * power_between(flute, below + 50, below + 70));
}

Test(showcase, the_sax_is_hollow)
{
    const struct sound sax = play("sax", "!ff a3:1s");
    cr_assert(harmonic_power(sax, 57, 3) > 2 * harmonic_power(sax, 57, 1));
    cr_assert(harmonic_power(sax, 57, 4) > 2 * harmonic_power(sax, 57, 1));
}

Test(showcase, the_bell_has_partials_between_the_harmonics)
{
    cr_assert(stray_db(play("bell", "a4:1s"), 440) > -10);
}

Test(showcase, the_key_split_changes_at_middle_c)
{
    cr_assert(same(play("bass_and_piano", "b3:1s"), play("finger_bass", "b3:1s")));

    /* A layer's chance goes by its place in the instrument, so the piano must come second here too.
     */
    const struct sound piano = render_score(
        "instrument i { use finger_bass { keys = ..c0 } use piano } part p i { c4:1s }", "");
    cr_assert(same(play("bass_and_piano", "c4:1s"), excerpt(piano, 0.2, 1)));
}

Test(showcase, twenty_built_ins_use_phase_distortion)
{
    const char *count = succeeds(shell("neiro list | grep program | grep -c -w pd")).text;
    cr_assert_geq(strtol(count, NULL, 10), 20);
}

Test(showcase, the_bank_sounds_the_same_everywhere)
{
    assert_deterministic("part a piano { c4:8 } part b strings { e4:8 } part c flute { g5:8 }"
                         "part d synth_brass { c3:8 } part e drums { hihat:16 snare }",
                         "");
}

/* This is what keeps the start quick. */
Test(showcase, a_built_in_is_not_built_until_it_is_wanted)
{
    struct diag diag = {0};
    struct resources resources = {
        .diag = &diag, .kernels = kernels_fastest(), .edition = NEWEST_EDITION, .rate = TEST_RATE};
    struct library library = {.resources = &resources};
    cr_assert(score_load_bank(&library));
    cr_assert_eq(library.layer_count, 0);

    const struct instrument *piano = orchestra_find(&library.orchestra, "piano");
    cr_assert_eq(library.layer_count, 2 * piano->layer_count, "its own, and those of its parts");
    cr_assert_eq(orchestra_find(&library.orchestra, "piano"), piano);
    cr_assert(!piano->is_kit && orchestra_find(&library.orchestra, "drums")->is_kit);
    arena_free(&resources.arena);
}

Test(showcase, hiding_a_built_in_leaves_those_that_use_it_alone)
{
    const struct sound hidden =
        render_score("instrument finger_bass { noise { } } let pluck_edge = 0\n"
                     "part p bass_and_piano { c2:1s }",
                     "");
    cr_assert(same(excerpt(hidden, 0.2, 1), play("finger_bass", "c2:1s")));
}
