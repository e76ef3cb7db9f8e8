/* Text as editors save it, and includes. */
#include "support/events.h"

Test(text, every_saved_form_gives_the_same_events)
{
    const char *clean =
        succeeds(compile_text("title \"\xC3\x89tude\" # premi\xC3\xA8re\n"
                              "part fl\xC3\xBBte sine {\n  c4 f#4 \"a\" bb4:250ms\n}\n"))
            .text;
    static const char *const filters[] = {
        "printf '\\357\\273\\277'; cat",
        "iconv -f UTF-8 -t UTF-16",
        "iconv -f UTF-8 -t UTF-16BE",
        "iconv -f UTF-8 -t WINDOWS-1252",
        "tr '\\n' '\\r'",
        "sed 's/$/\r/'",
        "sed 's/$/\xE2\x80\xA8/' | tr -d '\\n'",
        "cat; printf '\\032'",
        "tr a-z A-Z | sed 's/\xC3\xBB/\xC3\x9B/'",
        "sed 's/f#/f\xE2\x99\xAF/; s/bb/b\xE2\x99\xAD/; s/c4 /c4\xC2\xA0/'",
        "sed 's/\"a\"/\342\200\234a\342\200\235/'",
        "sed 's/^part/\xEF\xBB\xBFpart/; s/c4 /c4\xE2\x80\x89\xE2\x80\x8B/'",
    };
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        const struct run run = shell("(%s) < in.score | neiro compile -", filters[i]);
        cr_assert_str_eq(succeeds(run).text, clean, "after %s", filters[i]);
    }
}

Test(text, a_typeset_minus_is_a_minus)
{
    assert_music("transpose \xE2\x88\x92"
                 "12 { a4\xE2\x80\x93"
                 "50c }",
                 "0:1:56.5");
    assert_music("d\xE2\x88\x92"
                 "1",
                 "0:1:2");
}

Test(includes, are_relative_to_their_file_and_read_once)
{
    succeeds(shell("mkdir lib && ln -s lib link"));
    write_text("lib/a.score", "include \"b.score\" include \"../in.score\" part p sine { d }");
    write_text("lib/b.score", "phrase q { e }");
    write_text("lib/empty.score", "");
    assert_notes("part p sine { c } include \"lib/a.score\" include \"link/a.score\"\n"
                 "include \"lib/empty.score\" part p sine { play q }",
                 "0:1:60 1:1:62 2:1:64");
}

Test(includes, yield_to_the_settings_of_the_including_file)
{
    write_text("slow.score", "tempo 60");
    assert_notes("include \"slow.score\" part p sine { c }", "0:2:60");
    assert_notes("tempo 240 include \"slow.score\" part p sine { c }", "0:0.5:60");
}

Test(includes, that_cannot_be_read_are_errors_at_their_place)
{
    succeeds(shell("mkfifo pipe && mkdir folder"));
    write_bytes("binary", "RIFF\1\0\0\0\2\3\4", 11);
    assert_one_error("include \"absent\" part p x { c }", "1:9: error: cannot read absent");
    assert_one_error("include \"pipe\"", "not a regular file");
    assert_one_error("include \"folder\"", "cannot read folder");
    assert_one_error("include \"binary\"", "not a text file");
}

Test(includes, nest_to_the_limit)
{
    for (int i = 0; i < 70; i++)
        write_text(test_format("%d", i), test_format("include \"%d\"", i + 1));
    assert_one_error("include \"0\"", "limit of 64");
}

Test(includes, are_never_overwritten)
{
    write_text("lib.mid", "phrase q { c }");
    write_text("in.score", "include \"lib.mid\" part p flute { play q }");
    cr_assert_eq(shell("neiro compile in.score -o lib.mid").status, 2);
    cr_assert_str_eq(read_bytes("lib.mid").text, "phrase q { c }");
}
