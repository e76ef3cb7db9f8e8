/* The drums' names, and the kits against the key maps of General MIDI 2, GS and XG. */
#include <string.h>

#include "score/syntax/drums.h"
#include "support/midi.h"
#include "support/sound.h"

#define XG_ON " +0 F0 <43 10 4C 00 00 7E 00 F7> "
#define XG_EFFECT_KIT(program) XG_ON " +0 B9 00 7E +0 C9 " program

/* The events of a MIDI file, as `neiro compile` lists them. */
static const char *compiled(const char *events, const char *options)
{
    const struct bytes bytes = midi_bytes(midi_of(events));
    write_bytes("song.mid", bytes.text, bytes.size);
    return succeeds(shell("neiro compile --strict song.mid %s", options)).text;
}

static void assert_plays(const char *setup, int key, const char *options, const char *kit,
                         int wanted_key)
{
    const char *events =
        compiled(test_format("%s +0 99 %02X 64 +9 %02X 00", setup, key, key), options);
    assert_contains(events, test_format("\tnote\t%d\t100\t0\t%s\n", wanted_key, kit));
}

static void assert_kit(int number, const char *options, const char *kit)
{
    assert_plays(test_format("+0 C9 %02X", number - 1), 40, options, kit, 40);
}

Test(kits, a_program_change_chooses_the_kit)
{
    static const struct {
        int number;
        const char *name;
    } kits[] = {{1, "drums"},
                {2, "drums"},
                {9, "room_drums"},
                {17, "power_drums"},
                {25, "electronic_drums"},
                {26, "analog_drums"},
                {27, "analog_drums"},
                {33, "jazz_drums"},
                {41, "brush_drums"},
                {49, "orchestra_drums"},
                {50, "drums"},
                {57, "effect_drums"},
                {128, "drums"}};
    for (size_t i = 0; i < COUNT_OF(kits); i++) {
        assert_kit(kits[i].number, "", kits[i].name);
        assert_kit(kits[i].number, "--edition 1", "drums");
    }
}

Test(kits, a_kit_of_ones_own_replaces_the_built_in_ones_above_it)
{
    write_text("first.score", "instrument pots { noise { } } instrument pans { noise { } }\n"
                              "kit 41 pans kit 1 pots");
    write_text("hidden.score", "instrument drums { noise { } }");
    write_text("room.score", "instrument pots { noise { } } kit 17 pots kit 41 brush_drums");
    assert_kit(17, "-I first.score", "pots");
    assert_kit(57, "-I first.score", "pans");
    assert_kit(17, "-I hidden.score", "drums");
    assert_kit(9, "-I room.score", "room_drums");
    assert_kit(17, "-I room.score", "pots");
    assert_kit(33, "-I room.score", "pots");
    assert_kit(41, "-I room.score", "brush_drums");
}

Test(kits, the_drums_of_xg_move_to_the_keys_of_gs)
{
    assert_plays(XG_ON, 33, "", "drums", 35); /* a kick, and not the metronome */
    assert_plays(XG_ON, 36, "", "drums", 36);
    assert_plays(XG_ON "+0 C9 30", 42, "", "jazz_drums", 42); /* a hi-hat, and not the timpani */
    assert_plays(XG_ON "+0 C9 38", 42, "", "drums", 42);
    assert_plays(XG_EFFECT_KIT("00"), 69, "", "effect_drums", 80); /* thunder */
    assert_plays(XG_EFFECT_KIT("01"), 56, "", "effect_drums", 67); /* the siren */
    assert_plays(XG_EFFECT_KIT("01") " +0 B9 00 7F +0 C9 00", 56, "", "drums", 56);
}

Test(kits, no_drum_moves_in_edition_1_or_on_a_kit_of_ones_own)
{
    write_text("mine.score", "instrument pots { noise { } } kit 1 pots");
    assert_plays(XG_ON, 33, "-I mine.score", "pots", 33);
    assert_plays(XG_ON, 33, "--edition 1", "drums", 33);
    assert_plays(XG_EFFECT_KIT("01"), 56, "--edition 1", "drums", 56);
}

static const char *note_name(int key)
{
    static const char *const letters[] = {"c",  "c#", "d",  "d#", "e",  "f",
                                          "f#", "g",  "g#", "a",  "a#", "b"};
    return test_format("%s%d", letters[key % 12], key / 12 - 1);
}

/* The kit's own source says which instrument is on each key. */
Test(kits, every_drum_has_one_name_as_a_note_and_as_an_instrument)
{
    const char *source = succeeds(shell("neiro list drums")).text;
    int drums = 0;
    for (const char *use = strstr(source, "  use "); use; use = strstr(use + 1, "  use ")) {
        const char *name = test_format("%.*s", (int)strcspn(use + 6, " "), use + 6);
        cr_assert(drums_find(name), "%s has no note", name);
        assert_contains(source, test_format("use %s { keys = %d", name, drums_find(name)));
        drums++;
    }
    cr_assert_eq(drums, 87 - 13 + 1);
}

Test(kits, a_drums_other_names_are_notes_and_instruments_too)
{
    static const char *const names[][2] = {
        {"rim", "side_stick"},         {"snare2", "electric_snare"},
        {"closed_hihat", "hihat"},     {"triangle", "open_triangle"},
        {"mute_conga", "muted_conga"}, {"mute_triangle", "muted_triangle"},
        {"mute_cuica", "muted_cuica"}, {"mute_surdo", "muted_surdo"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cr_expect_eq(drums_find(names[i][0]), drums_find(names[i][1]), "%s", names[i][0]);
        assert_contains(succeeds(shell("neiro list %s", names[i][0])).text,
                        test_format("{ use %s }", names[i][1]));
    }
}

Test(kits, a_users_own_name_wins_over_a_drums)
{
    const struct sound sound = render_score(
        "let shaker = 12 instrument low_tom { additive { pitch = shaker } } phrase zap { a3:1s }\n"
        "part sticks low_tom { play zap }",
        "--strict");
    assert_near(pitch_near(sound, 440), 440, 0.1);
}

Test(kits, the_drums_that_a_kit_changes_sound_and_die_away)
{
    static const struct {
        const char *name;
        int first;
        int last;
    } kits[] = {{"room_drums", 36, 38},   {"power_drums", 36, 41}, {"electronic_drums", 35, 43},
                {"analog_drums", 35, 49}, {"brush_drums", 35, 40}, {"orchestra_drums", 27, 41},
                {"effect_drums", 31, 84}};
    for (size_t i = 0; i < COUNT_OF(kits); i++)
        for (int key = kits[i].first; key <= kits[i].last; key++) {
            const struct sound sound = render_score(
                test_format("part p %s { !100 %s:500ms }", kits[i].name, note_name(key)),
                "-r 22050 -j 1");
            const double seconds = (double)sound.frames / sound.rate;
            const double peak = peak_of(sound);
            cr_expect(decibels(peak) > -40 && decibels(peak) < -4, "%s, key %d peaks at %.1f dB",
                      kits[i].name, key, decibels(peak));
            cr_expect(peak_of(excerpt(sound, seconds - 0.01, seconds)) < 0.01 * peak,
                      "%s, key %d is cut off", kits[i].name, key);
        }
}

Test(kits, the_orchestras_timpani_play_the_pitch_of_their_keys)
{
    for (int key = 41; key <= 53; key += 4) {
        const struct sound sound = excerpt(
            render_score(test_format("part p orchestra_drums { %s:1s }", note_name(key)), ""), 0.2,
            0.9);
        const double hertz = key_hertz(key);
        assert_near(cents_between(pitch_near(sound, hertz), hertz), 0, 15);
        cr_expect_gt(power_between(sound, 0.94 * hertz, 1.06 * hertz), 0.05, "key %d", key);
    }
}
