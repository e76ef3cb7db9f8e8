/* Memory for things that live and die together. */
#ifndef NEIRO_BASE_ARENA_H
#define NEIRO_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

enum {
    CACHE_LINE = 64
};

/* Rounds a size up, so that what is laid out after it starts on a cache line too. */
static inline size_t arena_whole_lines(size_t bytes)
{
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

/* A zeroed arena is empty and ready. It serves one thread at a time. */
struct arena {
    struct arena_page *pages;
    char *next;
    size_t left;
    bool exhausted; /* an allocation has failed */
    size_t shared_pages;
    size_t bytes; /* in all its pages */
    struct arena_duty *duties;
};

/* Room for `count` items of `size` bytes, zeroed. Anything of a cache line or more starts on one.
 * NULL when memory runs out, but never for a count of 0. */
void *arena_alloc(struct arena *arena, size_t count, size_t size);

/* The same for one of very many records, with no padding to a cache line. */
void *arena_pack(struct arena *arena, size_t size);

/* A copy of `count` items, or NULL when memory runs out. */
void *arena_copy(struct arena *arena, const void *items, size_t count, size_t size);

/* A terminated copy of `length` bytes, or NULL when memory runs out. */
char *arena_string(struct arena *arena, const char *text, size_t length);

/* The text that printf would write, or NULL when memory runs out. */
char *arena_format(struct arena *arena, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Has arena_free call `release` first, the latest first. False when memory runs out. */
bool arena_on_free(struct arena *arena, void (*release)(void *context), void *context);

/* Frees everything and leaves the arena empty. */
void arena_free(struct arena *arena);

#endif
