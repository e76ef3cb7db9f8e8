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

/* A smooth curve through the draws, at a position that is not negative. */
static inline double hash_wander(uint64_t hash, double position)
{
    const uint64_t index = (uint64_t)position;
    const double along = position - (double)index;
    const double from = hash_draw(hash, index);
    return from + (hash_draw(hash, index + 1) - from) * along * along * (3 - 2 * along);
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
