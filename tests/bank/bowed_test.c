/* Strings, brass and voices, against what is known of the real ones. */
#include "support/sound.h"

static struct sound play(const char *name, const char *music)
{
    return render_score(test_format("part p %s { %s }", name, music), "-r 22050");
}

static double band_db(struct sound sound, double low, double high)
{
    return 10 * log10(power_between(sound, low, high));
}

static double harmonic_db(struct sound sound, double hertz, double harmonic)
{
    return band_db(sound, (harmonic - 0.2) * hertz, (harmonic + 0.2) * hertz);
}

/* The gap above a harmonic, against the harmonic. */
static double gap_db(struct sound sound, double hertz, double harmonic)
{
    return harmonic_db(sound, hertz, harmonic + 0.5) - harmonic_db(sound, hertz, harmonic);
}

static const char *const sections[] = {"strings", "slow_strings", "brass_section", "choir"};

/* Many independent players sum to a Rayleigh amplitude, whose level has a deviation of 5.6 dB.
 * Neighbouring harmonics are independent too, so their difference has one of 7.9 dB. */
Test(bowed, each_harmonic_of_a_section_swells_by_itself)
{
    const int moments = 60;
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        const struct sound sound = play(sections[i], "a3:7s");
        double sum = 0;
        double squares = 0;
        for (int k = 0; k < moments; k++) {
            const struct sound moment = excerpt(sound, 0.5 + 0.1 * k, 0.54 + 0.1 * k);
            const double step = decibels(level_at(moment, 4 * 220) / level_at(moment, 5 * 220));
            sum += step / moments;
            squares += step * step / moments;
        }
        const double deviation = sqrt(squares - sum * sum);
        cr_expect(fabs(deviation - 7.9) < 3, "%s: %.1f dB", sections[i], deviation);
    }
}

/* Recorded sections have 20 to 45 dB less between their harmonics than on them. */
Test(bowed, a_section_has_noise_between_its_harmonics)
{
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        const double gap = gap_db(excerpt(play(sections[i], "c4:2s"), 0.4, 2), key_hertz(60), 6);
        cr_expect(gap > -45 && gap < -20, "%s: %.1f dB", sections[i], gap);
    }
}

/* It lies well under the air resonance: 280 Hz in a violin, 230 in a viola, 100 in a cello. */
Test(bowed, the_lowest_string_has_a_weak_fundamental)
{
    static const struct {
        const char *name;
        double hertz;
    } strings[] = {{"violin", 196}, {"viola", 131}, {"cello", 65.4}, {"contrabass", 41.2}};
    for (size_t i = 0; i < COUNT_OF(strings); i++) {
        const struct sound sound = play(strings[i].name, test_format("%ghz:1s", strings[i].hertz));
        cr_expect(harmonic_db(sound, strings[i].hertz, 1) < -10, "%s", strings[i].name);
    }
}

Test(bowed, bows_and_lips_are_rough_until_the_note_speaks)
{
    static const char *const names[] = {"violin", "viola", "trumpet", "trombone", "brass_section"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound sound = play(names[i], "e4:1s");
        double rougher = 0;
        for (int n = 3; n < 7; n++)
            rougher += (gap_db(excerpt(sound, 0.01, 0.08), key_hertz(64), n) -
                        gap_db(excerpt(sound, 0.8, 0.87), key_hertz(64), n)) /
                       4;
        cr_expect(rougher > 8, "%s: %.1f dB", names[i], rougher);
    }
}

/* From soft to loud, the upper harmonics of brass gain 10 dB and more on the lower. */
Test(bowed, brass_brightens_in_the_attack_and_in_a_crescendo)
{
    static const char *const names[] = {"trumpet", "trombone", "french_horn", "brass_section"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound sound = play(names[i], "!100 c4:1s ~ set expression 0.3 c4:1s");
        const double loud = band_db(excerpt(sound, 0.3, 1), 3000, 8000);
        cr_expect(loud > band_db(excerpt(sound, 1.2, 2), 3000, 8000) + 10, "%s", names[i]);
        cr_expect(loud > band_db(excerpt(sound, 0, 0.05), 3000, 8000) + 6, "%s", names[i]);
    }
}

Test(bowed, a_slur_has_no_dip)
{
    static const char *const names[] = {"violin", "cello", "trumpet", "trombone", "tenor"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct sound sound = play(names[i], "slur { c4:1s d4:1s }");
        const double dip =
            decibels(rms_of(excerpt(sound, 1, 1.04)) / rms_of(excerpt(sound, 0.5, 1.5)));
        cr_expect(dip > -5, "%s: %.1f dB", names[i], dip);
    }
}

/* A kettle's principal modes are a fifth and an octave above the note, with none an octave below.
 */
Test(bowed, timpani_ring_at_the_fifth_and_the_octave)
{
    const struct sound sound = excerpt(play("timpani", "a2:1.5s"), 0.3, 1.5);
    for (int halves = 2; halves <= 4; halves++)
        cr_expect(band_db(sound, 53 * halves, 57 * halves) > -15, "at %d Hz", 55 * halves);
    assert_under(band_db(sound, 20, 70), -30);
}

Test(bowed, the_orchestra_hit_reaches_three_octaves_down)
{
    const struct sound sound = excerpt(play("orchestra_hit", "a5:1s"), 0, 1);
    for (int hertz = 110; hertz <= 1760; hertz *= 2)
        cr_expect(band_db(sound, 0.96 * hertz, 1.04 * hertz) > -22, "at %d Hz", hertz);
}
