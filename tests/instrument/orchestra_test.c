/* Which instrument answers for a variation. The numbers are those of the standards' tone lists. */
#include <string.h>

#include "support/midi.h"
#include "support/sound.h"

/* Of program 26, the steel guitar. */
static const char *played(const char *reset, int bank, int bank_fine, const char *options)
{
    const struct bytes song = midi_bytes(midi_of(test_format(
        "%s +0 B0 00 %02X +0 20 %02X +0 C0 19 +0 90 3C 50 +100 3C 00", reset, bank, bank_fine)));
    write_bytes("song.mid", song.text, song.size);
    return succeeds(shell("neiro compile song.mid %s", options)).text;
}

static const char *played_with(const char *score, int bank)
{
    write_text("mine.score", score);
    return played("", bank, 0, "-I mine.score");
}

Test(orchestra, each_standard_has_its_own_numbers)
{
    assert_contains(played(GS_RESET, 16, 0, ""), "mandolin");
    assert_contains(played(GM2_ON, 121, 2, ""), "mandolin");
    assert_contains(played(XG_ON, 0, 96, ""), "mandolin");
    assert_contains(played("", 8, 0, ""), "twelve_string");
    assert_contains(played("", 121, 1, ""), "twelve_string");

    assert_contains(played(GS_RESET, 2, 0, ""), "steel_guitar");
    assert_contains(played(GM2_ON, 121, 16, ""), "steel_guitar");
    assert_contains(played(XG_ON, 0, 16, ""), "steel_guitar");
    assert_contains(played(GM_ON, 16, 0, ""), "steel_guitar");
}

Test(orchestra, edition_1_has_no_variations)
{
    assert_contains(played(GS_RESET, 16, 0, "--edition 1"), "steel_guitar");
}

Test(orchestra, a_score_s_program_answers_for_all_its_variations)
{
    assert_contains(played_with("program 26 flute", 16), "flute");
    assert_contains(played_with("instrument steel_guitar { noise { } }", 16), "steel_guitar");
    assert_contains(played_with("program 25 flute", 16), "mandolin");
}

Test(orchestra, a_score_s_variation_wins_in_either_order_and_leaves_the_rest)
{
    assert_contains(played_with("program 26 gs 16 oboe program 26 flute", 16), "oboe");
    assert_contains(played_with("program 26 flute program 26 gs 16 oboe", 16), "oboe");
    assert_contains(played_with("program 26 gs 16 oboe", 8), "twelve_string");
    assert_contains(played_with("program 26 gs 16 oboe", 0), "steel_guitar");
}

Test(orchestra, an_instrument_may_have_the_name_of_a_standard)
{
    assert_contains(played_with("instrument xg { noise { } } program 26 xg", 0), "xg");
    assert_contains(played_with("instrument xg { noise { } } program 26 gs 3 xg", 3), "xg");
}

/* Writes mine.score, with an instrument for each name that edition 1 lacks. */
static void take_the_new_names(void)
{
    succeeds(shell("neiro list --edition 1 | cut -d ' ' -f 1 >old && "
                   "neiro list | cut -d ' ' -f 1 | grep -v -x -F -f old >new && "
                   "sed 's/.*/instrument & { pd { } }/' new >mine.score"));
    assert_contains(read_bytes("mine.score").text, "instrument room_drums ");
}

/* Edition 1 is the measure: there, these names are nobody's but the score's. */
Test(orchestra, a_name_that_is_new_in_edition_2_brings_no_number_with_it)
{
    take_the_new_names();
    cr_assert_str_eq(succeeds(shell("neiro list -I mine.score | grep -w -F -f new | "
                                    "awk '{ print $2, $3 }' | sort -u"))
                         .text,
                     "- pd\n");
    assert_contains(played(GS_RESET, 16, 0, "-I mine.score"), "steel_guitar");

    succeeds(shell("sed 's/.*/part & & { c4 }/' new | cat mine.score - >song.score && "
                   "neiro compile -q song.score -o 2.mid && "
                   "neiro compile -q --edition 1 song.score -o 1.mid && cmp 1.mid 2.mid"));
}

Test(orchestra, a_name_that_is_new_in_edition_2_is_no_part_of_an_older_built_in)
{
    take_the_new_names();
    succeeds(shell("sed 's/.*/part & & { d2:32 }/' old >song.score && "
                   "neiro -r 8000 --to 0.2s song.score -o plain.wav && "
                   "neiro -r 8000 --to 0.2s -I mine.score song.score -o mine.wav && "
                   "cmp plain.wav mine.wav"));
}

Test(orchestra, a_number_that_a_score_gave_passes_to_what_hides_its_instrument)
{
    write_text("one.score", "program 3 gs 5 mandolin kit 9 room_drums");
    write_text("two.score", "instrument mandolin { pd { } } instrument room_drums { pd { } }");
    const char *table = succeeds(shell("neiro list -I one.score -I two.score | tr -s ' '")).text;
    assert_contains(table, "\nmandolin variation 3 gs 5 pd\n");
    assert_contains(table, "\nroom_drums kit 9 pd\n");
}

Test(orchestra, a_faulty_variation_is_refused)
{
    assert_refused("program 26 bank 8 flute", "expected gs, gm2 or xg");
    assert_refused("program 26 gs 0 flute", "a variation from 1 to 127");
    assert_refused("program 26 gs 128 flute", "a variation from 1 to 127");
    assert_refused("program 26 gs 1 gs 2 flute", "'gs' has a number already");
    assert_refused("program 26 gs 1 flutee", "did you mean 'flute'?");
}

Test(orchestra, variations_are_listed)
{
    assert_contains(succeeds(shell("neiro list | tr -s ' '")).text,
                    "\nmandolin variation 26 gs 16 gm2 2 xg 96 ");
}

Test(orchestra, variations_come_back_from_a_midi_file)
{
    write_text("mine.score", "instrument hum { noise { } } program 3 xg 5 hum program 9 gm2 7 hum");
    write_text("in.score", "part p mandolin { c } part p steel_guitar { c } part p hum { c }"
                           "part p twelve_string { c }");
    succeeds(shell("neiro compile --strict -I mine.score in.score -o out.mid"));
    cr_assert_str_eq(succeeds(shell("neiro compile -I mine.score out.mid | "
                                    "grep -o 'mandolin\\|steel_guitar\\|hum\\|twelve_string'"))
                         .text,
                     "mandolin\nsteel_guitar\nhum\ntwelve_string\n");
}

Test(orchestra, every_built_in_variation_sounds)
{
    const char *names = succeeds(shell("neiro list | awk '$2 == \"variation\" { print $1 }'")).text;
    int count = 0;
    for (; *names; names = strchr(names, '\n') + 1, count++) {
        const char *name = test_format("%.*s", (int)strcspn(names, "\n"), names);
        const struct sound sound =
            render_score(test_format("part p %s { !100 c4:0.3s }", name), "-r 22050");
        const double level = decibels(rms_of(excerpt(sound, 0, 0.2)));
        cr_expect(level > -36 && level < -16, "%s is at %.1f dB", name, level);
    }
    cr_assert_geq(count, 10);
}
