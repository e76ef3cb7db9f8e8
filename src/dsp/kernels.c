/* Choosing a kernel set at run time. */
#include "dsp/kernels.h"

#include <stdbool.h>
#include <string.h>

#include "base/array.h"

extern const struct kernels kernel_set_scalar, kernel_set_sse2, kernel_set_avx2, kernel_set_avx512,
    kernel_set_neon;

const struct kernels *kernels_available(size_t index)
{
    /* Each set needs all that the one before it does. */
#if defined(__x86_64__)
    const bool avx2 = __builtin_cpu_supports("avx2");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                        __builtin_cpu_supports("avx512vl");
    const struct kernels *sets[] = {&kernel_set_scalar, &kernel_set_sse2,
                                    avx2 ? &kernel_set_avx2 : NULL,
                                    avx512 ? &kernel_set_avx512 : NULL};
#elif defined(__aarch64__)
    const struct kernels *sets[] = {&kernel_set_scalar, &kernel_set_neon};
#else
    const struct kernels *sets[] = {&kernel_set_scalar};
#endif
    return index < COUNT_OF(sets) ? sets[index] : NULL;
}

const struct kernels *kernels_fastest(void)
{
    size_t index = 0;
    while (kernels_available(index + 1))
        index++;
    return kernels_available(index);
}

const struct kernels *kernels_find(const char *name)
{
    for (size_t index = 0; kernels_available(index); index++)
        if (strcmp(kernels_available(index)->name, name) == 0)
            return kernels_available(index);
    return NULL;
}
