/* Which bank and which preset plays, from the command line and from scores. */
#include <string.h>

#include "support/font.h"

/* Presets are told apart by their tuning. */
#define PRESET(name, bank, program, cents) \
    {                                      \
        name, bank, program,               \
        {                                  \
            {                              \
                {                          \
                    {fineTune, cents},     \
                    {                      \
                        instrumentID, 0    \
                    }                      \
                }                          \
            }                              \
        }                                  \
    }

static void write_fonts(void)
{
    write_font("low.sf2",
               &(struct font){{{{LOOPED}}},
                              {PRESET("Low", 0, 0, 10), PRESET("Second", 0, 1, 20),
                               PRESET("Variation", 8, 0, 30), PRESET("Kit", 128, 0, 40)}});
    write_font("top.sf2", &(struct font){{{{LOOPED}}}, {PRESET("Top", 0, 0, 50)}});
}

static double cents_heard(void)
{
    return cents_at(read_sound("out.wav"), 0.1);
}

static const char *play(int channel, int bank, int program, const char *options)
{
    write_song("song.mid",
               EVENTS({0, {0xB0 | channel, 0, bank}}, {0, {0xC0 | channel, program}},
                      {0, {0x90 | channel, 69, 127}}, {0.2, {0x90 | channel, 69, 0}},
                      {0.3, {0x90 | channel, 69, 127}}, {0.4, {0x90 | channel, 69, 0}}));
    const struct run run = shell("neiro song.mid -o out.wav -b float --dry %s", options);
    succeeds(run);
    return run.err;
}

TestSuite(stack, .init = write_fonts);

Test(stack, the_last_file_is_on_top_and_the_others_show_through)
{
    static const int cases[][4] = {{0, 0, 0, 50}, {0, 0, 1, 20}, {0, 8, 0, 30}, {9, 0, 0, 40}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_str_empty(play(cases[i][0], cases[i][1], cases[i][2], "-s low.sf2 -s top.sf2"));
        assert_near(cents_heard(), cases[i][3], 0.2);
    }
    play(0, 0, 0, "-s top.sf2 -s low.sf2");
    assert_near(cents_heard(), 10, 0.2);
}

Test(stack, a_missing_variation_or_kit_falls_back_with_one_warning)
{
    cr_assert_str_eq(
        play(0, 8, 1, "-s low.sf2"),
        "neiro: low.sf2: warning: there is no program 2 in bank 8; 'Second' plays instead\n");
    assert_near(cents_heard(), 20, 0.2);
    assert_contains(play(9, 0, 24, "-s low.sf2"), "no program 25 in bank 128; 'Kit' plays");
    assert_near(cents_heard(), 40, 0.2);
}

Test(stack, the_built_in_instrument_is_the_last_resort)
{
    play(0, 0, 40, "&& mv out.wav built-in.wav");
    assert_contains(play(0, 0, 40, "-s low.sf2"), "no program 41 in bank 0; the built-in '");
    succeeds(shell("cmp out.wav built-in.wav"));
}

Test(stack, a_program_line_comes_before_the_banks)
{
    write_text("mine.score", "instrument mine { fm { index = 0; pitch = 3 } }\nprogram 1 mine\n");
    play(0, 0, 0, "-s low.sf2 -I mine.score");
    assert_near(cents_heard(), 300, 0.2);
}

/* Program 26 has a built-in variation in bank 8. */
Test(stack, the_banks_come_before_a_built_in_variation_and_after_a_score_s)
{
    write_font("guitar.sf2", &(struct font){{{{LOOPED}}}, {PRESET("Twelve", 8, 25, 60)}});
    play(0, 8, 25, "-s guitar.sf2");
    assert_near(cents_heard(), 60, 0.2);
    assert_contains(play(0, 8, 25, "-s low.sf2"), "the built-in 'twelve_string' plays");

    write_text("line.score", "instrument mine { fm { pitch = 3 } } program 26 gs 8 mine");
    play(0, 8, 25, "-s guitar.sf2 -I line.score");
    assert_near(cents_heard(), 300, 0.2);

    /* A variation's name alone claims no number. */
    write_text("hiding.score", "instrument twelve_string { fm { pitch = 2 } }");
    play(0, 8, 25, "-s guitar.sf2 -I hiding.score");
    assert_near(cents_heard(), 60, 0.2);
}

Test(stack, a_score_s_general_midi_instruments_come_from_the_banks)
{
    assert_near(cents_at(render_score("part p piano { a4 }", "-s top.sf2"), 0.1), 50, 0.2);
    const char *own = "instrument piano { fm { index = 0 } } part p piano { a4 }";
    assert_near(cents_at(render_score(own, "-s top.sf2"), 0.1), 0, 0.2);
}

Test(stack, a_bank_may_come_through_a_pipe_and_is_never_overwritten)
{
    play(0, 0, 0, "");
    succeeds(shell("cat top.sf2 | neiro song.mid -s /dev/stdin -o out.wav -b float --dry"));
    assert_near(cents_heard(), 50, 0.2);
    fails_with(shell("neiro song.mid -s top.sf2 -f wav -o top.sf2"), "top.sf2");
    cr_assert_eq(memcmp(read_bytes("top.sf2").text + 8, "sfbk", 4), 0);
    fails_with(shell("neiro song.mid -s none.sf2"), "none.sf2: error: cannot read: No such file");
}

Test(stack, a_preset_is_a_layer_under_the_common_settings)
{
    const struct sound sound =
        render_tone("soundfont { file = \"low.sf2\"; program = 2; pitch = -20c; amp = 0.5 }", 440);
    assert_near(cents_at(sound, 1), 0, 0.2);
    assert_near(level_db_at(sound, 1), decibels(0.5), 0.05);
    assert_near(cents_at(render_tone("soundfont { file = \"low.sf2\"; bank = 8 }", 450), 1),
                30 + cents_between(450, 440), 0.2);
}

static struct run compile_layer(const char *settings)
{
    write_text("a.score",
               test_format("instrument it { soundfont { %s } }\npart p it { c }", settings));
    return shell("neiro compile a.score");
}

Test(stack, mistakes_in_the_layer_have_a_place)
{
    fails_with(compile_layer("file = \"none.sf2\""), "a.score:1:36: error: cannot read 'none.sf2'");
    fails_with(compile_layer("program = 3; file = \"low.sf2\""),
               "a.score:1:39: error: there is no program 3 in bank 0");
    fails_with(compile_layer("program = 0; file = \"low.sf2\""), "a.score:1:39: error:");
    fails_with(compile_layer("bank = 1.5; file = \"low.sf2\""), "'bank' takes a whole number");
    fails_with(compile_layer("bnak = 1"), "did you mean 'bank'");
}

Test(stack, a_preset_keeps_its_program_in_a_midi_file)
{
    succeeds(compile_layer("file = \"low.sf2\"; program = 2"));
    assert_contains(
        succeeds(shell("neiro compile a.score -o a.mid && neiro compile a.mid -s low.sf2")).text,
        "\tSecond\n");
}

Test(stack, presets_are_listed_in_order_under_names_that_are_safe_to_show)
{
    write_font("odd.sf2",
               &(struct font){{{{LOOPED}}},
                              {PRESET("twenty letters, all.", 128, 0, 0),
                               PRESET("Fl\xFBte\x1B[0m  ", 0, 73, 0), PRESET("Hidden", 0, 73, 0)}});
    cr_assert_str_eq(succeeds(shell("neiro list -s odd.sf2")).text,
                     "bank 0    program 74   Fl\xC3\xBBte?[0m\n"
                     "bank 128  program 1    twenty letters, all.\n");
    assert_contains(succeeds(shell("neiro list -s low.sf2 -s top.sf2")).text,
                    "Kit\n\ntop.sf2:\nbank 0    program 1    Top\n");
}
