/* The FM engine, against Bessel functions and against its formula summed directly. */
#include "support/sound.h"

static struct sound steady(const char *settings, double hertz)
{
    return excerpt(render_tone(test_format("fm { %s }", settings), hertz), 0.5, 1.5);
}

/* The amplitude at `ratio` times the note, with negative frequencies folded back. */
static double bessel_sum(double carrier, double modulator, double index, double ratio)
{
    double sum = 0;
    for (int n = -60; n <= 60; n++) {
        const double at = carrier + n * modulator;
        if (fabs(fabs(at) - ratio) < 1e-9)
            sum += (at < 0 ? -1 : 1) * jn(n, index);
    }
    return fabs(sum);
}

Test(fm, sidebands_are_bessel_values)
{
    static const double cases[][3] = {{1, 1, 2}, {1, 2, 3}, {5, 1, 1.5}, {1, 1.4, 4}, {3, 0.5, 12}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double *c = cases[i];
        const struct sound sound =
            steady(test_format("carrier = %g; modulator = %g; index = %g", c[0], c[1], c[2]), 220);
        for (int n = -15; n <= 15; n++) {
            const double ratio = fabs(c[0] + n * c[1]);
            if (ratio > 0)
                assert_near(level_at(sound, 220 * ratio) / TONE_LEVEL,
                            bessel_sum(c[0], c[1], c[2], ratio), 1e-4);
        }
    }
}

Test(fm, the_index_follows_its_envelope)
{
    const struct sound sound = render_tone("fm { index = env(0ms 3, 500ms 3, 200ms 0.5) }", 220);
    for (int n = 1; n < 8; n++) {
        assert_near(level_at(excerpt(sound, 0.1, 0.45), 220 * n) / TONE_LEVEL,
                    bessel_sum(1, 1, 3, n), 1e-4);
        assert_near(level_at(excerpt(sound, 1, 1.9), 220 * n) / TONE_LEVEL,
                    bessel_sum(1, 1, 0.5, n), 1e-4);
    }
}

typedef double wave(double phase);

static double triangle(double phase)
{
    return asin(sin(phase)) * 2 / M_PI;
}

static double square(double phase)
{
    return sin(phase) > 0 ? 1 : -1;
}

static double two_harmonics(double phase)
{
    return sin(phase) + 0.5 * sin(3 * phase);
}

/* The sine coefficient of harmonic n of w(3 phase + 1.5 m(2 phase)), by the midpoint rule. */
static double harmonic_of(wave *w, wave *m, int n)
{
    enum {
        POINTS = 8192
    };
    double sum = 0;
    for (int i = 0; i < POINTS; i++) {
        const double phase = 2 * M_PI * (i + 0.5) / POINTS;
        sum += w(3 * phase + 1.5 * m(2 * phase)) * sin(n * phase);
    }
    return 2 * sum / POINTS;
}

static const struct {
    const char *settings;
    wave *w;
    wave *m;
    double stray_db;
} waves[] = {
    {"shape = sine", sin, sin, -80},
    {"shape = triangle", sin, triangle, -60},
    {"shape = square", sin, square, -60},
    {"shape = [1, 0, 0.5]", sin, two_harmonics, -80},
    {"harmonics = [1, 0, 0.5]", two_harmonics, sin, -80},
    {"harmonics = [1, 0, 0.5]; shape = triangle", two_harmonics, triangle, -60},
    {"harmonics = [1, 0, 0.5]; shape = square", two_harmonics, square, -60},
};

Test(fm, other_waves_follow_the_formula_in_phase_with_other_layers)
{
    for (size_t i = 0; i < COUNT_OF(waves); i++) {
        const char *layers = test_format("fm { carrier = 3; modulator = 2; index = 1.5; %s }\n"
                                         "additive { harmonics = [1, 0, 1, 0, 1] }",
                                         waves[i].settings);
        const struct sound sound = excerpt(render_tone(layers, 220), 0.5, 1);
        for (int n = 1; n < 40; n += 2)
            assert_near(level_at(sound, 220 * n) / TONE_LEVEL,
                        fabs(harmonic_of(waves[i].w, waves[i].m, n) + (n <= 5)), 2e-3);
    }
}

Test(fm, no_wave_aliases_at_any_key)
{
    for (size_t i = 0; i < COUNT_OF(waves); i++) {
        for (int key = 48; key <= 108; key += 15) {
            const char *settings = test_format("modulator = 2; index = 9; %s", waves[i].settings);
            const double stray = stray_db(steady(settings, key_hertz(key)), key_hertz(key));
            cr_assert_lt(stray, waves[i].stray_db, "%s at key %d: %.1f dB", settings, key, stray);
        }
    }
}

Test(fm, is_the_same_on_every_kernel_set)
{
    for (size_t i = 0; i < COUNT_OF(waves); i += 2)
        assert_deterministic(test_format("instrument it { fm { modulator = 1.41; %s\n"
                                         "  index = env(7ms 9, 90ms 1); pitch = 5 * lfo(7hz) } }\n"
                                         "part p it { c2:16 [c5 c7] }",
                                         waves[i].settings),
                             "");
}
