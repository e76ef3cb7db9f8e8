/* The man pages, against --help and the engines' parameter tables. */
#include "engine/engine.h"
#include "support/events.h"

Test(manual, has_exactly_the_options_that_help_lists)
{
    const struct run run = shell(
        "for command in $(neiro --help | sed -n 's/^  \\([a-z]*\\)   *[A-Z].*/\\1/p'); do neiro "
        "$command --help; done |\n"
        "  sed -n 's/^  \\(-.,\\|   \\) \\(--[a-z-]*\\).*/\\1\\2/p' | tr -d ' ' | sort -u >help\n"
        "grep -A 1 '^.TP' \"$SOURCE/man/neiro.1\" | tr -d '\\\\\"' |\n"
        "  sed -n 's/^.BR* \\(-. , *\\|\\)\\(--[a-z-]*\\).*/\\1\\2/p' | tr -d ' ' | sort -u "
        ">manual\n"
        "test $(wc -l <help) -gt 30 && diff help manual >&2");
    succeeds(run);
}

Test(manual, has_exactly_each_engines_settings_and_defaults)
{
    for (size_t i = 0; engine_at(i); i++) {
        const struct engine *engine = engine_at(i);
        const char *section = succeeds(shell("awk '/^.S[SH] / { inside = $2 == \"%s\" } inside' "
                                             "\"$SOURCE/man/neiro-instruments.7\"",
                                             engine->name))
                                  .text;
        size_t shown = 0;
        for (const struct parameter *p = engine->parameters;
             p < engine->parameters + engine->parameter_count; p++) {
            if (p->hidden)
                continue;
            assert_contains(
                section, p->fallback ? test_format(".TP\n.BR %s \" = %s\"\n", p->name, p->fallback)
                                     : test_format(".TP\n.B %s\n", p->name));
            shown++;
        }
        cr_assert_eq(count_text(section, ".TP\n"), shown, "%s", engine->name);
    }
}

Test(manual, names_the_programs_version)
{
    const char *version = succeeds(shell("neiro --version | tr -d '\\n'")).text;
    succeeds(shell("cd \"$SOURCE\" && for page in NEWS man/*; do head -n 1 $page | grep -qF '%s' "
                   "|| exit; done",
                   version));
}
