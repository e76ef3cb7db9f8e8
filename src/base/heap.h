/* A priority queue of numbers. */
#ifndef NEIRO_BASE_HEAP_H
#define NEIRO_BASE_HEAP_H

#include <stdint.h>

#include "base/array.h"

struct heap_item {
    int64_t key;
    uint32_t value;
};

/* Zeroed, it is empty; free it with array_free. The item of the least key is the first. */
typedef ARRAY(struct heap_item) heap;

/* False when memory runs out. */
bool heap_push(heap *queue, struct heap_item item);

/* There must be one. */
struct heap_item heap_pop(heap *queue);

#endif
