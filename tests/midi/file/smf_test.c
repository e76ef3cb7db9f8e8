/* Files whole and broken: what is played, what is said, and what is refused. */
#include <string.h>

#include "support/midi.h"

#define C_THEN_G "+0 90 3C 64 +500 80 3C 00 +0 90 43 64 +500 80 43 00"
#define C_AND_G "60@0+500 67@500+500"
#define JUST_C "+0 90 3C 64 +500 80 3C 00"
#define JUST_G "+500 90 43 64 +500 80 43 00"

/* The file plays c and g, with one warning or, for "", none. */
static void assert_repaired(const char *spelling, const char *warning)
{
    const struct stage *stage = midi_play_file(spelling);
    cr_assert_str_eq(stage_view(stage, VIEW_TIMES), C_AND_G, "%s gives %s", spelling,
                     stage_view(stage, VIEW_TIMES));
    cr_assert_eq(stage->diag.warnings, *warning != '\0', "%s: %s", spelling, stage->said);
    assert_contains(stage->said, warning);
}

static void assert_unreadable(const char *spelling, const char *error)
{
    const struct stage *stage = midi_try(spelling, STAGE_RATE);
    cr_assert(!stage->ok && stage->diag.errors == 1, "%s: %s", spelling, stage->said);
    assert_contains(stage->said, error);
}

Test(smf, what_the_standard_allows_draws_no_warning)
{
    assert_repaired(midi_of(C_THEN_G), "");
    assert_repaired(midi_of("+0 90 3C 64 +500 3C 00 +0 43 64 80 80 83 74 43 00"), "");
    assert_repaired(midi_of("+0 FF 60 <01 02> +0 FF 01 <'MTrk and MThd'>" C_THEN_G), "");
    assert_repaired(midi_of("+0 FF 51 <07 A1 20 00> +0 F7 <F8> +0 F0 <7D F7>" C_THEN_G), "");
    assert_repaired("'MThd' { 00 00 00 01 01 F4 00 00 }" MIDI_TRACK(C_THEN_G), "");
    assert_repaired(
        MIDI_HEADER(0, 1) "'XFIH' {" MIDI_TRACK(JUST_C) "}" MIDI_TRACK(C_THEN_G) "'XFKM' { 01 }",
        "");
}

Test(smf, rmid_wrappers_are_opened)
{
    assert_repaired(
        "'RIFF' 50 00 00 00 'RMID' 'DISP' 02 00 00 00 01 02 'data' 2C 00 00 00" MIDI_HEADER(0, 1)
            MIDI_TRACK(C_THEN_G) "'LIST' 04 00 00 00 'INFO'",
        "");
}

Test(smf, any_wrong_track_length_is_repaired)
{
    /* The true length is 13. The next track's chunk ends at 35. */
    for (int length = 0; length < 60; length++) {
        const char *warning = length == 13 ? "" : "piece: track 1, byte 18: the track's length";
        assert_repaired(
            test_format(MIDI_HEADER(1, 2) "'MTrk' 00 00 00 %02X" JUST_C MIDI_END MIDI_TRACK(JUST_G),
                        length),
            warning);
    }
    for (int length = 0; length < 30; length++)
        assert_repaired(
            test_format(MIDI_HEADER(0, 1) "'MTrk' 00 00 00 %02X" C_THEN_G MIDI_END, length),
            length == 22 ? "" : "the track's length");
    assert_repaired(MIDI_HEADER(0, 1) "'MTrk' FF FF FF FF" C_THEN_G MIDI_END, "the track's length");
}

Test(smf, a_wrong_header_is_repaired)
{
    assert_repaired(MIDI_HEADER(1, 3) MIDI_TRACK(JUST_C) MIDI_TRACK(JUST_G),
                    "piece: byte 10: the header's count");
    assert_repaired(MIDI_HEADER(1, 1) MIDI_TRACK(JUST_C) MIDI_TRACK(JUST_G), "count of tracks");
    assert_repaired(MIDI_HEADER(0, 2) MIDI_TRACK(JUST_C) MIDI_TRACK(JUST_G), "format 0");
    for (int length = 0; length < 40; length += 4)
        assert_repaired(
            test_format("'MThd' 00 00 00 %02X 00 00 00 01 01 F4" MIDI_TRACK(C_THEN_G), length),
            "the header's length");
}

Test(smf, junk_is_skipped)
{
    assert_repaired("00 'name' 00 'Midi'" MIDI_HEADER(0, 1) MIDI_TRACK(C_THEN_G),
                    "byte 10: the MIDI data starts");
    assert_repaired(MIDI_HEADER(1, 2) MIDI_TRACK(JUST_C) "00 00 00" MIDI_TRACK(JUST_G),
                    "byte 35: these bytes");
    assert_repaired(MIDI_HEADER(0, 1) MIDI_TRACK(C_THEN_G) "1A 1A 1A 1A 1A 1A 1A 1A 1A", "skipped");
    assert_repaired(MIDI_HEADER(0, 1) MIDI_TRACK(C_THEN_G) MIDI_HEADER(0, 1) MIDI_TRACK(JUST_C),
                    "skipped");
    assert_repaired(MIDI_HEADER(0, 1) "'MTrk' {" C_THEN_G MIDI_END "00 00 00 00 00 00 }",
                    "skipped");
    assert_repaired(MIDI_HEADER(0, 1) "'MTrk' {" C_THEN_G MIDI_END "FF FF FF FF FF FF }",
                    "skipped");
}

Test(smf, an_end_of_track_may_be_missing_or_early)
{
    assert_repaired(MIDI_HEADER(0, 1) "'MTrk' {" C_THEN_G "}",
                    "track 1, byte 40: the track has no end");
    assert_repaired(MIDI_HEADER(1, 2) "'MTrk' {" JUST_C "}" MIDI_TRACK(JUST_G), "has no end");
    assert_repaired(midi_of(JUST_C MIDI_END "+0 90 43 64 +500 80 43 00"), "byte 32: events follow");
    assert_repaired(MIDI_HEADER(0, 1) "'MTrk' {" MIDI_END C_THEN_G "}", "events follow");
}

Test(smf, a_file_cut_anywhere_plays_what_is_there_or_is_refused)
{
    const struct bytes whole = midi_bytes(midi_of(C_THEN_G));
    const char *spelling = "'MThd'";
    for (size_t size = 4; size < whole.size; size++) {
        const struct stage *stage = midi_try(spelling, STAGE_RATE);
        const size_t notes = (size_t)(size >= 26) + (size >= 35);
        cr_assert_eq(stage->ok, notes > 0, "%zu bytes: %s", size, stage->said);
        cr_assert_eq(stage->timeline.notes.count, notes);
        cr_assert_eq(stage->diag.errors, notes == 0);
        if (notes > 0)
            assert_contains(stage->said, "cut short");
        spelling = test_format("%s %02X", spelling, (uint8_t)whole.text[size]);
    }
}

Test(smf, running_status_survives_interruptions)
{
    static const char *const interruptions[] = {"FF 01 <'break'>", "F0 <7E 7F 06 01 F7>",
                                                "F7 <FA>"};
    for (size_t i = 0; i < COUNT_OF(interruptions); i++)
        assert_repaired(midi_of(test_format("+0 90 3C 64 +500 3C 00 +0 %s +0 43 64 +500 43 00",
                                            interruptions[i])),
                        "running status");
}

Test(smf, stray_system_messages_are_skipped_with_their_data)
{
    assert_repaired(midi_of("+0 F1 7F +0 F2 7F 7F +0 F3 7F +0 F4 +0 F5 +0 F6 +0 F8 +0 F9 +0 FA "
                            "+0 FB +0 FC +0 FD +0 FE" C_THEN_G),
                    "track 1, byte 23: this system message");
}

Test(smf, high_data_bytes_are_brought_into_range)
{
    const struct stage *stage = midi_play_file(
        midi_of("+0 B0 07 80 +0 C0 85 +0 E0 00 80 +0 90 BC 80 +1 B0 FB 00 +9 D0 FF"));
    cr_assert_eq(stage->diag.warnings, 1);
    assert_notes(stage, VIEW_TIMES, "60@0+1");
    assert_notes(stage, VIEW_INSTRUMENTS, "5");
    cr_assert_eq(stage_note(stage, 0)->velocity, 127);
    assert_near(stage_control(stage, 0, CONTROL_VOLUME, 0), 1, 0);
    assert_near(stage_control(stage, 0, CONTROL_BEND, 0), 2, 0.04);
    assert_near(stage_control(stage, 0, CONTROL_PRESSURE, 10), 1, 0);
}

Test(smf, malformed_events_are_skipped)
{
    assert_repaired(midi_of("+0 FF 59 <80 05> +0 FF 58 <> +0 FF 21 <> +0 FF 99 <00>" C_THEN_G),
                    "meta event is malformed");
    assert_repaired(midi_of("+0 FF 51 <00 00 00> +0 FF 51 <07>" C_THEN_G), "the tempo stays");
    assert_repaired(midi_of("+0 F0 <7F 7F 04 01 00 FF F7>" C_THEN_G), "system-exclusive");
    assert_repaired(midi_of(C_THEN_G "+0 FF 01 7F 'short'"), "cut short");
}

Test(smf, what_has_no_clear_meaning_is_refused)
{
    assert_unreadable(midi_of("+0 3C 64" C_THEN_G), "track 1, byte 23: a data byte");
    assert_unreadable(midi_of(JUST_C " FF FF FF FF 00 " JUST_G),
                      "track 1, byte 31: a time or length");
    assert_unreadable(MIDI_HEADER(3, 1) MIDI_TRACK(C_THEN_G), "format 3");
    assert_unreadable("'MThd' { 00 00 00 01 00 00 }" MIDI_TRACK(C_THEN_G),
                      "no ticks to the quarter");
    assert_unreadable("'MThd' { 00 00 00 01 E7 00 }" MIDI_TRACK(C_THEN_G), "no ticks to the frame");
    assert_unreadable("'MThd' { 00 00 00 01 F0 28 }" MIDI_TRACK(C_THEN_G), "16 frames a second");
    assert_unreadable(MIDI_HEADER(0, 1) "'MTrx' {" C_THEN_G MIDI_END "}", "no tracks");
    assert_unreadable(MIDI_HEADER(1, 2) MIDI_TRACK("+0 FF 51 <07 A1 20>"), "has no notes");
    assert_unreadable(midi_of("+0 FF 01 7F" C_THEN_G), "has no notes");
}

Test(smf, a_sound_file_without_notes_is_silence)
{
    const struct stage *stage = midi_play("+5000 B0 7B 00");
    cr_assert_eq(stage->timeline.end, 5000);
    cr_assert_eq(stage->timeline.notes.count, 0);
}

Test(smf, padding_may_stand_in_place_of_the_end_of_track)
{
    assert_repaired(MIDI_HEADER(1, 1) "'MTrk' { " C_THEN_G " FF FF FF FF FF FF FF FF }",
                    "no end-of-track");
}
