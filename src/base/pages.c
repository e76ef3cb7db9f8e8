/* Linux's transparent huge pages, and glibc's allocator. Elsewhere this does nothing. */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#include "base/pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "base/limits.h"

void pages_keep_fresh(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, MEBIBYTE / 16);
#endif
}

void pages_advise(void *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    if (bytes < (size_t)4 * MEBIBYTE)
        return;
    /* To the edges of its pages: a mapping advised in part is split, and realloc must copy it. */
    const size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - lead, bytes + lead, MADV_HUGEPAGE);
#endif
}
