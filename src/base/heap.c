/* A binary heap. */
#include "base/heap.h"

bool heap_push(heap *queue, struct heap_item item)
{
    if (!array_reserve(queue, 1))
        return false;
    size_t at = queue->count++;
    for (; at > 0 && queue->items[(at - 1) / 2].key > item.key; at = (at - 1) / 2)
        queue->items[at] = queue->items[(at - 1) / 2];
    queue->items[at] = item;
    return true;
}

struct heap_item heap_pop(heap *queue)
{
    struct heap_item *items = queue->items;
    const struct heap_item first = items[0];
    const struct heap_item moved = items[--queue->count];
    size_t at = 0;
    for (size_t child = 1; child < queue->count; at = child, child = 2 * child + 1) {
        if (child + 1 < queue->count && items[child + 1].key < items[child].key)
            child++;
        if (items[child].key >= moved.key)
            break;
        items[at] = items[child];
    }
    items[at] = moved;
    return first;
}
