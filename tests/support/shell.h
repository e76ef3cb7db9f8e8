/* Using neiro as its users do. Each test has a folder of its own, where these functions work, and
 * they fail the test rather than return an error. What they return lasts as long as the test. */
#ifndef NEIRO_TESTS_SUPPORT_SHELL_H
#define NEIRO_TESTS_SUPPORT_SHELL_H

#include <criterion/criterion.h>

#include "base/arena.h"
#include "base/array.h"

/* Memory that a test need not free. */
struct arena *test_arena(void);
void *test_alloc(size_t count, size_t size);
const char *test_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The full path of a file in the test's folder. */
const char *test_path(const char *name);

void write_bytes(const char *name, const void *bytes, size_t size);
void write_text(const char *name, const char *text);

/* Terminated, so it may be used as text. */
struct bytes {
    const char *text;
    size_t size;
};

struct bytes read_bytes(const char *name);
bool file_exists(const char *name);

struct run {
    int status; /* 128 and the number, for a signal */
    struct bytes out;
    const char *err;
};

/* Runs a line of sh, with the neiro under test first on the PATH and the source tree in $SOURCE. */
struct run shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Asserts a status of 0, and returns standard output. */
struct bytes succeeds(struct run run);

/* Asserts a status of 2, and that standard error contains `message`. */
void fails_with(struct run run, const char *message);

void assert_contains(const char *text, const char *part);

#endif
