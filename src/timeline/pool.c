/* Slots are given out in turn: the search starts after the one last given, goes round once, and
 * takes the first whose key is up. */
#include "timeline/pool.h"

enum {
    WORD_BITS = 64
};

struct held {
    int64_t up_frame;
    uint32_t slot;
};

struct pool {
    uint32_t size;
    uint64_t *down;    /* a bit for each slot */
    struct held *heap; /* the keys that are down, soonest up first, from index 1 */
    uint32_t held;
    struct note **last_notes;
};

static void hold(struct pool *pool, struct held key)
{
    pool->down[key.slot / WORD_BITS] |= UINT64_C(1) << key.slot % WORD_BITS;
    size_t at = ++pool->held;
    for (; at > 1 && pool->heap[at / 2].up_frame > key.up_frame; at /= 2)
        pool->heap[at] = pool->heap[at / 2];
    pool->heap[at] = key;
}

static void release_soonest(struct pool *pool)
{
    struct held *heap = pool->heap;
    pool->down[heap[1].slot / WORD_BITS] &= ~(UINT64_C(1) << heap[1].slot % WORD_BITS);
    const struct held moved = heap[pool->held--];
    size_t at = 1;
    for (size_t child = 2; child <= pool->held; at = child, child *= 2) {
        if (child < pool->held && heap[child + 1].up_frame < heap[child].up_frame)
            child++;
        if (heap[child].up_frame >= moved.up_frame)
            break;
        heap[at] = heap[child];
    }
    heap[at] = moved;
}

/* There must be one. */
static uint32_t first_free(const struct pool *pool, uint32_t slot)
{
    for (;;) {
        if (slot >= pool->size)
            slot = 0;
        const uint64_t up = ~pool->down[slot / WORD_BITS] >> slot % WORD_BITS;
        slot += up ? (uint32_t)__builtin_ctzll(up) : WORD_BITS - slot % WORD_BITS;
        if (up && slot < pool->size)
            return slot;
    }
}

/* Returns how many notes are left. */
static size_t assign(struct pool *pool, struct note *notes, size_t count)
{
    size_t kept = 0;
    uint32_t next = 0;
    for (size_t i = 0; i < count; i++) {
        while (pool->held > 0 && pool->heap[1].up_frame <= notes[i].frame)
            release_soonest(pool);
        if (pool->held == pool->size)
            continue;

        struct note *note = &notes[kept++];
        const uint32_t slot = first_free(pool, next);
        *note = notes[i];
        note->voice = (uint16_t)slot;
        hold(pool, (struct held){note->frame + note->key_length, slot});
        struct note *ringing = pool->last_notes[slot];
        if (ringing)
            ringing->cut = min_i64(ringing->cut, note->frame - ringing->frame);
        pool->last_notes[slot] = note;
        next = slot + 1;
    }
    return kept;
}

bool pool_assign(struct timeline *timeline)
{
    struct arena arena = {0};
    struct pool pool = {
        .size = timeline->voices,
        .down = arena_alloc(&arena, timeline->voices / WORD_BITS + 1, sizeof(uint64_t)),
        .heap = arena_alloc(&arena, timeline->voices + 1, sizeof(struct held)),
        .last_notes = arena_alloc(&arena, timeline->voices, sizeof(struct note *)),
    };
    const bool ok = pool.down && pool.heap && pool.last_notes;
    const size_t count = timeline->notes.count;
    if (ok)
        timeline->notes.count = assign(&pool, timeline->notes.items, count);
    arena_free(&arena);

    const size_t dropped = count - timeline->notes.count;
    if (dropped > 0)
        diag_about(timeline->resources->diag, SEVERITY_WARNING, timeline->name,
                   "%zu %s dropped, because every key in the pool of %u was down; see --voices",
                   dropped, dropped == 1 ? "note is" : "notes are", timeline->voices);
    return ok;
}
