/* A hint to the system about large blocks of memory. */
#ifndef NEIRO_BASE_PAGES_H
#define NEIRO_BASE_PAGES_H

#include <stddef.h>

/* Asks that a block of several mebibytes, which is going to be filled, be given huge pages. Taking
 * it in small ones, a fault at a time, can cost more than the work that fills it. */
void pages_advise(void *block, size_t bytes);

#endif
