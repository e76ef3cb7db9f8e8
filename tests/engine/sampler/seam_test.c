/* The seam of a sample's loop. */
#include <sndfile.h>
#include <string.h>

#include "support/sound.h"

enum {
    FRAMES = TEST_RATE / 2
};

/* Harmonics that fall as a saw's do. */
static float *make_wave(double hertz, int harmonics)
{
    float *samples = test_alloc(FRAMES, sizeof *samples);
    for (int i = 0; i < FRAMES; i++)
        for (int n = 1; n <= harmonics; n++)
            samples[i] += (float)(0.3 * sin(2 * M_PI * hertz * n * i / TEST_RATE) / n);
    return samples;
}

static void write_looped(const float *samples, int mode, uint32_t start, uint32_t end)
{
    SF_INFO info = {0, TEST_RATE, 1, SF_FORMAT_WAV | SF_FORMAT_FLOAT};
    SF_INSTRUMENT instrument = {.loop_count = 1, .loops = {{mode, start, end, 0}}};
    SNDFILE *file = sf_open(test_path("note.wav"), SFM_WRITE, &info);
    sf_command(file, SFC_SET_INSTRUMENT, &instrument, sizeof instrument);
    sf_writef_float(file, samples, FRAMES);
    sf_close(file);
}

/* At the recording's own speed. */
static struct sound play(const char *settings)
{
    return render_tone(test_format("sample { file = \"note.wav\"; root = a4; %s }", settings), 440);
}

/* Asserts that a wave of make_wave keeps its fundamental's level, and has no click. */
static void assert_even(struct sound sound, double hertz, int harmonics)
{
    const int period = (int)lround(TEST_RATE / hertz);
    for (int first = TEST_RATE / 5; first < 3 * TEST_RATE / 2; first += 50) {
        double sums[2] = {0};
        for (int i = 0; i < period; i++) {
            sums[0] += sound.mono[first + i] * cos(2 * M_PI * i / period);
            sums[1] += sound.mono[first + i] * sin(2 * M_PI * i / period);
        }
        assert_near(decibels(2 * hypot(sums[0], sums[1]) / period / 0.3 / TONE_LEVEL), 0, 0.3);
    }
    assert_under(power_between(excerpt(sound, 0.1, 1.9), hertz * harmonics + 2000, 22050), 1e-6);
}

Test(seam, keeps_the_level_whatever_the_phase_of_the_ends)
{
    static const double pitches[] = {31, 437};
    for (size_t i = 0; i < COUNT_OF(pitches); i++) {
        write_sound("note.wav", make_wave(pitches[i], 1), FRAMES, TEST_RATE);
        for (int eighths = 1; eighths < 8; eighths++) {
            const double seconds = (round(0.25 * pitches[i]) + eighths / 8.0) / pitches[i];
            assert_even(play(test_format("loop = 0.1s..%.6fs", 0.1 + seconds)), pitches[i], 1);
        }
    }
}

/* The file is 218.5 periods long, and each loop half a period over a whole number. */
Test(seam, needs_no_sound_before_or_after_the_loop)
{
    float *samples = make_wave(437, 8);
    write_sound("note.wav", samples, FRAMES, TEST_RATE);
    assert_even(play("loop = 0s.."), 437, 8);
    memset(samples, 0, 4440 * sizeof *samples);
    write_sound("note.wav", samples, FRAMES, TEST_RATE);
    assert_even(play("loop = 100.686ms.."), 437, 8);
}

Test(seam, of_a_files_own_loop_is_hidden_too)
{
    static const uint32_t loops[][2] = {{4440, 14582}, {0, FRAMES}, {4440, FRAMES + 1}};
    for (int harmonics = 1; harmonics <= 30; harmonics += 29) {
        for (size_t i = 0; i < COUNT_OF(loops); i++) {
            write_looped(make_wave(437, harmonics), SF_LOOP_FORWARD, loops[i][0], loops[i][1]);
            assert_even(play(""), 437, harmonics);
        }
    }
}

/* The loop starts at a crest, where it can turn back smoothly. */
Test(seam, of_a_backward_loop_is_hidden_too)
{
    write_looped(make_wave(441, 1), SF_LOOP_BACKWARD, 4475, 14526);
    assert_even(play(""), 441, 1);
}

/* Whole periods, straight after an attack that is nothing like them. */
Test(seam, that_the_files_maker_joined_is_left_alone)
{
    static const uint32_t loops[][2] = {{2050, 2150}, {2050, 12050}, {2050, FRAMES}};
    float *samples = make_wave(441, 8);
    memcpy(samples, make_wave(700, 2), 2050 * sizeof *samples);
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        write_looped(samples, SF_LOOP_FORWARD, loops[i][0], loops[i][1]);
        assert_under(stray_db(excerpt(play(""), 0.2, 1.9), 441), -90);
    }
}

/* Unrelated stretches would lose 3 dB in the middle of a plain cross-fade. */
Test(seam, in_noise_keeps_the_power_and_the_length)
{
    succeeds(shell("sox -R -n -r 44100 note.wav synth 1 whitenoise gain -12 lowpass 12000"));
    const struct sound sound = play("loop = 100ms..400ms");
    assert_near(decibels(rms_of(excerpt(sound, 0.385, 0.395)) / rms_of(excerpt(sound, 0.1, 0.38))),
                0, 0.75);
    assert_under(largest_difference(excerpt(sound, 0.5, 0.75), excerpt(sound, 1.4, 1.65)), 1e-4);
}
