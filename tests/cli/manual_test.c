/* The man pages, against --help and the parameter tables of the engines and effects. */
#include "effect/effect.h"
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

static void assert_section_has(const char *name, const struct parameter *parameters, size_t count)
{
    const char *section = succeeds(shell("awk '/^.S[SH] / { inside = $2 == \"%s\" } inside' "
                                         "\"$SOURCE/man/neiro-instruments.7\" | sed 's/\\\\-/-/g'",
                                         name))
                              .text;
    size_t shown = 0;
    for (const struct parameter *p = parameters; p < parameters + count; p++) {
        if (p->hidden)
            continue;
        assert_contains(section, p->fallback
                                     ? test_format(".TP\n.BR %s \" = %s\"\n", p->name, p->fallback)
                                     : test_format(".TP\n.B %s\n", p->name));
        shown++;
    }
    cr_assert_eq(count_text(section, ".TP\n"), shown, "%s", name);
}

Test(manual, has_exactly_each_engines_settings_and_defaults)
{
    for (size_t i = 0; engine_at(i); i++)
        assert_section_has(engine_at(i)->name, engine_at(i)->parameters,
                           engine_at(i)->parameter_count);
}

Test(manual, has_exactly_each_effects_settings_and_defaults)
{
    for (size_t i = 0; effect_at(i); i++)
        assert_section_has(effect_at(i)->name, effect_at(i)->parameters,
                           effect_at(i)->parameter_count);
    assert_section_has("reverb", effect_reverb.parameters, effect_reverb.parameter_count);
    assert_section_has("chorus", effect_chorus.parameters, effect_chorus.parameter_count);
}

Test(manual, names_the_programs_version)
{
    const char *version = succeeds(shell("neiro --version | tr -d '\\n'")).text;
    succeeds(shell("cd \"$SOURCE\" && for page in NEWS man/*; do head -n 1 $page | grep -qF '%s' "
                   "|| exit; done",
                   version));
}
