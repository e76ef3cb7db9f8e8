/* The drum kit. */
#include "support/sound.h"

enum {
    FIRST_DRUM = 13,
    LAST_DRUM = 87,
};

static const char *note_name(int key)
{
    static const char *const letters[] = {"c",  "c#", "d",  "d#", "e",  "f",
                                          "f#", "g",  "g#", "a",  "a#", "b"};
    return test_format("%s%d", letters[key % 12], key / 12 - 1);
}

static struct sound play(const char *music)
{
    return render_score(test_format("part p drums { !100 %s }", music), "");
}

Test(drums, every_key_sounds_in_balance_and_dies_away)
{
    for (int key = FIRST_DRUM; key <= LAST_DRUM; key++) {
        const struct sound sound = play(test_format("%s:1ms", note_name(key)));
        const double seconds = (double)sound.frames / sound.rate;
        const double peak = peak_of(sound);
        cr_expect(decibels(peak) > -34 && decibels(peak) < -4, "key %d peaks at %.1f dB", key,
                  decibels(peak));
        cr_expect(seconds > 0.01 && seconds < 8, "key %d lasts %g s", key, seconds);
        cr_expect(fabsf(sound.mono[0]) < 1e-4, "key %d starts with a step", key);
        cr_expect(peak_of(excerpt(sound, seconds - 0.006, seconds)) < 0.02 * peak,
                  "key %d is cut off", key);
    }
}

Test(drums, a_drum_ignores_the_length_of_its_note)
{
    const struct sound brief = excerpt(play("crash:1ms"), 0.5, 1);
    const struct sound held = excerpt(play("crash:1s"), 0.5, 1);
    cr_assert_arr_eq(brief.mono, held.mono, brief.frames * sizeof(float));
}

Test(drums, pairs_choke)
{
    static const int pairs[][2] = {{46, 42}, {46, 44}, {72, 71}, {74, 73},
                                   {79, 78}, {81, 80}, {87, 86}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const char *open = note_name(pairs[i][0]);
        const char *closed = note_name(pairs[i][1]);
        const struct sound both = play(test_format("%s:50ms %s:1s", open, closed));
        const struct sound alone = play(test_format("r:50ms %s:1s", closed));
        const struct sound after = excerpt(both, 0.06, 0.5);
        const struct sound wanted = excerpt(alone, 0.06, 0.5);
        cr_expect_arr_eq(after.mono, wanted.mono, after.frames * sizeof(float), "key %d rings on",
                         pairs[i][0]);
    }
}

Test(drums, other_drums_do_not_choke_a_cymbal)
{
    const double alone = rms_of(excerpt(play("open_hihat:2s"), 0.8, 1));
    assert_near(rms_of(excerpt(play("open_hihat:50ms claves:2s"), 0.8, 1)), alone, 1e-6);
}

Test(drums, toms_rise_with_their_keys)
{
    static const int toms[] = {41, 43, 45, 47, 48, 50};
    int before = 0;
    for (size_t i = 0; i < COUNT_OF(toms); i++) {
        const struct sound ring =
            excerpt(play(test_format("%s:1s", note_name(toms[i]))), 0.15, 0.6);
        int strongest = 0;
        double most = 0;
        for (int key = 30; key < 56; key++) {
            const double level = level_at(ring, key_hertz(key));
            strongest = level > most ? key : strongest;
            most = fmax(most, level);
        }
        cr_expect(strongest > before, "key %d", toms[i]);
        before = strongest;
    }
}

static double band_db(struct sound sound, double low, double high)
{
    return decibels(rms_of(sound) * sqrt(power_between(sound, low, high)));
}

static double strongest_hertz(struct sound sound, double low, double high)
{
    double strongest = low;
    double most = 0;
    for (int step = 0; low * exp2(step / 48.0) < high; step++) {
        const double hertz = low * exp2(step / 48.0);
        const double level = level_at(sound, hertz);
        strongest = level > most ? hertz : strongest;
        most = fmax(most, level);
    }
    return strongest;
}

/* A head's tension grows with its swing: a hard blow starts a tom some 10 % sharp. */
Test(drums, a_tom_falls_in_pitch_and_further_after_a_harder_blow)
{
    double falls[2];
    for (int hard = 0; hard < 2; hard++) {
        const struct sound sound = play(hard ? "!120 tom:1s" : "!30 tom:1s");
        falls[hard] = cents_between(strongest_hertz(excerpt(sound, 0.02, 0.18), 80, 150),
                                    strongest_hertz(excerpt(sound, 0.5, 0.9), 80, 150));
    }
    assert_near(falls[1], 200, 100);
    assert_under(falls[0], 0.7 * falls[1]);
}

Test(drums, a_kick_clicks_and_then_thumps)
{
    const struct sound sound = play("kick:1s");
    cr_expect_gt(power_between(excerpt(sound, 0, 0.01), 1500, 6000), 0.01);
    cr_expect_gt(power_between(excerpt(sound, 0.05, 0.25), 40, 130), 0.8);
}

/* The air takes more from a plate's high modes than from its low ones. */
Test(drums, a_cymbal_darkens_as_it_rings)
{
    static const char *const cymbals[] = {"crash", "crash2", "ride", "ride2", "splash", "china"};
    for (size_t i = 0; i < COUNT_OF(cymbals); i++) {
        const struct sound sound = play(test_format("%s:2s", cymbals[i]));
        const struct sound early = excerpt(sound, 0.2, 0.4);
        const struct sound late = excerpt(sound, 1.2, 1.4);
        const double low_fall = band_db(early, 400, 2000) - band_db(late, 400, 2000);
        const double high_fall = band_db(early, 8000, 16000) - band_db(late, 8000, 16000);
        cr_expect_gt(high_fall, low_fall + 6, "%s", cymbals[i]);
    }
}

/* In noise, the fine spectrum of one moment says nothing about that of the next. */
Test(drums, a_cymbal_keeps_its_modes)
{
    static const char *const cymbals[] = {"crash", "ride", "open_hihat"};
    for (size_t i = 0; i < COUNT_OF(cymbals); i++) {
        const struct sound sound = play(test_format("%s:2s", cymbals[i]));
        double shared = 0;
        double powers[2] = {0};
        for (int hertz = 2000; hertz < 3000; hertz += 10) {
            double steps[2];
            for (int k = 0; k < 2; k++) {
                const struct sound moment = excerpt(sound, 0.3 + 0.5 * k, 0.8 + 0.5 * k);
                steps[k] = decibels(level_at(moment, hertz + 10) / level_at(moment, hertz));
                powers[k] += steps[k] * steps[k];
            }
            shared += steps[0] * steps[1];
        }
        cr_expect_gt(shared / sqrt(powers[0] * powers[1]), 0.5, "%s", cymbals[i]);
    }
}

/* Even 36 dB an octave is only 12 dB from one third of an octave to the next. */
Test(drums, no_spectrum_ends_at_a_wall)
{
    static const char *const drums[] = {"snare", "snare2", "hihat", "crash", "ride", "clap", "tom"};
    for (size_t i = 0; i < COUNT_OF(drums); i++) {
        const struct sound sound = excerpt(play(test_format("%s:1s", drums[i])), 0, 0.15);
        for (int third = 0; third < 8; third++) {
            const double edge = 2500 * exp2(third / 3.0);
            cr_expect_lt(band_db(sound, edge / 1.26, edge) - band_db(sound, edge, edge * 1.26), 12,
                         "%s at %.0f Hz", drums[i], edge);
        }
    }
}

Test(drums, a_harder_stroke_is_brighter)
{
    static const char *const drums[] = {"kick", "snare", "tom", "crash", "high_conga", "cowbell"};
    for (size_t i = 0; i < COUNT_OF(drums); i++) {
        double shares[2];
        for (int hard = 0; hard < 2; hard++)
            shares[hard] = power_between(
                excerpt(play(test_format("!%d %s:1s", hard ? 127 : 40, drums[i])), 0, 0.05), 6000,
                20000);
        cr_expect_gt(shares[1], 1.5 * shares[0], "%s", drums[i]);
    }
}
