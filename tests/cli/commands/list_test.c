/* neiro list. */
#include <string.h>

#include "support/shell.h"

static const char *list(const char *arguments)
{
    return succeeds(shell("neiro list %s", arguments)).text;
}

static void assert_lacks(const char *text, const char *part)
{
    cr_assert_null(strstr(text, part), "found '%s' in:\n%s", part, text);
}

static void assert_copy_sounds_the_same(const char *name, const char *options)
{
    const char *part = test_format("part p %s { d2:16 !ff c4 }", name);
    write_text("original.score", part);
    write_text("copy.score", test_format("%s%s", list(test_format("%s %s", options, name)), part));
    succeeds(shell("neiro --dry -r 16000 %s original.score && "
                   "neiro --dry -r 16000 --strict copy.score && cmp original.wav copy.wav",
                   options));
}

Test(list, shows_names_programs_and_engines)
{
    const char *table = succeeds(shell("neiro list | tr -s ' '")).text;
    cr_assert_eq(strstr(table, "piano program 1 noise modal\n"), table);
    assert_contains(table, "\nflute program 74 comb\n");
    assert_contains(table, "\ndrums kit 1 ");
    assert_contains(table, "\nbrush_drums kit 41 ");
    assert_contains(table, "\nsine - additive\n");
}

Test(list, every_program_has_an_instrument_of_its_own)
{
    cr_assert_str_eq(succeeds(shell("neiro list | grep -c ' program [0-9]* '")).text, "128\n");
}

Test(list, shows_included_instruments_once_each)
{
    write_text("mine.score", "instrument hum { noise { } } program 3 hum program 9 hum kit 2 hum");
    const char *rows = succeeds(shell("neiro list -I mine.score | grep -w 'hum\\|celesta' | "
                                      "tr -s ' '"))
                           .text;
    cr_assert_str_eq(rows, "hum program 3, 9, kit 2 noise\ncelesta - noise modal\n");
}

Test(list, a_copy_sounds_like_the_original)
{
    static const char *const names[] = {"sine",  "piano",       "strings",        "flute",
                                        "tenor", "synth_brass", "bass_and_piano", "drums"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_copy_sounds_the_same(names[i], "");
}

Test(list, prints_only_the_lets_that_are_needed_with_their_comments)
{
    write_text("mine.score", "let unused = 1\n# Far.\n\n# Near.\nlet b = 2 * a\nlet a = 0.2\n"
                             "instrument hum {\n\tfm { index = b } # Why.\n}\n");
    cr_assert_str_eq(list("-I mine.score HUM"), "# Near.\nlet b = 2 * a\nlet a = 0.2\n\n"
                                                "instrument hum {\n\tfm { index = b } # Why.\n}\n");
}

Test(list, follows_names_through_several_files)
{
    write_text("tables.score", "let peak = formants(900hz 0db 90hz)");
    write_text("one.score", "include \"tables.score\" let soft = 0.3\n"
                            "instrument inner { formant { vowels = [peak]; amp = soft } }");
    write_text("two.score", "instrument piano { use inner { pan = soft } use piano { } }");
    assert_copy_sounds_the_same("piano", "-I one.score -I two.score");
}

Test(list, follows_names_into_effects)
{
    write_text("mine.score", "let gap = :16 instrument hum { fm { pitch = drift(9hz) } effects { "
                             "echo { time = gap } } }");
    assert_copy_sounds_the_same("hum", "-I mine.score");
}

Test(list, a_kit_stays_a_kit)
{
    write_text("mine.score", "instrument pots { noise { } } kit 9 pots");
    assert_contains(list("-I mine.score pots"), "\nkit 9 pots\n");
}

Test(list, warns_when_two_definitions_of_a_name_are_needed)
{
    write_text("one.score", "let soft = 0.3 instrument inner { fm { amp = soft } }");
    write_text("two.score", "let soft = 0.5 instrument outer { use inner { amp = soft } }");
    fails_with(shell("neiro list --strict -I one.score -I two.score outer"),
               "one.score:1:5: error: this 'soft' is needed too");
}

Test(list, a_comment_cannot_steer_the_terminal)
{
    write_text("mine.score", "# \x1b[2J\ninstrument hum { noise { } }");
    const char *source = list("-I mine.score hum");
    assert_lacks(source, "\x1b");
    assert_contains(source, "[2J\ninstrument hum");
}

Test(list, shows_an_engines_settings)
{
    const char *table = list("formant");
    assert_contains(table, "voice = tenor");
    assert_contains(table, "bass, tenor, alto, soprano\n");
    assert_contains(table, "0.001s to 3600s; may vary from note to note\n");
    assert_contains(table, "touch = 2");
    assert_lacks(table, "pressure =");
}

Test(list, shows_the_settings_of_one_effect_or_of_all)
{
    assert_contains(list("reverb"), "time = 1.8s");
    assert_contains(list("distortion"), "gain = 20db");
    assert_lacks(list("distortion"), "feedback");
    const char *all = list("effects");
    assert_contains(all, "feedback = 0.3");
    assert_contains(all, "\nchorus: ");
    fails_with(shell("neiro list distorsion"), "did you mean 'distortion'?");

    write_text("mine.score", "instrument echo { noise { } }");
    cr_assert_str_eq(list("-I mine.score echo"), "instrument echo { noise { } }\n");
}

Test(list, refuses_what_it_does_not_know)
{
    fails_with(shell("neiro list flutee"), "did you mean 'flute'?");
    fails_with(shell("neiro list formnt"), "did you mean 'formant'?");
    fails_with(shell("neiro list ''"), "unknown instrument, engine or effect");
    fails_with(shell("neiro list flute oboe"), "one name at most");
    fails_with(shell("neiro list -I absent.score"), "absent.score");
}
