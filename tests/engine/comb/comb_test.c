/* The comb engine, against the theory of comb filters. */
#include "dsp/impulse.h"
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

Test(comb, hollow_takes_the_two_lowest_harmonics_at_any_key_and_ring)
{
    static const double left[] = {0, 0.25, 1, 1};
    for (int key = 36; key <= 96; key += 20) {
        for (int ring = 20; ring <= 500; ring *= 5) {
            const char *settings = test_format("drive = [0.2, 0.2, 0.2, 0.2]; ring = %dms", ring);
            const double hertz = key_hertz(key);
            const struct sound plain = excerpt(comb(settings, hertz), 1, 2);
            const struct sound hollow =
                excerpt(comb(test_format("%s; hollow = 1", settings), hertz), 1, 2);
            for (int n = 1; n <= 4; n++)
                assert_near(level_at(hollow, n * hertz) / level_at(plain, n * hertz), left[n - 1],
                            n <= 2 ? 0.01 : 0.11);
        }
    }
}

/* A two-pole high-pass at c passes f by 1 / sqrt(1 + (c / f)^4). */
Test(comb, lowcut_is_a_high_pass_that_follows_the_key)
{
    for (int key = 48; key <= 84; key += 36) {
        const double hertz = key_hertz(key);
        const char *settings = "drive = [0.2, 0.2]; breath = 0.01; ring = 50ms";
        const struct sound plain = excerpt(comb(settings, hertz), 0.5, 2);
        const struct sound cut =
            excerpt(comb(test_format("%s; lowcut = 1", settings), hertz), 0.5, 2);
        for (int n = 1; n <= 2; n++)
            assert_near(level_at(cut, n * hertz) / level_at(plain, n * hertz),
                        1 / sqrt(1 + pow(n, -4)), 0.01);
        assert_under(power_between(cut, 0, hertz / 3) / power_between(plain, 0, hertz / 3), 0.03);
    }
}

Test(comb, no_dc_is_left_ringing)
{
    static const char *const settings[] = {
        "force = env(0ms 1, 10ms 0)",
        "force = 0; breath = env(0ms 1, 10ms 0); sub = 0.5",
        "drive = [1, 1]; force = env(0ms 1, 3ms 0)",
        "drive = impulse",
        "drive = impulse; pitch = env(0ms -12, 30ms 0)",
        "drive = impulse; limit = 0.5",
    };
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        for (int key = 48; key <= 96; key += 24) {
            const struct sound sound =
                excerpt(comb(test_format("ring = 3s; damp = 0.5; %s", settings[i]), key_hertz(key)),
                        0.3, 1.3);
            cr_expect_lt(decibels(level_at(sound, 0) / 2 / rms_of(sound)), -60, "%s on key %d",
                         settings[i], key);
        }
    }
}

Test(comb, steady_noise_leaves_no_rumble_under_a_high_note)
{
    const struct sound sound = excerpt(comb("damp = 0.8", 2000), 0.5, 2);
    assert_under(power_between(sound, 0, 100), 1e-3);
}

Test(comb, noise_and_breath_have_one_density_at_every_rate)
{
    static const char *const settings[] = {"force = 1", "force = 0; breath = 1"};
    static const int rates[] = {44100, 22050, 96000};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        double levels[COUNT_OF(rates)];
        for (size_t r = 0; r < COUNT_OF(rates); r++) {
            const struct sound sound = excerpt(
                render_score(
                    test_format("instrument it { comb { ring = 50ms; %s } } part p it { a4:5s }",
                                settings[i]),
                    test_format("-r %d", rates[r])),
                0.5, 5);
            levels[r] = decibels(rms_of(sound) * sqrt(power_between(sound, 300, 1500)));
            assert_near(levels[r], levels[0], 0.7);
        }
    }
}

Test(comb, a_ring_that_varies_sets_the_fall_of_each_moment)
{
    for (int damp = 0; damp <= 1; damp++) {
        const struct sound sound =
            comb(test_format(
                     "drive = impulse; damp = %d; ring = 1.5s + 4.5s * env(0ms 1, 990ms 1, 10ms 0)",
                     damp),
                 330);
        assert_near(fall_db(sound, 330), 60 * 0.5 / 6, 0.2);
        assert_near(fall_db(excerpt(sound, 1, 2), 330), 60 * 0.5 / 1.5, 0.5);
    }
}

Test(comb, a_ring_that_varies_leaves_a_steady_drive_as_loud)
{
    static const char *const drives[] = {"[1, 0.5]", "noise"};
    for (size_t i = 0; i < COUNT_OF(drives); i++) {
        const char *ring = "ring = 20ms + 280ms * env(0ms 1, 900ms 1, 10ms 0)";
        const struct sound moved =
            comb(test_format("drive = %s; damp = 0.3; %s", drives[i], ring), 220);
        const struct sound before =
            comb(test_format("drive = %s; damp = 0.3; ring = 300ms", drives[i]), 220);
        const struct sound after =
            comb(test_format("drive = %s; damp = 0.3; ring = 20ms", drives[i]), 220);
        assert_near(decibels(rms_of(excerpt(moved, 0.4, 0.8)) / rms_of(excerpt(before, 0.4, 0.8))),
                    0, 0.1);
        assert_near(decibels(rms_of(excerpt(moved, 1.2, 2)) / rms_of(excerpt(after, 1.2, 2))), 0,
                    0.1);
    }
}

/* Under the limiter's reach, so that growth would show. */
Test(comb, a_ring_that_swings_wildly_never_makes_a_pluck_grow)
{
    for (int key = 30; key <= 110; key += 20) {
        const struct sound sound =
            comb("drive = impulse; damp = 1; limit = 1000; ring = 50s + 49.9s * lfo(37hz)",
                 key_hertz(key));
        assert_under(rms_of(excerpt(sound, 1.5, 2)), rms_of(excerpt(sound, 0, 0.5)));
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

/* The comb alone would favour 100 Hz over its own note. Two poles at 1 kHz take 40 dB of it. */
Test(comb, a_low_voice_does_not_rumble_under_a_high_note)
{
    record("speech.wav", TEST_RATE, 100);
    const struct sound sound =
        excerpt(comb("drive = \"speech.wav\"; ring = 100ms", 2000), 0.3, 0.7);
    const double recorded = level_at(excerpt(read_sound("speech.wav"), 0.3, 0.7), 100);
    const double gain = pow(10, -3 / 0.1 / 2000);
    const double unfiltered = sqrt(1 - gain * gain) / (2 * sin(M_PI * 100 / 2000));
    assert_near(decibels(level_at(sound, 100) / TONE_LEVEL / recorded / unfiltered), -38, 3);
}

Test(comb, a_stream_follows_the_clock_and_a_file_starts_again)
{
    float *samples = test_alloc(2 * (size_t)TEST_RATE, sizeof *samples);
    for (int i = 0; i < 2 * TEST_RATE; i++)
        samples[i] = (float)(0.05 * sin(2 * M_PI * (i < TEST_RATE ? 440 : 660) * i / TEST_RATE));
    write_sound("speech.wav", samples, 2 * (size_t)TEST_RATE, TEST_RATE);
    for (int streams = 0; streams <= 1; streams++) {
        const struct sound sound =
            render_score(test_format("let stream = \"speech.wav\"\n"
                                     "instrument it { comb { drive = %s; ring = 50ms } } part p it "
                                     "{ a3:1s a3:1s a3:1s }",
                                     streams ? "stream(stream)" : "stream"),
                         "");
        const struct sound first = excerpt(sound, 0.3, 0.9);
        const struct sound second = excerpt(sound, 1.3, 1.9);
        assert_near(level_at(second, 440) / level_at(first, 440), !streams, 0.01);
        assert_near(level_at(second, 660) / level_at(first, 440), streams, 0.01);
        assert_near(rms_of(excerpt(sound, 2.3, 2.9)) / rms_of(first), !streams, 0.01);
    }
}

/* As the copies of a unison do. Half a period turns every odd harmonic over. */
Test(comb, an_impulse_can_start_anywhere_in_its_period)
{
    const struct loop_design design = {.periods = 0.5,
                                       .subtracts = true,
                                       .decay = 1e-4,
                                       .limit = 4,
                                       .rate = TEST_RATE,
                                       .frequency = {0.01F, 0.01F}};
    struct loop loops[2];
    for (int i = 0; i < 2; i++) {
        loop_start(&loops[i], &design, 0.01F, test_alloc(loop_floats(&design), sizeof(float)));
        impulse_excite(&loops[i], kernels_fastest(), 0.5, 0.5 * i);
    }
    double energy = 0;
    for (int32_t frame = loops[0].now - 50; frame < loops[0].now; frame++) {
        assert_near(loops[1].line[frame], -loops[0].line[frame], 1e-3);
        energy += loops[0].line[frame] * loops[0].line[frame];
    }
    assert_near(sqrt(energy / 50), 0.5 * M_SQRT2, 0.05);
}

/* Copies in phase would add up to 9 dB more than one. */
Test(comb, the_copies_of_a_unison_start_out_of_phase)
{
    static const char *const drives[] = {"impulse", "[1, 1, 1, 1, 1, 1, 1, 1]; force = 0.1"};
    for (size_t i = 0; i < COUNT_OF(drives); i++) {
        const char *settings = test_format("drive = %s; ring = 300ms", drives[i]);
        assert_near(decibels(rms_of(comb(test_format("%s; unison = 8", settings), 110)) /
                             rms_of(comb(settings, 110))),
                    0, 4);
    }
}

Test(comb, notes_share_no_noise)
{
    static const char *const settings[] = {"drive = noise", "drive = [0.01]; breath = 1"};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const struct sound sound = render_score(
            test_format(
                "instrument it { comb { %s; ring = 20ms } } part p it { a3:1s a3:1s a3:1s }",
                settings[i]),
            "");
        cr_assert_gt(largest_difference(excerpt(sound, 1.25, 1.75), excerpt(sound, 2.25, 2.75)),
                     rms_of(sound));
    }
}

Test(comb, an_inverse_drive_is_as_loud_on_any_key)
{
    float *samples = test_alloc(TEST_RATE, sizeof *samples);
    for (int i = 0; i < TEST_RATE; i++) {
        const double time = (double)i / TEST_RATE;
        for (int n = 1; n <= 4; n++)
            samples[i] +=
                (float)(0.1 / n *
                        sin(2 * M_PI * n * (349.23 * time + 0.2 * sin(2 * M_PI * 5 * time))));
    }
    write_sound("note.wav", samples, TEST_RATE, TEST_RATE);
    for (int step = -24; step <= 24; step += 8) {
        const double seconds = exp2(-step / 12.0);
        const struct sound sound = render_score(
            test_format("instrument it { comb { drive = inverse(\"note.wav\", f4) } }\n"
                        "part p it { set volume 1 !127 %fhz:4.1s }",
                        key_hertz(65 + step)),
            "");
        assert_near(decibels(rms_of(excerpt(sound, 0, seconds)) / TONE_LEVEL /
                             rms_of(read_sound("note.wav"))),
                    0, 0.5);
    }
}

Test(comb, an_inverse_drive_can_measure_its_note)
{
    write_saw("note.wav", 452, 1, TEST_RATE);
    const struct sound sound = excerpt(comb("drive = inverse(\"note.wav\", auto)", 330), 0.2, 0.8);
    assert_near(cents_between(pitch_near(sound, 330), 330), 0, 1);
    assert_near(decibels(level_at(sound, 330) / TONE_LEVEL / SAW_LEVEL), 0, 0.5);

    const struct sound named = render_score("let auto = g4\ninstrument it { comb { drive = "
                                            "inverse(\"note.wav\", auto) } } part p it { e4:4 }",
                                            "");
    const struct sound given = render_score(
        "instrument it { comb { drive = inverse(\"note.wav\", g4) } } part p it { e4:4 }", "");
    cr_assert_eq(largest_difference(named, given), 0);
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
    assert_refused("instrument it { comb { drive = stream(\"a.wav\", a4) } }",
                   "1:32: error: stream takes a file");
    write_sound("silence.wav", test_alloc(TEST_RATE, sizeof(float)), TEST_RATE, TEST_RATE);
    assert_refused("instrument it { comb { drive = inverse(\"silence.wav\", auto) } }",
                   "1:55: error: this recording has no steady pitch");
    assert_refused(
        "instrument it { comb { ring = 1s * velocity; drive = inverse(\"silence.wav\", a4) } }",
        "1:31: error: this must be a fixed number");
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
