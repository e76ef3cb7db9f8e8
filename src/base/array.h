/* Typed arrays that grow on the heap. */
#ifndef NEIRO_BASE_ARRAY_H
#define NEIRO_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof((fixed_array)[0]))

/* A zeroed array is empty and ready. The macros evaluate `array` more than once. */
#define ARRAY(type)      \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

/* Makes room for `more` items. False, with the array unchanged, when memory runs out. */
#define array_reserve(array, more)                                            \
    ((array)->capacity - (array)->count >= (size_t)(more) ||                  \
     array_grow(&(array)->items, &(array)->capacity, (array)->count + (more), \
                sizeof(__typeof__(*(array)->items))))

/* Appends a value. False, with the array unchanged, when memory runs out. */
#define array_push(array, ...) \
    (array_reserve(array, 1) && ((array)->items[(array)->count++] = (__VA_ARGS__), true))

/* Frees the items and leaves the array empty. */
#define array_free(array) \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* The untyped half of array_reserve. `items` is the address of the array's pointer. */
bool array_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

/* Sorts with qsort, unless the items are in order already, which costs one pass. `compare` must
 * leave no ties, or the result would depend on the C library. */
void array_sort(void *items, size_t count, size_t item_size,
                int (*compare)(const void *, const void *));

/* -1, 0 or 1, for comparison functions. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#endif
