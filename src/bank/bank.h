/* The built-in instruments: the .score files in this folder's editions, embedded by embed.sh. */
#ifndef NEIRO_BANK_BANK_H
#define NEIRO_BANK_BANK_H

#include "base/diag.h"

struct bank_file {
    int32_t edition;
    struct source source;
};

/* In the order of their editions, and ending with one of edition 0. An edition that has no files
 * has the instruments of the one before. */
extern const struct bank_file bank_files[];

#endif
