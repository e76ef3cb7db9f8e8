/* The comb engine, against the theory of comb filters. */
#include "support/sound.h"

static struct sound comb(const char *settings, double hertz)
{
    return render_tone(test_format("comb { %s }", settings), hertz);
}

static double fall_db(struct sound sound, double hertz)
{
    return decibels(level_at(excerpt(sound, 0.1, 0.4), hertz) /
                    level_at(excerpt(sound, 0.6, 0.9), hertz));
}

Test(comb, rings_for_its_time_at_any_key_and_damping)
{
    for (int key = 36; key <= 108; key += 18)
        for (int damp = 0; damp <= 1; damp++)
            assert_near(fall_db(comb(test_format("drive = impulse; ring = 1.5s; damp = %d", damp),
                                     key_hertz(key)),
                                key_hertz(key)),
                        20, 0.5);
}

Test(comb, damping_shortens_upper_harmonics_and_leaves_them_in_tune)
{
    const struct sound sound = comb("drive = impulse; ring = 8s; damp = 0.5", 440);
    for (int n = 2; n <= 5; n++) {
        cr_assert_gt(fall_db(sound, 440 * n), 1.2 * fall_db(sound, 440 * (n - 1)));
        assert_near(cents_between(pitch_near(excerpt(sound, 0, 0.5), 440 * n), 440 * n), 0, 0.1);
    }
}

Test(comb, loudness_depends_on_neither_key_nor_ring)
{
    static const struct {
        const char *drive;
        double rms;
        double within_db;
    } drives[] = {{"[1, 0.5]", 0.7906, 0.1}, {"noise", 0.577, 2.5}};
    for (size_t i = 0; i < COUNT_OF(drives); i++) {
        for (int key = 36; key <= 96; key += 30) {
            for (int ring = 30; ring <= 300; ring *= 10) {
                const struct sound sound = comb(
                    test_format("drive = %s; ring = %dms", drives[i].drive, ring), key_hertz(key));
                assert_near(decibels(rms_of(excerpt(sound, 0.5, 2)) / TONE_LEVEL / drives[i].rms),
                            0, drives[i].within_db);
            }
        }
    }
    for (int key = 36; key <= 96; key += 20)
        assert_near(
            decibels(rms_of(excerpt(comb("drive = impulse; ring = 100s", key_hertz(key)), 0, 0.2)) /
                     TONE_LEVEL),
            -6, 1.5);
}

/* 1 / (1 + z) and 1 / (1 - z), with z the half loop's gain at even harmonics and minus it at odd.
 */
Test(comb, even_mixes_the_two_loops)
{
    const double z = pow(10, -3 * 0.5 / 220 / 0.1);
    const struct sound sound =
        excerpt(comb("drive = [0.2, 0.2]; ring = 100ms; even = 0.25", 220), 0.5, 1);
    const double feed = TONE_LEVEL * 0.2 * (1 - z * z) / 2;
    assert_near(level_at(sound, 220) / feed, 1 / (1 - z) + 0.25 / (1 + z), 0.01);
    assert_near(level_at(sound, 440) / feed, 1 / (1 + z) + 0.25 / (1 - z), 0.01);
}

Test(comb, the_sub_resonance_goes_by_register)
{
    static const struct {
        const char *registers;
        int key;
        int periods;
    } cases[] = {{"c5, c6", 71, 1},
                 {"c5, c6", 72, 2},
                 {"c5, c6", 84, 3},
                 {"c3, c4", 55, 2},
                 {"c3, c4", 60, 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double hertz = key_hertz(cases[i].key);
        const char *settings = test_format(
            "drive = impulse; ring = 9s; sub = 0.1; registers = [%s]", cases[i].registers);
        const struct sound sound = excerpt(comb(settings, hertz), 0.2, 1.2);
        for (int below = 2; below <= 3; below++)
            assert_near(level_at(sound, hertz / below) / level_at(sound, hertz),
                        below == cases[i].periods ? 0.1 / (below + 0.1) : 0, 0.001);
    }
}

Test(comb, hollow_cancels_the_fundamental_and_leaves_the_third_and_fourth_on_top)
{
    for (int key = 45; key <= 81; key += 18) {
        const double hertz = key_hertz(key);
        const struct sound sound = excerpt(
            comb("drive = [0.5, 0.3, 0.25, 0.2, 0.1]; ring = 20ms; hollow = 1", hertz), 0.5, 1);
        assert_under(level_at(sound, hertz), level_at(sound, 3 * hertz) / 100);
        assert_under(level_at(sound, 2 * hertz), level_at(sound, 3 * hertz));
    }
}

Test(comb, the_limiter_is_linear_to_three_quarters_and_never_reached)
{
    /* The loop that subtracts holds twice the output, less a little. */
    const struct sound clean =
        excerpt(comb("drive = [0.37]; ring = 100ms; limit = 1", 220), 0.5, 1);
    assert_under(decibels(level_at(clean, 660) / level_at(clean, 220)), -100);
    const struct sound bent = excerpt(comb("drive = [0.5]; ring = 100ms; limit = 1", 220), 0.5, 1);
    cr_assert_gt(decibels(level_at(bent, 660) / level_at(bent, 220)), -60);
    const double peak =
        peak_of(comb("drive = [1]; force = 1000000; ring = 100000s; limit = 1", 220)) / TONE_LEVEL;
    cr_assert(peak > 0.75 / 2 && peak < 1, "%g", peak);
}

static void record(const char *name, int rate, double hertz)
{
    float *samples = test_alloc((size_t)rate, sizeof *samples);
    for (int i = 0; i < rate; i++) {
        const double phase = 2 * M_PI * hertz * i / rate;
        samples[i] = (float)((0.3 * sin(phase) + 0.1 * sin(2 * phase) + 0.05 * sin(3.3 * phase)) *
                             sin(M_PI * i / rate));
    }
    write_sound(name, samples, (size_t)rate, rate);
}

Test(comb, a_file_drives_it_at_its_own_pitch_whatever_its_rate)
{
    record("speech.wav", 32000, 300);
    const char *settings = "drive = \"speech.wav\"; ring = 100ms";
    const struct sound on = excerpt(comb(settings, 300), 0.3, 0.7);
    const struct sound off = excerpt(comb(settings, 200), 0.3, 0.7);
    const double gains[] = {pow(10, -3 / 0.1 / 300), pow(10, -3 / 0.1 / 200)};
    assert_near(pitch_near(off, 300), 300, 0.1);
    assert_near(decibels(level_at(on, 300) / level_at(off, 300)),
                decibels(sqrt((1 + gains[0]) / (1 - gains[0]) * (1 + gains[1]) / (1 - gains[1]))),
                1);
}

Test(comb, an_inverse_drive_gives_the_recording_back)
{
    record("note.wav", TEST_RATE, 440);
    const struct sound original = excerpt(read_sound("note.wav"), 0.2, 0.8);
    const char *settings = "drive = inverse(\"note.wav\", a4); ring = 2s; damp = 0.6; even = 0.5";
    const struct sound played = excerpt(comb(settings, 440), 0.2, 0.8);
    static const double partials[] = {440, 880, 1452};
    for (size_t i = 0; i < COUNT_OF(partials); i++)
        assert_near(
            decibels(level_at(played, partials[i]) / TONE_LEVEL / level_at(original, partials[i])),
            0, 0.1);
    assert_near(cents_between(pitch_near(excerpt(comb(settings, 330), 0.2, 0.8), 330), 330), 0, 1);
}

Test(comb, breath_adds_noise_that_the_comb_tunes)
{
    const struct sound sound = excerpt(comb("force = 0; breath = 0.5; ring = 300ms", 500), 0.5, 2);
    assert_near(decibels(rms_of(sound) / TONE_LEVEL / (0.5 * 0.577)), 0, 2);
    cr_assert_gt(power_between(sound, 950, 1050), 30 * power_between(sound, 1200, 1300));
}

Test(comb, faults_are_errors_at_their_place)
{
    assert_refused("instrument it { comb { drive = \"none.wav\" } }",
                   "1:32: error: cannot play 'none.wav'");
    assert_refused("instrument it { comb { damp = 2 } }", "1:31: error: 'damp' runs from 0 to 1");
}

/* A fade of 60 dB in T has the energy of T / (2 ln 1000) at its first level. */
Test(comb, a_short_impulse_has_the_same_energy_on_any_key)
{
    for (int key = 24; key <= 84; key += 20) {
        const double rms = rms_of(comb("drive = impulse; ring = 50ms", key_hertz(key)));
        assert_near(decibels(rms / TONE_LEVEL / 0.5 / sqrt(0.05 / (2 * log(1000)) / 2)), -1, 2);
    }
}

Test(comb, an_inverse_drive_keeps_the_waveform_of_a_low_note)
{
    record("note.wav", TEST_RATE, 55);
    const struct sound original = read_sound("note.wav");
    const struct sound played = comb("drive = inverse(\"note.wav\", a1); ring = 500ms", 55);
    for (size_t i = 4000; i < 40000; i += 97)
        assert_near(played.mono[i] / TONE_LEVEL, original.mono[i], 1e-3);
}
