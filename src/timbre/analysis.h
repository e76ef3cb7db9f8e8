/* From a stream of samples to a portrait, holding no more than a second of them. */
#ifndef NEIRO_TIMBRE_ANALYSIS_H
#define NEIRO_TIMBRE_ANALYSIS_H

#include "timbre/portrait.h"
#include "timbre/slicer.h"

/* Interleaved. Of more than two channels, the odd ones count as left and the even as right. */
struct audio_block {
    const float *samples;
    int32_t frames;
    int32_t channels;
};

/* Someone who wants more from the sound than a portrait keeps. Either function may be NULL. */
struct observer {
    void *context;
    /* After each slice; `whole` if its window lay within the sound. */
    void (*slice)(void *context, const struct slicer *slicer, bool whole);
    /* TICKS_PER_SECOND times a second, with as many samples on either side as a slice has. */
    void (*tick)(void *context, const float *middle);
};

/* The rate must be within the program's limits. NULL when memory runs out. */
struct analysis *analysis_open(int32_t rate, int32_t channels, struct observer observer);

/* False when memory runs out. */
bool analysis_add(struct analysis *analysis, struct audio_block block);

/* Ends the sound, and hands its portrait to the caller to free. False when memory runs out. */
bool analysis_finish(struct analysis *analysis, struct portrait *portrait);

/* Takes NULL too. */
void analysis_close(struct analysis *analysis);

/* A portrait's hash, alone: start it, then add every block. It is the same on every machine. */
uint64_t analysis_hash_start(int32_t rate, int32_t channels);
uint64_t analysis_hash_add(uint64_t hash, struct audio_block block);

#endif
