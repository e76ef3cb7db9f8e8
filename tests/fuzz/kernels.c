/* Stands in for dsp/kernels.c, so that only two kernel sets need be built. */
#include "dsp/kernels.h"

extern const struct kernels kernel_set_scalar, kernel_set_baseline;

const struct kernels *kernels_available(size_t index)
{
    static const struct kernels *const sets[] = {&kernel_set_scalar, &kernel_set_baseline};
    return index < 2 ? sets[index] : NULL;
}
