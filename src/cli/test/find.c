/* From the operands of neiro test to its cases. */
#include <dirent.h>
#include <errno.h>
#include <string.h>

#include "cli/test/suite.h"

static bool is_golden_name(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && strcmp(dot, GOLDEN_EXTENSION) == 0;
}

/* Each golden file is used once, however often and by whichever path it is reached. */
static bool add_case(struct test_suite *suite, const char *golden_path, const char *input,
                     struct diag *diag)
{
    const char *folder = file_beside(&suite->arena, golden_path, ".");
    struct stat status = {0};
    if (folder && stat(folder, &status) != 0)
        return diag_error(diag, input ? input : golden_path, "cannot read: %s", strerror(errno));
    const char *folder_key = file_key(&suite->arena, &status);
    const char *key = folder_key
                          ? arena_format(&suite->arena, "%s/%s", folder_key, file_name(golden_path))
                          : NULL;
    if (!folder || !key)
        return false;
    const size_t *earlier = names_get(&suite->taken, key);
    if (earlier) {
        struct test_case *test = &suite->cases.items[*earlier];
        if (input && test->input_path && strcmp(file_name(input), file_name(test->input_path)) != 0)
            return diag_error(diag, input, "'%s' has the same golden file, %s; rename one of them",
                              test->input_path, golden_path);
        test->input_path = test->input_path ? test->input_path : input;
        return true;
    }
    size_t *index = arena_copy(&suite->arena, &suite->cases.count, 1, sizeof *index);
    return index && names_set(&suite->taken, &suite->arena, key, index) &&
           array_push(&suite->cases, (struct test_case){golden_path, input});
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

/* Links to folders are not followed, for they might lead round in a circle. */
static bool search(struct test_suite *suite, const char *folder, size_t *found, struct diag *diag)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_visible, alphasort);
    if (count < 0)
        return diag_error(diag, folder, "cannot read: %s", strerror(errno));
    bool ok = true;
    for (int i = 0; i < count; i++) {
        const char *path =
            arena_format(&suite->arena, "%s%s%s", folder,
                         folder[strlen(folder) - 1] == '/' ? "" : "/", entries[i]->d_name);
        struct stat status;
        ok = ok && path;
        if (ok && lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            ok = search(suite, path, found, diag);
        } else if (ok && is_golden_name(path)) {
            ok = add_case(suite, path, NULL, diag);
            ++*found;
        }
        free(entries[i]);
    }
    free((void *)entries);
    return ok;
}

bool test_suite_add(struct test_suite *suite, const char *path, struct diag *diag)
{
    struct stat status;
    if (strcmp(path, "-") == 0)
        return diag_error(diag, NULL,
                          "standard input has no golden file; use 'neiro compare FILE.timbre -'");
    if (stat(path, &status) != 0)
        return diag_error(diag, path, "cannot read: %s", strerror(errno));
    if (S_ISDIR(status.st_mode)) {
        size_t found = 0;
        return search(suite, path, &found, diag) &&
               (found > 0 || diag_error(diag, path,
                                        "there are no golden files in this folder; make them "
                                        "by naming the inputs: 'neiro test --update INPUT...'"));
    }
    if (is_golden_name(path))
        return add_case(suite, path, NULL, diag);
    const char *name = file_name(path);
    const char *dot = strrchr(name, '.');
    const size_t length = dot && dot > name ? (size_t)(dot - path) : strlen(path);
    const char *golden_path =
        arena_format(&suite->arena, "%.*s" GOLDEN_EXTENSION, (int)length, path);
    return golden_path && add_case(suite, golden_path, path, diag);
}
