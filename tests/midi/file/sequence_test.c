/* The order of messages, and the frames on which they fall. */
#include "support/midi.h"

Test(sequence, order_is_tick_then_track_then_position)
{
    const struct stage *stage = midi_play_file(MIDI_HEADER(1, 4) MIDI_TRACK("+2 90 06 64 +0 05 64")
                                                   MIDI_TRACK("") MIDI_TRACK("+1 90 03 64 +1 04 64")
                                                       MIDI_TRACK("+0 90 09 64 +1 02 64 +1 01 64"));
    assert_notes(stage, VIEW_KEYS, "9 3 2 6 5 4 1");
}

Test(sequence, tempo_counts_in_any_track)
{
    const struct stage *stage = midi_play_file(MIDI_HEADER(1, 2) MIDI_TRACK(
        "+0 90 3C 64 +1000 3C 00 +0 43 64 +500 43 00") MIDI_TRACK("+500 FF 51 <0F 42 40>"));
    assert_notes(stage, VIEW_TIMES, "60@0+1500 67@1500+1000");
}

Test(sequence, format_2_plays_its_tracks_in_turn)
{
    const struct stage *stage = midi_play_file(MIDI_HEADER(2, 2) MIDI_TRACK(
        "+0 90 3C 64 +300 3C 00 +200 FF 06 <>") MIDI_TRACK("+100 90 43 64 +400 43 00"));
    assert_notes(stage, VIEW_TIMES, "60@0+300 67@600+400");
}

Test(sequence, smpte_time_ignores_the_tempo)
{
    static const struct {
        int code;
        double frames_a_second;
    } rates[] = {{24, 24}, {25, 25}, {29, 30000.0 / 1001}, {30, 30}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        const struct stage *stage =
            midi_try(test_format("'MThd' { 00 00 00 01 %02X 50 }" MIDI_TRACK(
                                     "+0 FF 51 <0F 42 40> +1000001 90 3C 64"),
                                 256 - rates[i].code),
                     44100);
        assert_near((double)stage_note(stage, 0)->frame,
                    1000001 * 44100.0 / 80 / rates[i].frames_a_second, 0.5);
    }
}

Test(sequence, time_never_drifts)
{
    /* 845070 microseconds to 48 ticks, restated before each note. */
    const char *events = "+0 FF 51 <0C E5 0E>";
    for (int i = 0; i < 300; i++)
        events = test_format("%s +3001 FF 51 <0C E5 0E> +0 99 23 64", events);
    const struct stage *stage =
        midi_try(test_format("'MThd' { 00 00 00 01 00 30 }" MIDI_TRACK("%s"), events), 44100);
    for (size_t i = 0; i < 300; i++)
        assert_near((double)stage_note(stage, i)->frame,
                    3001.0 * (double)(i + 1) * 0.84507 / 48 * 44100, 0.5);
}

Test(sequence, silence_is_kept_at_both_ends)
{
    const struct stage *stage = midi_play("+70000 90 3C 64 +500 3C 00 +60000 FF 06 <>");
    assert_notes(stage, VIEW_TIMES, "60@70000+500");
    cr_assert_eq(stage->timeline.end, 130500);

    stage = midi_play_file(midi_of("+0 90 3C 64 +500 3C 00 +60001 FF 06 <>"));
    assert_contains(stage->said, "over a minute after the last note");
    cr_assert_eq(stage->timeline.end, 60501);
    assert_notes(midi_play("+0 90 3C 64 +90000 FF 06 <>"), VIEW_TIMES, "60@0+90000");
}

Test(sequence, each_port_has_its_own_channels)
{
    const struct stage *stage =
        midi_play_file(MIDI_HEADER(1, 3) MIDI_TRACK("+0 C0 05 +0 E0 00 60 +0 90 3C 64 +9 FF 06 <>")
                           MIDI_TRACK("+0 FF 21 <01> +0 90 3C 64 +0 99 23 64 +5 80 3C 00")
                               MIDI_TRACK("+0 FF 21 <FF> +0 9F 3C 64 +0 FF 21 <00> +0 91 3C 64"));
    assert_notes(stage, VIEW_PARTS, "1 17 26 48 2");
    assert_notes(stage, VIEW_INSTRUMENTS, "5 0 kit0 0 0");
    assert_notes(stage, VIEW_TIMES, "60@0+9 60@0+5 35@0+9 60@0+9 60@0+9");
    assert_near(stage_control(stage, 0, CONTROL_BEND, 0), 1, 0);
    assert_near(stage_control(stage, 1, CONTROL_BEND, 0), 0, 0);
}

Test(sequence, the_first_port_with_notes_has_parts_1_to_16_and_hears_the_conductor)
{
    const struct stage *stage = midi_play_file(MIDI_HEADER(1, 2) MIDI_TRACK(
        "+0 F0 <7F 7F 04 04 00 42 F7>") MIDI_TRACK("+0 FF 21 <03> +0 B0 07 10 +0 92 3C 64"));
    cr_assert_eq(stage->timeline.parts.count, 1);
    assert_notes(stage, VIEW_PARTS, "3");
    assert_near(stage_control(stage, 0, CONTROL_TUNING, 0), 2, 0);
}

Test(sequence, tempos_and_time_signatures_are_noted)
{
    const struct beat_map *beats =
        &midi_play("+0 FF 58 <06 03 24 08> +0 FF 51 <03 D0 90> +1000 FF 51 <00 00 01> "
                   "+0 FF 51 <0F 42 40> +500 FF 58 <02 01 18 08> +0 90 3C 64")
             ->timeline.beats;
    cr_assert(beats->span_count == 2 && beats->signature_count == 2);
    cr_assert_eq(beats->spans[0].tempo, 240);
    cr_assert(beats->spans[1].quarter == 2 && beats->spans[1].seconds == 0.5 &&
              beats->spans[1].tempo == 60);
    cr_assert(beats->signatures[0].beats == 6 && beats->signatures[0].unit == 8);
    cr_assert(beats->signatures[1].quarter == 3 && beats->signatures[1].unit == 2);
}
