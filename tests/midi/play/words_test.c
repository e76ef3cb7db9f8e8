/* Titles and lyrics. */
#include "support/midi.h"

Test(words, a_lyric_goes_to_the_next_note_or_chord)
{
    assert_notes(midi_play("+0 FF 05 <'la '> +0 90 3C 64 +0 40 64 +10 3E 64 +10 FF 05 <'di'> +0 FF "
                           "05 <0D> +5000 90 3C 64 "
                           "+10 FF 01 <'no lyric'> +0 90 3C 64"),
                 VIEW_LYRICS, "la la - di -");
}

Test(words, on_one_tick_a_lyric_may_follow_its_note)
{
    assert_notes(
        midi_play("+0 90 30 64 +10 3C 64 +0 FF 05 <'a'> +10 90 3E 64 +0 FF 05 <'o'> +10 90 40 64"),
        VIEW_LYRICS, "- a o -");
    assert_notes(midi_play("+0 FF 05 <'a'> +0 90 3C 64 +0 FF 05 <'o'> +0 90 40 64"), VIEW_LYRICS,
                 "a o");
}

Test(words, a_track_with_notes_keeps_its_lyrics_to_itself)
{
    assert_notes(midi_play_file(MIDI_HEADER(1, 3) MIDI_TRACK("+0 90 3C 64") MIDI_TRACK(
                     "+0 FF 05 <'a'> +0 91 3C 64") MIDI_TRACK("+0 92 3C 64")),
                 VIEW_LYRICS, "- a -");
}

Test(words, karaoke_text_is_for_every_track)
{
    const struct stage *stage = midi_play_file(
        MIDI_HEADER(1, 3)
            MIDI_TRACK("+0 FF 03 <'Soft Karaoke'> +0 FF 01 <'a remark'> +0 90 3C 64 +100 3E 64")
                MIDI_TRACK("+0 FF 01 <'@LENGL'> +0 FF 01 <'@TMary'> +0 FF 01 <'@TTraditional'> +0 "
                           "FF 01 <'\\Ma'> +90 FF 01 <'/ry '>")
                    MIDI_TRACK("+0 91 30 64 +5000 32 64"));
    assert_notes(stage, VIEW_LYRICS, "Ma Ma ry -");
    cr_assert_str_eq(stage->timeline.title, "Mary");
}

Test(words, the_first_track_names_the_piece_in_utf_8_or_windows_1252)
{
    cr_assert_str_eq(
        midi_play("+0 FF 03 <' F' FC 'r Elise' 00> +0 FF 03 <'Piano'>")->timeline.title,
        "F\xC3\xBCr Elise");
    cr_assert_str_eq(midi_play("+0 FF 03 <E9 9F B3>")->timeline.title, "\xE9\x9F\xB3");
    cr_assert_null(
        midi_play_file(MIDI_HEADER(1, 2) MIDI_TRACK("+0 FF 03 <>") MIDI_TRACK("+0 FF 03 <'Piano'>"))
            ->timeline.title);
}
