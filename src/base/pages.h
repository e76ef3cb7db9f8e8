/* Hints to the system about large blocks of memory. */
#ifndef NEIRO_BASE_PAGES_H
#define NEIRO_BASE_PAGES_H

#include <stddef.h>

/* Asks that a block of several mebibytes, which is going to be filled, be given huge pages. Taking
 * it in small ones, a fault at a time, can cost more than the work that fills it. */
void pages_advise(void *block, size_t bytes);

/* Has large blocks always come fresh from the system. Most of a zeroed one is then never touched,
 * and costs nothing. Call it once, before any thread starts. */
void pages_keep_fresh(void);

#endif
