/* The promises to users: what worked with a released version works with this one. */
#include "support/events.h"

static struct run in_copy(const char *commands)
{
    return shell("cp -R \"$SOURCE/tests/released/0.1.0\" old && chmod -R u+w old && cd old && %s",
                 commands);
}

Test(released, golden_files_pass)
{
    assert_contains(succeeds(in_copy("neiro test --strict .")).text, "29 passed, 0 failed");
}

Test(released, event_tables_are_the_same_in_every_edition)
{
    succeeds(in_copy(
        "for table in *.events; do for options in '' '--edition 1'; do "
        "neiro compile --strict $options ${table%.events} | cmp - $table >&2 || exit; done; done"));
}

Test(released, instruments_keep_their_names_and_programs_in_every_edition)
{
    succeeds(in_copy(
        "neiro list --edition 1 | cmp - instruments.txt >&2 && "
        "neiro list | awk '$2 == \"program\" { print $1, $3 }' >programs && "
        "awk '$2 == \"program\" { print $1, $3 }' instruments.txt | cmp - programs >&2 && "
        "awk '{ print \"part p\" NR, $1, \"{ d2:64 }\" }' instruments.txt >all.score && "
        "neiro --strict --tail 0 all.score && neiro --strict --tail 0 --edition 1 all.score"));
}

Test(released, commands_and_options_work)
{
    succeeds(in_copy("sh commands.sh"));
}
