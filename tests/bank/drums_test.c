/* The drum kit. */
#include "support/sound.h"

enum {
    FIRST_DRUM = 27,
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
