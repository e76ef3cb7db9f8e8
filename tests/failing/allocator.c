/* Linked into a copy of neiro, this makes the NEIRO_FAIL_AT-th allocation of its own code fail. If
 * there are not that many, the program ends with status 99. */
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    NEVER_FAILED = 99
};

/* The linker's --wrap gives these their names. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *old, size_t size) __asm__("__real_realloc");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *old, size_t size) __asm__("__wrap_realloc");

static atomic_long left;

__attribute__((constructor)) static void arm(void)
{
    const char *text = getenv("NEIRO_FAIL_AT");
    left = text ? strtol(text, NULL, 10) : 0;
}

__attribute__((destructor)) static void confess(void)
{
    if (left > 0)
        _Exit(NEVER_FAILED);
}

static bool fails(void)
{
    if (--left != 0)
        return false;
    errno = ENOMEM;
    return true;
}

void *failing_malloc(size_t size)
{
    return fails() ? NULL : real_malloc(size);
}

void *failing_calloc(size_t count, size_t size)
{
    return fails() ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *old, size_t size)
{
    return fails() ? NULL : real_realloc(old, size);
}
