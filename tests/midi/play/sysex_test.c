/* Master settings and tunings. */
#include "support/midi.h"

static struct stage *scale_after(const char *events)
{
    return midi_play(
        test_format("%s +0 90 3C 64 +0 49 64 +0 91 3C 64 +0 9F 3C 64 +0 99 3C 64", events));
}

static double master_after(const char *message, enum control control)
{
    const struct stage *stage = scale_after(test_format("+0 F0 <%s F7>", message));
    assert_near(stage_control(stage, 3, control, 0), stage_control(stage, 0, control, 0), 0);
    assert_near(stage_control(stage, 4, CONTROL_TUNING, 0), 0, 0);
    return stage_control(stage, 0, control, 0);
}

Test(sysex, master_volume_is_a_square_law)
{
    assert_near(master_after("7F 7F 04 01 00 40", CONTROL_MASTER), 0.25, 1e-4);
    assert_near(master_after("41 10 42 12 40 00 04 20 1C", CONTROL_MASTER), 32.0 * 32 / 127 / 127,
                1e-7);
    assert_near(master_after("43 10 4C 00 00 04 00", CONTROL_MASTER), 0, 0);
}

Test(sysex, master_tuning_moves_every_part_but_the_drums)
{
    assert_near(master_after("7F 7F 04 03 00 20", CONTROL_TUNING), -0.5, 0);
    assert_near(master_after("7F 7F 04 04 00 4C", CONTROL_TUNING), 12, 0);
    assert_near(master_after("41 10 42 12 40 00 00 00 04 04 0F 29", CONTROL_TUNING), 0.079, 1e-7);
    assert_near(master_after("41 10 42 12 40 00 05 3E 7D", CONTROL_TUNING), -2, 0);
    assert_near(master_after("43 10 4C 00 00 00 00 03 00 00", CONTROL_TUNING), -0.256, 1e-7);
    assert_near(master_after("43 10 4C 00 00 06 43", CONTROL_TUNING), 3, 0);
}

Test(sysex, tunings_add_up)
{
    const struct stage *stage =
        scale_after("+0 F0 <7F 7F 04 03 00 60 F7> +0 F0 <7F 7F 04 04 00 41 F7> "
                    "+0 F0 <41 10 42 12 40 11 16 44 55 F7> +0 F0 <43 10 4C 08 01 08 30 F7> +0 B0 "
                    "65 00 +0 64 02 +0 06 42");
    assert_near(stage_control(stage, 0, CONTROL_TUNING, 0), 7.5, 0);
    assert_near(stage_control(stage, 2, CONTROL_TUNING, 0), -14.5, 0);
}

#define TEN_FLAT "40 40 40 40 40 40 40 40 40 40 "

Test(sysex, a_scale_tunes_the_pitch_classes_of_the_channels_named)
{
    assert_notes(scale_after("+0 F0 <7E 7F 08 08 02 04 01 7F 00 " TEN_FLAT "F7>"), VIEW_KEYS,
                 "60.63 72.36 60 60.63 60");
    assert_notes(scale_after("+0 F0 <7F 7F 08 09 00 00 03 60 00 00 00 " TEN_FLAT TEN_FLAT "F7>"),
                 VIEW_KEYS, "60.5 72 60.5 60 60");
    assert_notes(scale_after("+0 F0 <41 10 42 12 40 11 40 4A 36 " TEN_FLAT "6F F7>"), VIEW_KEYS,
                 "60.1 72.9 60 60 60");
    assert_notes(scale_after("+0 F0 <43 10 4C 08 0F 41 54 F7>"), VIEW_KEYS, "60 73 60 60.2 60");
}

Test(sysex, single_keys_are_tuned_in_their_program)
{
    const struct stage *stage =
        scale_after("+0 F0 <7F 7F 08 02 00 02 3C 45 40 00 49 7F 7F 7F F7> "
                    "+0 F0 <7E 7F 08 07 00 05 01 3C 3B 20 00 F7> +0 B1 65 00 +0 64 03 +0 06 05");
    assert_notes(stage, VIEW_KEYS, "69.5 73 59.25 69.5 60");
    cr_assert_eq(stage_note(stage, 0)->played_key, 60);
}

Test(sysex, a_bulk_dump_tunes_every_key)
{
    const char *quarter_tones = "'sixteen letters.'";
    for (int key = 0; key < 128; key++)
        quarter_tones = test_format("%s %02X %02X 00", quarter_tones, 30 + key / 2, key % 2 * 64);
    assert_notes(scale_after(test_format("+0 F0 <7E 7F 08 01 00 %s 00 F7>", quarter_tones)),
                 VIEW_KEYS, "60 66.5 60 60 60");
    assert_notes(scale_after(test_format("+0 F0 <7E 7F 08 04 00 00 %s 00 F7>", quarter_tones)),
                 VIEW_KEYS, "60 66.5 60 60 60");
}

Test(sysex, only_real_time_tuning_moves_a_held_note)
{
    static const char *const messages[] = {"08 07 00 00 01 3C 3C 40 00",
                                           "08 08 00 00 01 72 40 " TEN_FLAT};
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        for (int real_time = 0; real_time < 2; real_time++) {
            const struct stage *stage = midi_play(
                test_format("+0 90 30 64 +0 3C 64 +5 30 00 +5 F0 <%02X 7F %s F7> +10 90 3C 64",
                            0x7E + real_time, messages[i]));
            assert_notes(stage, VIEW_KEYS, "48 60 60.5");
            assert_near(stage_control(stage, 0, CONTROL_GLIDE, 10), 0, 0);
            assert_near(stage_control(stage, 1, CONTROL_GLIDE, 9), 0, 0);
            assert_near(stage_control(stage, 1, CONTROL_GLIDE, 10), 0.5 * real_time, 0);
        }
    }
}

Test(sysex, a_message_may_be_split_or_escaped_or_unterminated)
{
    static const char *const forms[] = {"+0 F0 <7F 7F> +0 F7 <04 04> +0 F7 <00 42 F7>",
                                        "+0 F7 <F0 7F 7F 04 04 00 42 F7>",
                                        "+0 F0 <7F 7F 04 04 00 42>"};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_near(stage_control(scale_after(forms[i]), 0, CONTROL_TUNING, 0), 2, 0);
}

Test(sysex, an_incomplete_or_foreign_message_does_nothing)
{
    static const char *const messages[] = {"",
                                           "7F 7F 04 01 00",
                                           "7E 7F 04 01 00 00",
                                           "7F 7F 08 02 00 02 3C 45 40 00",
                                           "7F 7F 08 08 03 7F 7F 00 00",
                                           "7E 7F 08 01 00 00",
                                           "41 10 42 12",
                                           "41 10 42 12 40 00 04 00",
                                           "41 10 45 12 40 00 04 00 00",
                                           "41 10 42 11 40 00 04 00 00",
                                           "43 10 4C 00 00 04",
                                           "43 30 4C 00 00 04 00",
                                           "43 10 4C 08 10 07 01"};
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        const struct stage *stage = scale_after(test_format("+0 F0 <%s F7>", messages[i]));
        cr_assert_eq(stage->timeline.changes.count, 0, "%s", messages[i]);
        assert_notes(stage, VIEW_KEYS, "60 73 60 60 60");
    }
}
