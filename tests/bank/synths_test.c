/* The synthesizer programs, against what oscillators and a two-pole filter must do. */
#include <criterion/criterion.h>

#include "support/sound.h"

static struct sound play(const char *name, const char *music)
{
    return render_score(test_format("part p %s { %s }", name, music), "");
}

/* The gain of the filter. A saw by phase distortion is half a cosine, whose harmonic n has
 * 3n / (4n^2 - 1) of the fundamental. */
static double gain_db(struct sound sound, double key, int harmonic)
{
    const double hertz = key_hertz(key);
    const double unfiltered = 3.0 * harmonic / (4 * harmonic * harmonic - 1);
    return decibels(level_at(sound, harmonic * hertz) / level_at(sound, hertz) / unfiltered);
}

static double share_above_db(struct sound sound, double from, double to, double hertz)
{
    return 10 * log10(power_between(excerpt(sound, from, to), hertz, 20000));
}

/* Without resonance a low-pass filter lifts nothing. Beyond its peak it falls 12 dB an octave. */
Test(synths, a_bass_is_a_saw_through_a_resonant_filter)
{
    static const char *const names[] = {"synth_bass", "rubber_bass", "acid_bass"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound held = excerpt(play(names[i], "!100 c2:1.5s"), 1, 1.5);
        double peak = 0;
        for (int harmonic = 2; harmonic < 10; harmonic++)
            peak = fmax(peak, gain_db(held, 36, harmonic));
        cr_expect(peak > 4, "%s peaks by %.1f dB", names[i], peak);
        assert_near(gain_db(held, 36, 15) - gain_db(held, 36, 30), 13, 2.5);
    }
}

Test(synths, the_filter_of_a_bass_closes)
{
    const struct sound bass = play("synth_bass", "!100 c2:1s");
    cr_assert_gt(share_above_db(bass, 0, 0.08, 1500), share_above_db(bass, 0.6, 1, 1500) + 20);
}

Test(synths, brass_opens_after_the_start_and_then_settles)
{
    const struct sound brass = play("synth_brass", "!100 c4:1.5s");
    const double blare = share_above_db(brass, 0.03, 0.15, 4000);
    cr_assert_gt(blare, share_above_db(brass, 0, 0.025, 4000) + 6);
    cr_assert_gt(blare, share_above_db(brass, 0.7, 1.5, 4000) + 6);
}

Test(synths, a_square_has_odd_harmonics_and_a_saw_has_all)
{
    const struct sound square = excerpt(play("square_lead", "!100 a3:2s"), 0.3, 2);
    const struct sound saw = excerpt(play("saw_lead", "!100 a3:2s"), 0.3, 2);
    assert_under(power_between(square, 400, 480), 1e-6);
    assert_near(10 * log10(power_between(square, 620, 700) / power_between(square, 1060, 1140)),
                decibels(5.0 / 3), 2);
    assert_near(10 * log10(power_between(saw, 400, 480) / power_between(saw, 840, 920)),
                decibels(2), 2);
}

/* Two equal oscillators would cancel once in each beat. */
Test(synths, detuned_oscillators_beat_and_leave_no_hole)
{
    static const char *const names[] = {"square_lead", "saw_lead", "synth_strings", "warm_pad"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound sound = play(names[i], "!100 a3:4s");
        double least = 1;
        double most = 0;
        for (int tenth = 8; tenth < 40; tenth++) {
            const double level = rms_of(excerpt(sound, tenth / 10.0, (tenth + 1) / 10.0));
            least = fmin(least, level);
            most = fmax(most, level);
        }
        const double swing = decibels(most / least);
        cr_expect(swing > 2 && swing < 15, "%s swings by %.1f dB", names[i], swing);
    }
}

Test(synths, the_sweep_goes_on_while_the_note_is_held)
{
    const struct sound pad = play("sweep_pad", "c4:5.5s");
    const double closed = share_above_db(pad, 2.2, 2.8, 2000);
    cr_assert_gt(share_above_db(pad, 0.1, 0.7, 2000), closed + 20);
    cr_assert_gt(share_above_db(pad, 4.7, 5.3, 2000), closed + 20);
}
