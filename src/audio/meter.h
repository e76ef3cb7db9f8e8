/* Starting libebur128 safely. */
#ifndef NEIRO_AUDIO_METER_H
#define NEIRO_AUDIO_METER_H

#include <ebur128.h>
#include <stdint.h>

/* As ebur128_init, but any thread may call it. NULL when memory runs out. */
ebur128_state *meter_open(int32_t channels, int32_t rate, int mode);

/* As ebur128_loudness_global, from any thread. -infinity if nothing passes the gate. */
double meter_lufs(ebur128_state *meter);

/* Takes NULL too. */
void meter_close(ebur128_state *meter);

#endif
