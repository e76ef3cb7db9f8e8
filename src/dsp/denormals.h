/* Denormal numbers are slow, and a decaying sound is full of them. Every thread that makes audio
 * treats them as zero while it does, on every processor alike. */
#ifndef NEIRO_DSP_DENORMALS_H
#define NEIRO_DSP_DENORMALS_H

#include <stdint.h>

/* Returns the calling thread's former mode, for denormals_restore. */
uint64_t denormals_flush(void);
void denormals_restore(uint64_t mode);

#endif
