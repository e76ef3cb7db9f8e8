/* Small, portable hashes. They reach the audio as noise seeds, so they must never change. */
#ifndef NEIRO_BASE_HASH_H
#define NEIRO_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

/* Stirs `value` into `hash`, by the finaliser of SplitMix64: every bit affects every other. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash += (value + 1) * UINT64_C(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    hash = (hash ^ hash >> 27) * UINT64_C(0x94D049BB133111EB);
    return hash ^ hash >> 31;
}

/* A number from -1 to 1, evenly spread, for each hash and index. */
static inline double hash_draw(uint64_t hash, uint64_t index)
{
    return (double)(hash_mix(hash, index) >> 11) * 0x1p-52 - 1;
}

/* A smooth curve through the draws, at positions that are not negative. */
struct wander {
    uint64_t hash;
    int64_t index;
    double from; /* the draws on either side of the last position */
    double to;
};

static inline struct wander wander_start(uint64_t hash, double position)
{
    const int64_t index = (int64_t)position;
    return (struct wander){hash, index, hash_draw(hash, (uint64_t)index),
                           hash_draw(hash, (uint64_t)index + 1)};
}

static inline double wander_at(struct wander *wander, double position)
{
    if ((int64_t)position != wander->index)
        *wander = wander_start(wander->hash, position);
    const double along = position - (double)wander->index;
    return wander->from + (wander->to - wander->from) * along * along * (3 - 2 * along);
}

static inline double hash_wander(uint64_t hash, double position)
{
    struct wander wander = wander_start(hash, position);
    return wander_at(&wander, position);
}

/* FNV-1a. */
static inline uint64_t hash_bytes(const char *bytes, size_t length)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)bytes[i]) * UINT64_C(0x100000001B3);
    return hash;
}

#endif
