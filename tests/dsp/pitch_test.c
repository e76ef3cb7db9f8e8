/* Measuring the pitch of a note. */
#include "dsp/pitch.h"

#include "support/sound.h"

enum {
    RATE = 16000
};

struct vibrato {
    double seconds;
    double per_second;
    double cents;
};

typedef double bend(double seconds, struct vibrato vibrato);

static double swing(double seconds, struct vibrato vibrato)
{
    return vibrato.cents * sin(2 * M_PI * vibrato.per_second * seconds + 1);
}

static double leap(double seconds, struct vibrato vibrato)
{
    return copysign(vibrato.cents, swing(seconds, vibrato));
}

static double glide(double seconds, struct vibrato vibrato)
{
    return vibrato.cents * (2 * seconds / vibrato.seconds - 1);
}

static double late_step(double seconds, struct vibrato vibrato)
{
    return seconds > 0.75 * vibrato.seconds ? vibrato.cents : 0;
}

/* What is measured of a tone that is bent about e4, in cents from it. */
static double measure(bend *cents, struct vibrato vibrato)
{
    const size_t frames = (size_t)(vibrato.seconds * RATE);
    float *samples = test_alloc(frames, sizeof *samples);
    double phase = 0;
    for (size_t i = 0; i < frames; i++) {
        phase += 2 * M_PI * key_hertz(64 + cents((double)i / RATE, vibrato) / 100) / RATE;
        for (int n = 1; n <= 5; n++)
            samples[i] += (float)(0.2 * sin(n * phase) / n);
    }
    double key = 0;
    cr_assert(pitch_measure(kernels_fastest(), samples, (int64_t)frames, RATE, &key));
    return 100 * (key - 64);
}

Test(pitch, finds_the_centre_of_a_vibrato_at_any_length_and_rate)
{
    static const struct vibrato vibratos[] = {
        {12.1, 5, 50}, {12.16, 5, 100}, {6.1, 10, 50}, {60.1, 5, 100}, {0.7, 6, 100},
        {1.1, 5, 100}, {2, 7, 200},     {2, 12, 100},  {8, 0.5, 100},
    };
    for (size_t i = 0; i < COUNT_OF(vibratos); i++)
        assert_near(measure(swing, vibratos[i]), 0, 1);
}

Test(pitch, two_notes_in_turn_and_a_glide_have_none)
{
    cr_assert(isnan(measure(leap, (struct vibrato){2, 2, 100})));
    cr_assert(isnan(measure(glide, (struct vibrato){2, 0, 200})));
    cr_assert(isnan(measure(glide, (struct vibrato){0.3, 0, 200})));
}

Test(pitch, a_short_second_note_does_not_pull_it)
{
    assert_near(measure(late_step, (struct vibrato){2, 0, 100}), 0, 1);
}
