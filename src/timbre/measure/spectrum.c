/* Windowed transforms. The size is the next that KISS FFT is quick at, padded with zeros. */
#include "timbre/measure/spectrum.h"

#include <kiss_fftr.h>
#include <math.h>

bool spectrum_init(struct spectrum *spectrum, struct arena *arena, int32_t rate, double seconds,
                   enum window_shape shape)
{
    const double half = fmax(seconds * rate / 2, 4);
    const int32_t reach = (int32_t)ceil(half) - 1;
    const int size = kiss_fftr_next_fast_size_real(2 * reach + 1);
    size_t bytes = 0;
    kiss_fftr_alloc(size, 0, NULL, &bytes);
    void *memory = arena_alloc(arena, bytes, 1);
    *spectrum = (struct spectrum){
        .reach = reach,
        .bins = size / 2 + 1,
        .bin_hz = (double)rate / size,
        .window = arena_alloc(arena, (size_t)size, sizeof(float)),
        .windowed = arena_alloc(arena, (size_t)size, sizeof(float)),
        .transform = memory ? kiss_fftr_alloc(size, 0, memory, &bytes) : NULL,
        .transformed = arena_alloc(arena, (size_t)size / 2 + 1, sizeof(kiss_fft_cpx)),
    };
    if (!spectrum->window || !spectrum->windowed || !spectrum->transform || !spectrum->transformed)
        return false;

    const double mean = shape == WINDOW_HANN ? 1.0 / 2 : 3.0 / 8;
    for (int32_t i = -reach; i <= reach; i++) {
        const double hann = (1 + cos(M_PI * i / half)) / 2;
        const double weight = (shape == WINDOW_HANN ? hann : hann * hann) / (mean * half);
        spectrum->window[reach + i] = (float)weight;
        spectrum->noise_bins += weight * weight * size / 4;
    }
    return true;
}

/* Compilers turn groups of four into vector operations. */
static void multiply(float *restrict products, const float *restrict a, const float *restrict b,
                     int32_t count)
{
    int32_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (int32_t k = 0; k < 4; k++)
            products[i + k] = a[i + k] * b[i + k];
    for (; i < count; i++)
        products[i] = a[i] * b[i];
}

static void square(float *restrict power, const kiss_fft_cpx *restrict bins, int32_t count)
{
    int32_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (int32_t k = 0; k < 4; k++)
            power[i + k] = bins[i + k].r * bins[i + k].r + bins[i + k].i * bins[i + k].i;
    for (; i < count; i++)
        power[i] = bins[i].r * bins[i].r + bins[i].i * bins[i].i;
}

void spectrum_take(struct spectrum *spectrum, const float *centre, float *power)
{
    multiply(spectrum->windowed, centre - spectrum->reach, spectrum->window,
             2 * spectrum->reach + 1);
    kiss_fftr(spectrum->transform, spectrum->windowed, spectrum->transformed);
    square(power, spectrum->transformed, spectrum->bins);
}

struct peak spectrum_peak(const struct spectrum *spectrum, const float *power, int32_t bin)
{
    /* The window's main lobe is closest to a parabola when raised to this power. */
    const float exponent = 0.068F;
    const double below = powf(power[bin - 1], exponent);
    const double top = powf(power[bin], exponent);
    const double above = powf(power[bin + 1], exponent);
    const double offset = (above - below) / (2 * fmax(2 * top - above - below, 1e-9));
    return (struct peak){(bin + offset) * spectrum->bin_hz,
                         pow(top + (above - below) * offset / 4, 1 / exponent)};
}

bool spectrum_stands_out(const struct spectrum *spectrum, const float *power, int32_t bin,
                         int32_t reach, float depth)
{
    for (int32_t step = -1; step <= 1; step += 2) {
        int32_t i = bin + step;
        for (; i > 0 && i < spectrum->bins - 1 && power[i] > depth * power[bin]; i += step)
            if (power[i] > power[bin] || abs(i - bin) == reach)
                return false;
    }
    return true;
}

void spectrum_bands(const struct spectrum *spectrum, const float *power, const double *centres_hz,
                    int count, double *bands)
{
    const double bins_per_hz = 1 / spectrum->bin_hz;
    int32_t bin = (int32_t)(centres_hz[0] * bins_per_hz) + 1;
    double rising = 0;
    for (int gap = 0; gap <= count; gap++) {
        const double low = centres_hz[gap] * bins_per_hz;
        const double high = centres_hz[gap + 1] * bins_per_hz;
        double sum = 0;
        double moment = 0;
        for (; bin <= high && bin < spectrum->bins; bin++) {
            sum += power[bin];
            moment += power[bin] * (bin - low);
        }
        moment /= high - low;
        if (gap > 0)
            bands[gap - 1] = (rising + sum - moment) / spectrum->noise_bins;
        rising = moment;
    }
}
