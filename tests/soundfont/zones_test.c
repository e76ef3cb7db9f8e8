/* Which zones sound, and whose word counts: the specification's sections 7, 9.4 and 9.5. */
#include "support/font.h"

static double cents_of(const struct font *font, int velocity)
{
    return cents_at(play_note(font, 69, velocity, 0.2), 0.1);
}

Test(zones, a_local_generator_replaces_the_global_one_and_the_preset_s_adds)
{
    const struct font font = {
        {{{{coarseTune, 1}, {fineTune, 10}}}, {{{fineTune, 20}, LOOPED}}},
        .presets[0].zones = {{{{coarseTune, 4}, {fineTune, 1}}},
                             {{{coarseTune, 2}, {instrumentID, 0}}}},
    };
    assert_near(cents_of(&font, 127), 100 + 20 + 200 + 1, 0.2);
}

Test(zones, modulators_go_by_the_same_rules)
{
    const int velocity = 2;
    const struct font font = {
        {{.modulators = {{velocity, fineTune, 10}, {velocity, coarseTune, 1}}},
         {{LOOPED}, {{velocity, fineTune, 70}, {velocity, fineTune, 20}}}},
        .presets[0].zones = {{{{pan, 1}}, {{velocity, fineTune, 400}}},
                             {{{instrumentID, 0}}, {{velocity, fineTune, 3}}}},
    };
    assert_near(cents_of(&font, 127), 100 + 20 + 3, 0.2);
}

Test(zones, a_note_must_be_in_the_ranges_of_both_levels)
{
    const struct font font = {
        {{{{keyRange, RANGE(60, 80)}}},
         {{{velRange, RANGE(0, 63)}, {fineTune, 50}, LOOPED}},
         {{{velRange, RANGE(64, 127)}, LOOPED}}},
        .presets[0].zones = {{{{keyRange, RANGE(69, 100)}, {instrumentID, 0}}}},
    };
    assert_near(cents_of(&font, 63), 50, 0.2);
    assert_near(cents_of(&font, 64), 0, 0.2);
    cr_assert_eq(peak_of(play_note(&font, 68, 127, 0.1)), 0);
    cr_assert_gt(peak_of(play_note(&font, 80, 127, 0.1)), 0.1);
    cr_assert_eq(peak_of(play_note(&font, 81, 127, 0.1)), 0);
}

Test(zones, what_is_out_of_place_is_ignored)
{
    const struct font font = {
        {{{{999, 5}, LOOPED, {coarseTune, 1}}}, {{{coarseTune, 2}}}},
        .presets[0].zones = {{{{overridingRootKey, 40}, {sampleModes, 1}, {instrumentID, 0}}}},
    };
    const struct sound sound = play_note(&font, 69, 127, 0.3);
    assert_near(cents_at(sound, 0.2), 0, 0.2);
    assert_near(level_db_at(sound, 0.2), 0, 0.05);
}

Test(zones, a_stereo_pair_stays_in_phase)
{
    struct font font = {{{{{pan, -500}, LOOPED}}, {{{pan, 500}, {sampleModes, 1}, {sampleID, 1}}}},
                        .samples = {font_sine(), font_saw(2)}};
    font.samples[0].type = 4;
    font.samples[1].type = 2;
    struct sound sound = excerpt(play_note(&font, 74, 127, 0.5), 0.2, 0.5);
    float *difference = test_alloc(sound.frames, sizeof *difference);
    for (size_t i = 0; i < sound.frames; i++)
        difference[i] = sound.left[i] - 2 * sound.right[i];
    sound.mono = difference;
    assert_under(level_at(sound, key_hertz(74)), 1e-4);
    assert_near(level_at(sound, 2 * key_hertz(74)), FONT_LEVEL * M_SQRT1_2, 0.001);
}
