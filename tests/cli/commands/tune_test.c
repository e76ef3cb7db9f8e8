/* neiro tune. */
#include "support/sound.h"

static double pitch_after(const char *options, double near)
{
    succeeds(shell("neiro tune take.wav -o out.wav %s", options));
    return cents_between(pitch_near(excerpt(read_sound("out.wav"), 0.05, 0.3), near), near);
}

Test(tune, reaches_the_pitch_however_it_is_asked_for)
{
    write_saw("take.wav", 431.7, 0.5, 22050);
    assert_near(pitch_after("--to A4", 440), 0, 0.1);
    assert_near(pitch_after("--to nearest", 440), 0, 0.1);
    assert_near(pitch_after("--to f#3-50c", key_hertz(53.5)), 0, 0.1);
    assert_near(pitch_after("--from 400hz --to 500hz", 431.7 * 1.25), 0, 0.01);
    assert_near(pitch_after("--cents -1200", 431.7 / 2), 0, 0.01);
    assert_near(pitch_after("--ratio 1.5", 431.7 * 1.5), 0, 0.01);
    assert_near((double)read_sound("out.wav").frames, 11025 / 1.5, 1);
    assert_under(stray_db(excerpt(read_sound("out.wav"), 0.05, 0.3), 431.7 * 1.5), -90);
}

Test(tune, hears_through_vibrato_a_decay_and_a_missing_fundamental)
{
    float *samples = test_alloc(TEST_RATE, 2 * sizeof *samples);
    for (int i = 0; i < 2 * TEST_RATE; i++) {
        const double t = (double)i / TEST_RATE;
        const double phase = 2 * M_PI * 150 * t + 0.4 * sin(2 * M_PI * 5.5 * t);
        samples[i] = (float)(exp(-t) * (sin(2 * phase) + sin(3 * phase) + sin(4 * phase)) / 4);
    }
    write_sound("take.wav", samples, (size_t)2 * TEST_RATE, TEST_RATE);
    const struct run run = shell("neiro tune take.wav -o out.wav --to 150hz --quality linear -v");
    assert_near(cents_between(strtod(run.err + sizeof "neiro: the recording is at", NULL), 150), 0,
                1);
}

Test(tune, and_analyze_hear_sides_in_opposite_phase)
{
    write_saw("saw.wav", 431.7, 0.5, 22050);
    succeeds(shell("sox saw.wav take.wav remix 1 1v-1 && neiro tune take.wav -o out.wav --to a4"));
    const struct sound sound = excerpt(read_sound("out.wav"), 0.05, 0.3);
    assert_near(cents_between(pitch_near(side_of(sound, sound.left), 440), 440), 0, 0.1);
    const char *row = succeeds(shell("neiro analyze take.wav | grep ^pitch")).text;
    assert_near(cents_between(strtod(row + sizeof "pitch", NULL), 431.7), 0, 0.1);
}

Test(tune, linear_quality_is_the_formula)
{
    write_sound("take.wav", (const float[]){0, 0.5F, -0.5F, 0.25F, 1}, 5, 8000);
    succeeds(shell("neiro tune - --ratio 0.8 --quality linear <take.wav >out.wav"));
    const struct sound sound = read_sound("out.wav");
    static const double wanted[] = {0, 0.4, -0.1, -0.2, 0.4, 1};
    cr_assert_eq(sound.frames, COUNT_OF(wanted));
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_near(sound.mono[i], wanted[i], 1e-7);
}

Test(tune, keeps_the_rate_the_channels_and_the_encoding)
{
    static const char *const kinds[] = {"-b 24 -c 3 take.wav", "-b 8 take.wav", "-e u-law take.au",
                                        "-b 24 -c 2 take.flac"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        succeeds(shell(
            "rm -f take.* && sox -n -r 32000 %s synth 0.1 sine 300 gain -6 && take=$(echo take.*)\n"
            "neiro tune $take -o out.${take#*.} --cents 10 || exit\n"
            "for f in -t -r -c -b -e; do test \"$(soxi $f $take)\" = \"$(soxi $f out.${take#*.})\" "
            "|| exit; done",
            kinds[i]));
}

Test(tune, says_what_is_wrong_and_keeps_the_original)
{
    succeeds(shell("sox -R -n hiss.wav synth 0.5 whitenoise gain -6 && cp hiss.wav kept.wav"));
    fails_with(shell("neiro tune hiss.wav -o out.wav --to a4"), "no steady pitch");
    fails_with(shell("neiro tune hiss.wav -o ./hiss.wav --cents 5"), "would replace");
    fails_with(shell("neiro tune hiss.wav -o out.wav --cents 5 --ratio 2"), "one of");
    fails_with(shell("neiro tune hiss.wav -o out.wav --to h4"), "not 'h4'");
    fails_with(shell("neiro tune . -o out.wav --to a4"), "directory");
    succeeds(shell("cmp hiss.wav kept.wav && test ! -e out.wav"));
}
