/* Memory for many short lives. It asks for more only when more is in use than ever before. */
#ifndef NEIRO_BASE_RECYCLER_H
#define NEIRO_BASE_RECYCLER_H

#include "base/arena.h"

/* Zeroed, it is empty; free its arena. It serves one thread at a time. */
struct recycler {
    struct arena arena;
    struct spare *spares[64]; /* by powers of two */
};

/* On a cache line, and not cleared. NULL when memory runs out. */
void *recycler_take(struct recycler *recycler, size_t bytes);

/* `bytes` is as it was taken. */
void recycler_return(struct recycler *recycler, void *memory, size_t bytes);

#endif
