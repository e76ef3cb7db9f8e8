/* Controllers, registered parameters and banks, against the General MIDI standards. */
#include "support/midi.h"

#define RPN(number) " +0 B0 65 00 +0 64 0" #number " "

/* What a note on the first channel hears after the events. */
static double after(const char *events, enum control control)
{
    return stage_control(midi_play(test_format("%s +0 90 3C 64", events)), 0, control, 0);
}

Test(channel, controls_start_at_the_defaults_of_general_midi)
{
    assert_near(after("", CONTROL_VOLUME), 100.0 / 127, 1e-7);
    assert_near(after("", CONTROL_EXPRESSION), 1, 0);
    assert_near(after("", CONTROL_PAN), 0, 0);
    assert_near(after("", CONTROL_REVERB), 40.0 / 127, 1e-7);
    assert_near(after("", CONTROL_CHORUS), 0, 0);
    assert_near(after(GM_ON, CONTROL_MOD_DEPTH), 0.5, 0);
    cr_assert_eq(midi_play(GM_ON GS_RESET XG_ON "+0 90 3C 64")->timeline.changes.count, 0);
}

Test(channel, every_controller_is_passed_on)
{
    for (int number = 0; number < CONTROL_CC_COUNT; number++)
        if (number != CONTROL_PAN)
            assert_near(after(test_format("+0 B0 %02X 21", number), (enum control)number),
                        33.0 / 127, 1e-7);
    assert_near(after("+0 D0 21", CONTROL_PRESSURE), 33.0 / 127, 1e-7);
    assert_near(after("+0 B0 0A 00", CONTROL_PAN), -1, 0);
    assert_near(after("+0 B0 0A 01", CONTROL_PAN), -1, 0);
    assert_near(after("+0 B0 0A 40", CONTROL_PAN), 0, 0);
    assert_near(after("+0 B0 0A 7F", CONTROL_PAN), 1, 0);
}

Test(channel, the_bend_range_is_in_semitones_and_cents)
{
    assert_near(after("+0 E0 00 00", CONTROL_BEND), -2, 0);
    assert_near(after("+0 E0 7F 7F", CONTROL_BEND), 2 * 8191.0 / 8192, 1e-6);
    assert_near(after(RPN(0) "+0 06 24 +0 E0 00 60", CONTROL_BEND), 18, 0);
    assert_near(after("+0 E0 00 00" RPN(0) "+0 06 00 +0 26 32", CONTROL_BEND), -0.5, 0);
}

Test(channel, registered_parameters_tune_and_set_the_vibrato)
{
    assert_near(after(RPN(1) "+0 06 60", CONTROL_TUNING), 0.5, 0);
    assert_near(after(RPN(1) "+0 06 40 +0 26 40" RPN(2) "+0 06 34", CONTROL_TUNING),
                -12 + 1.0 / 128, 0);
    assert_near(after(RPN(5) "+0 06 02 +0 26 20", CONTROL_MOD_DEPTH), 2.25, 0);
    assert_near(
        stage_control(midi_play("+0 B9 65 00 +0 64 02 +0 06 4C +0 99 23 64"), 0, CONTROL_TUNING, 0),
        0, 0);
}

Test(channel, data_increment_and_decrement_step_a_parameter)
{
    assert_near(after(RPN(0) "+0 61 00 +0 E0 00 00", CONTROL_BEND), -1.99, 1e-6);
    assert_near(after(RPN(0) "+0 06 00 +0 61 00 +0 60 00 +0 E0 00 00", CONTROL_BEND), -0.01, 1e-6);
    assert_near(after(RPN(1) "+0 60 00", CONTROL_TUNING), 1.0 / 8192, 0);
    assert_near(after(RPN(2) "+0 60 7F +0 60 00", CONTROL_TUNING), 2, 0);
}

Test(channel, data_entry_goes_only_to_a_selected_rpn)
{
    static const char *const between[] = {"+0 65 7F +0 64 7F", "+0 63 01 +0 62 08", "+0 62 08",
                                          "+0 79 00",          "+0 65 3D",          "+0 64 06"};
    for (size_t i = 0; i < COUNT_OF(between); i++)
        assert_near(
            after(test_format(RPN(0) "+0 06 0C %s +0 06 40 +0 26 10 +0 E0 00 00", between[i]),
                  CONTROL_BEND),
            -12, 0);
    assert_near(after("+0 B0 06 40 +0 E0 00 00", CONTROL_BEND), -2, 0);
    assert_near(after("+0 B0 63 01" RPN(0) "+0 06 03 +0 E0 00 00", CONTROL_BEND), -3, 0);
}

#define ALL_SET                                                                                  \
    "+0 B0 01 7F +0 07 7F +0 0A 7F +0 0B 00 +0 40 7F +0 41 7F +0 42 7F +0 43 7F +0 4A 7F +0 5B " \
    "7F "                                                                                        \
    "+0 5D 7F +0 D0 7F +0 E0 00 00 +0 C0 05" RPN(2) "+0 06 41"

Test(channel, reset_all_controllers_spares_the_mix_and_the_parameters)
{
    static const int cleared[] = {1, 64, 65, 66, 67, CONTROL_PRESSURE, CONTROL_BEND};
    static const int full[] = {7, 10, 11, 74, 91, 93, CONTROL_TUNING};
    const struct stage *stage = midi_play(ALL_SET "+0 79 00 +0 90 3C 64");
    for (size_t i = 0; i < COUNT_OF(cleared); i++) {
        assert_near(stage_control(stage, 0, (enum control)cleared[i], 0), 0, 0);
        assert_near(stage_control(stage, 0, (enum control)full[i], 0), 1, 0);
    }
    assert_notes(stage, VIEW_INSTRUMENTS, "5");
}

Test(channel, reset_all_controllers_lifts_the_legato_switch)
{
    assert_near(after("+0 B0 44 7F", CONTROL_LEGATO), 1, 0);
    assert_near(after("+0 B0 44 7F +0 79 00", CONTROL_LEGATO), 0, 0);
}

Test(channel, each_system_reset_restores_everything)
{
    static const char *const resets[] = {GM_ON,
                                         GM2_ON,
                                         GS_RESET,
                                         XG_ON,
                                         "+0 F0 <7E 7F 09 02 F7>",
                                         "+0 F0 <41 10 42 12 00 00 7F 00 01 F7>",
                                         "+0 F0 <43 10 4C 00 00 7F 00 F7>"};
    for (size_t i = 0; i < COUNT_OF(resets); i++) {
        const struct stage *stage = midi_play(
            test_format("+0 B0 7E 01" ALL_SET
                        "+0 F0 <7F 7F 04 01 00 10 F7> +0 F0 <41 10 42 12 40 11 40 72 7D F7> "
                        "+0 90 3C 64 +10 FF 06 <> %s +0 90 3C 64 +0 3E 64 +10 FF 06 <>",
                        resets[i]));
        assert_notes(stage, VIEW_TIMES, "60.5@0+10 60@10+10 62@10+10");
        assert_notes(stage, VIEW_INSTRUMENTS, "5 0 0");
        for (int control = 0; control < CONTROL_COUNT; control++)
            assert_near(stage_control(stage, 1, (enum control)control, 10),
                        stage->timeline.defaults[control], 0);
    }
}

/* What channels 1 and 10 play after a bank and program 48. */
static const char *presets(const char *reset, int bank, int fine)
{
    const char *events = reset;
    for (int channel = 0; channel < 10; channel += 9)
        events = test_format("%s +0 B%X 00 %02X +0 20 %02X +0 C%X 30 +0 9%X 3C 64", events, channel,
                             bank, fine, channel, channel);
    return stage_view(midi_play(events), VIEW_INSTRUMENTS);
}

Test(channel, banks_go_by_the_standard_in_force)
{
    cr_assert_str_eq(presets(GM_ON, 8, 1), "48 kit48");
    cr_assert_str_eq(presets(GM_ON, 121, 1), "48 kit48");
    cr_assert_str_eq(presets(GM2_ON, 120, 0), "kit48 kit48");
    cr_assert_str_eq(presets(GM2_ON, 121, 2), "48.2 48.2");
    cr_assert_str_eq(presets(GM2_ON, 0, 0), "48 kit48");
    cr_assert_str_eq(presets(GS_RESET, 8, 2), "48.8 kit48");
    cr_assert_str_eq(presets(GS_RESET, 127, 0), "48.127 kit48");
    cr_assert_str_eq(presets(XG_ON, 0, 40), "48.40 48.40");
    cr_assert_str_eq(presets(XG_ON, 64, 0), "123.1 123.1"); /* the dog */
    cr_assert_str_eq(presets(XG_ON, 126, 0), "kit0 kit0");
    cr_assert_str_eq(presets(XG_ON, 127, 0), "kit48 kit48");
    cr_assert_str_eq(presets("", 8, 0), "48.8 kit48");
    cr_assert_str_eq(presets("", 120, 0), "kit48 kit48");
    cr_assert_str_eq(presets("", 121, 3), "48.3 48.3");
}

Test(channel, a_bank_waits_for_a_program_change)
{
    assert_notes(
        midi_play("+0 B0 00 78 +0 90 3C 64 +0 C0 08 +0 90 3C 64 +0 B0 00 79 +0 C0 08 +0 90 3C 64"),
        VIEW_INSTRUMENTS, "0 kit8 8");
    assert_notes(midi_play(XG_ON "+0 C9 10 +0 99 23 64"), VIEW_INSTRUMENTS, "kit16");
    assert_notes(midi_play("+0 B0 00 78 +0 C0 00 +0 B0 00 00 +0 C0 04 +0 90 3C 64"),
                 VIEW_INSTRUMENTS, "4");
}

Test(channel, gs_and_xg_can_make_any_part_a_drum_part)
{
    assert_notes(
        midi_play(GS_RESET
                  "+0 F0 <41 10 42 12 40 1A 15 02 0F F7> +0 F0 <41 10 42 12 40 10 15 00 1B F7> "
                  "+0 9A 23 64 +0 99 23 64 +0 BA 00 00 +0 CA 10 +0 9A 23 64 +0 C9 10 +0 99 23 64"),
        VIEW_INSTRUMENTS, "kit0 0 kit16 16");
    assert_notes(
        midi_play(XG_ON "+0 F0 <43 10 4C 08 02 07 01 F7> +0 92 23 64 +0 C2 08 +0 92 23 64"),
        VIEW_INSTRUMENTS, "kit0 kit8");
}
