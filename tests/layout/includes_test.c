/* Includes point one way. */
#include "support/shell.h"

#include <criterion/criterion.h>

static struct run check_with(const char *file, const char *header)
{
    return shell("rm -rf src && cp -R \"$SOURCE/src\" . && chmod -R u+w src && "
                 "echo '#include \"%s\"' >>src/%s && sh \"$SOURCE/tests/layout/includes.sh\" src",
                 header, file);
}

Test(includes, point_toward_base)
{
    succeeds(shell("sh \"$SOURCE/tests/layout/includes.sh\" \"$SOURCE/src\""));
}

Test(includes, that_point_the_wrong_way_are_found)
{
    const struct run run = check_with("score/syntax/lexer.c", "score/music/ties.h");
    cr_assert_neq(run.status, 0);
    assert_contains(run.err, "score/syntax/lexer.c includes score/music/ties.h");
}

Test(includes, that_make_a_circle_are_found)
{
    cr_assert_neq(check_with("base/arena.c", "base/names.h").status, 0);
}
