/* The reeds and the flutes, against what is known of the real instruments. */
#include <criterion/criterion.h>

#include "support/sound.h"

static struct sound play(const char *name, const char *music)
{
    return render_score(test_format("part p %s { !100 %s }", name, music), "");
}

static struct sound held(const char *name, const char *note)
{
    return excerpt(play(name, test_format("%s:1s", note)), 0.3, 1);
}

static double share_db(struct sound sound, double low, double high)
{
    return decibels(sqrt(power_between(sound, low, high)));
}

static double harmonic_db(struct sound sound, double key, int harmonic)
{
    return share_db(sound, (harmonic - 0.2) * key_hertz(key), (harmonic + 0.2) * key_hertz(key));
}

/* The mean level of what lies midway between some harmonics. */
static double gaps_db(struct sound sound, double key, int first, int last)
{
    double sum = 0;
    for (int n = first; n < last; n++)
        sum += share_db(sound, (n + 0.35) * key_hertz(key), (n + 0.65) * key_hertz(key));
    return sum / (last - first);
}

static int strongest_harmonic(struct sound sound, double key)
{
    int strongest = 0;
    double most = 0;
    for (int n = 1; n <= 10; n++) {
        const double level =
            power_between(sound, (n - 0.2) * key_hertz(key), (n + 0.2) * key_hertz(key));
        strongest = level > most ? n : strongest;
        most = fmax(most, level);
    }
    return strongest;
}

/* A stopped cylinder resonates at odd harmonics, but only below its tone holes' cutoff. */
Test(winds, a_clarinet_has_even_harmonics_only_above_its_cutoff)
{
    const struct sound note = held("clarinet", "d3");
    assert_under(harmonic_db(note, 50, 2) - harmonic_db(note, 50, 1), -20);
    assert_under(harmonic_db(note, 50, 4) - harmonic_db(note, 50, 3), -20);
    double odd_over_even = 0;
    for (int n = 14; n < 22; n += 2)
        odd_over_even += (harmonic_db(note, 50, n + 1) - harmonic_db(note, 50, n)) / 4;
    assert_near(odd_over_even, 0, 8);
}

Test(winds, a_pan_flute_is_a_stopped_pipe)
{
    const struct sound note = held("pan_flute", "c5");
    assert_under(harmonic_db(note, 72, 2) - harmonic_db(note, 72, 3), -10);
    assert_under(harmonic_db(note, 72, 4) - harmonic_db(note, 72, 5), -10);
}

/* The oboe's first formant is near 1.1 kHz, and the bassoon's near 480 Hz. */
Test(winds, a_double_reed_is_strongest_at_its_formant)
{
    assert_near(strongest_harmonic(held("oboe", "c4"), 60) * key_hertz(60), 1100, 300);
    assert_near(strongest_harmonic(held("oboe", "g4"), 67) * key_hertz(67), 1100, 300);
    const struct sound low = held("bassoon", "c2");
    assert_near(strongest_harmonic(low, 36) * key_hertz(36), 480, 150);
    assert_under(harmonic_db(low, 36, 1), -15);
}

Test(winds, a_flute_is_rich_at_the_bottom_and_pure_at_the_top)
{
    assert_under(harmonic_db(held("flute", "c4"), 60, 1), -2);
    assert_near(harmonic_db(held("flute", "g6"), 91, 1), 0, 0.2);
}

/* White noise would be as strong in each gap. */
Test(winds, a_flutes_breath_falls_toward_the_treble)
{
    const struct sound note = held("flute", "c5");
    assert_under(gaps_db(note, 72, 22, 26) - gaps_db(note, 72, 2, 6), -15);
}

Test(winds, a_note_is_noisiest_as_it_speaks)
{
    static const char *const names[] = {"alto_sax", "oboe", "clarinet", "flute", "pan_flute"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound note = play(names[i], "c5:1s");
        const double early = gaps_db(excerpt(note, 0.01, 0.07), 72, 1, 6);
        const double late = gaps_db(excerpt(note, 0.7, 0.76), 72, 1, 6);
        cr_expect(early > late + 6, "%s has %.1f dB more", names[i], early - late);
    }
}

/* The upper harmonics grow as a power of the lowest, so they come last and go first. */
Test(winds, the_overtones_grow_with_the_attack_and_with_expression)
{
    static const char *const names[] = {"tenor_sax", "oboe", "clarinet", "flute"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound note = play(names[i], "g4:0.6s set expression 0.3 g4:0.6s");
        const double full = share_db(excerpt(note, 0.2, 0.6), 2000, 8000);
        cr_expect(share_db(excerpt(note, 0.9, 1.2), 2000, 8000) < full - 4, "%s", names[i]);
        if (i + 1 < COUNT_OF(names)) /* a flute starts with its chiff */
            cr_expect(share_db(excerpt(note, 0, 0.04), 2000, 8000) < full - 3, "%s", names[i]);
    }
}

/* Flutists pulse the breath about five times a second, and the pitch hardly follows. */
Test(winds, a_flutes_vibrato_is_mostly_in_its_overtones)
{
    const struct sound note = play("flute", "a4:2s");
    double least[3] = {INFINITY, INFINITY, INFINITY};
    double most[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int step = 0; step < 20; step++) {
        const struct sound moment = excerpt(note, 1 + 0.03 * step, 1.04 + 0.03 * step);
        const double values[3] = {decibels(level_at(moment, 440)), decibels(level_at(moment, 1320)),
                                  cents_between(pitch_near(moment, 440), 440)};
        for (size_t i = 0; i < COUNT_OF(values); i++) {
            least[i] = fmin(least[i], values[i]);
            most[i] = fmax(most[i], values[i]);
        }
    }
    assert_near(most[1] - least[1], 7, 4);
    assert_under(most[0] - least[0], most[1] - least[1]);
    assert_under(most[2] - least[2], 35);
}

Test(winds, a_slur_does_not_dip)
{
    static const char *const names[] = {"alto_sax", "oboe", "clarinet", "flute"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound slur = play(names[i], "slur { g4:0.3s d5 }");
        const double level = fmin(rms_of(excerpt(slur, 0.2, 0.3)), rms_of(excerpt(slur, 0.4, 0.5)));
        for (int step = 0; step < 10; step++) {
            const double from = 0.29 + 0.01 * step;
            cr_expect(decibels(rms_of(excerpt(slur, from, from + 0.02)) / level) > -2.5, "%s",
                      names[i]);
        }
    }
}

/* Nothing in nature cuts a spectrum off like a wall: here, by 20 dB in a third of an octave. */
Test(winds, the_noise_of_the_effects_slopes_away)
{
    static const char *const names[] = {"breath_noise", "seashore", "helicopter", "applause",
                                        "gunshot"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound sound = excerpt(play(names[i], "c4:0.4s"), 0, 0.4);
        double below = share_db(sound, 500 / 1.26, 500);
        for (int third = 0; third < 15; third++) {
            const double low = 500 * exp2(third / 3.0);
            const double band = share_db(sound, low, 1.26 * low);
            cr_expect(band > below - 20, "%s has an edge at %.0f Hz", names[i], low);
            below = band;
        }
    }
}
