/* The floating-point control register of each architecture. */
#include "dsp/denormals.h"

#if defined(__x86_64__)

#include <xmmintrin.h>

enum {
    FLUSH_BITS = 0x8040
}; /* MXCSR: flush to zero, denormals are zero */

static uint64_t current_mode(void)
{
    return _mm_getcsr();
}

void denormals_restore(uint64_t mode)
{
    _mm_setcsr((uint32_t)mode);
}

#elif defined(__aarch64__)

enum {
    FLUSH_BITS = 1 << 24
}; /* FPCR: flush to zero */

static uint64_t current_mode(void)
{
    uint64_t mode = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

void denormals_restore(uint64_t mode)
{
    __asm__ volatile("msr fpcr, %0" : : "r"(mode));
}

#else /* Elsewhere denormals stay, and the same bytes are not promised. */

enum {
    FLUSH_BITS = 0
};

static uint64_t current_mode(void)
{
    return 0;
}

void denormals_restore(uint64_t mode)
{
    (void)mode;
}

#endif

uint64_t denormals_flush(void)
{
    const uint64_t mode = current_mode();
    denormals_restore(mode | FLUSH_BITS);
    return mode;
}
