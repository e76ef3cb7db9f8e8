/* A score as the renderer gets it. */
#ifndef NEIRO_TESTS_SUPPORT_PIECE_H
#define NEIRO_TESTS_SUPPORT_PIECE_H

#include "timeline/timeline.h"

/* Asserts that nothing is said about the score. The result lasts until the next call of either. */
const struct timeline *timeline_of(const char *score);

/* The instrument that `definitions` call "it". */
const struct instrument *instrument_of(const char *definitions);

/* Loads and plans a song, which decodes the samples that it plays, and frees it again. */
void plan_with_font(const char *song_path, const char *font_path, struct font_cache *cache);

#endif
