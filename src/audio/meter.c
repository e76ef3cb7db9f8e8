/* Every ebur128_init fills the library's global tables again, so those calls take turns. */
#include "audio/meter.h"

#include <math.h>
#include <pthread.h>

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;

ebur128_state *meter_open(int32_t channels, int32_t rate, int mode)
{
    pthread_mutex_lock(&turn);
    ebur128_state *meter = ebur128_init((unsigned)channels, (unsigned long)rate, mode);
    pthread_mutex_unlock(&turn);
    return meter;
}

double meter_lufs(ebur128_state *meter)
{
    double lufs = -INFINITY;
    pthread_mutex_lock(&turn);
    const int status = ebur128_loudness_global(meter, &lufs);
    pthread_mutex_unlock(&turn);
    return status == EBUR128_SUCCESS ? lufs : -INFINITY;
}

void meter_close(ebur128_state *meter)
{
    if (meter)
        ebur128_destroy(&meter);
}
