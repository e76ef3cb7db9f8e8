/* A free list for each size. */
#include "base/recycler.h"

struct spare {
    struct spare *next;
};

static int size_class(size_t bytes)
{
    return 64 - __builtin_clzll((bytes - 1) | 63);
}

void *recycler_take(struct recycler *recycler, size_t bytes)
{
    const int class = size_class(bytes);
    struct spare *spare = recycler->spares[class];
    if (!spare)
        return arena_alloc(&recycler->arena, (size_t)1 << class, 1);
    recycler->spares[class] = spare->next;
    return spare;
}

void recycler_return(struct recycler *recycler, void *memory, size_t bytes)
{
    struct spare *spare = memory;
    spare->next = recycler->spares[size_class(bytes)];
    recycler->spares[size_class(bytes)] = spare;
}
