/* The built-in instruments: the .score files of this folder, embedded by embed.sh. */
#ifndef NEIRO_BANK_BANK_H
#define NEIRO_BANK_BANK_H

#include "base/diag.h"

/* Ends with an entry that has no name. */
extern const struct source bank_sources[];

#endif
