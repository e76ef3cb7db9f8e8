/* The fuzz targets, and what they share. A target aborts when it finds a promise broken. */
#ifndef NEIRO_TESTS_FUZZ_FUZZ_H
#define NEIRO_TESTS_FUZZ_FUZZ_H

#include "score/score.h"

/* Which promise, for the report. */
void fuzz_require(bool holds, const char *promise);

/* Swallows diagnostics, after checking their places. */
struct diag fuzz_diag(void);

/* A piece in the making, small enough to play quickly. It must not be moved. */
struct trial {
    struct diag diag;
    file_set reads;
    struct resources resources;
    struct library library;
    struct timeline timeline;
};

/* `variety` chooses the kernel set and the rate. There are no instruments yet. */
void trial_open(struct trial *trial, size_t variety);

/* If the timeline was filled: finishes it, writes it out both ways, and renders a little of it.
 * Then frees everything. */
void trial_close(struct trial *trial, bool filled);

void fuzz_score(const uint8_t *bytes, size_t size);
void fuzz_scala(const uint8_t *bytes, size_t size);
void fuzz_midi(const uint8_t *bytes, size_t size);
void fuzz_soundfont(const uint8_t *bytes, size_t size);
void fuzz_timbre(const uint8_t *bytes, size_t size);

#endif
