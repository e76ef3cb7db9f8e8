/* Under a tempo T + kq, the time to beat q is the integral of 60 / (T + kq): a logarithm. */
#include "timeline/beat.h"

#include <math.h>

#include "dsp/maths.h"

/* Below this the closed forms lose their digits, and two terms of a series are better. */
static const double SLIGHT = 1e-5;

double beat_seconds(const struct beat_span *span, double quarter)
{
    const double quarters = quarter - span->quarter;
    const double x = span->slope * quarters / span->tempo;
    const double stretch = fabs(x) < SLIGHT ? 1 - x / 2 : maths_log2(1 + x) * MATHS_LN2 / x;
    return span->seconds + quarters * 60 / span->tempo * stretch;
}

double beat_quarter(const struct beat_span *span, double seconds)
{
    const double minutes = (seconds - span->seconds) / 60;
    const double x = span->slope * minutes;
    const double stretch = fabs(x) < SLIGHT ? 1 + x / 2 : (maths_exp2(x / MATHS_LN2) - 1) / x;
    return span->quarter + minutes * span->tempo * stretch;
}

size_t beat_seek(const struct beat_span *spans, size_t count, double seconds)
{
    size_t low = 0;
    while (count - low > 1) {
        const size_t middle = low + (count - low) / 2;
        if (spans[middle].seconds <= seconds)
            low = middle;
        else
            count = middle;
    }
    return low;
}
