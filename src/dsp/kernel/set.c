/* Gathers one instruction set's groups of kernels. */
#include "dsp/kernels.h"
#include "dsp/vector.h"

#define QUOTED(name) #name
#define NAME_OF(set) QUOTED(set)

extern const struct buffer_kernels KERNELS(buffer);
extern const struct control_kernels KERNELS(control);
extern const struct oscillator_kernels KERNELS(oscillator);
extern const struct noise_kernels KERNELS(noise);
extern const struct formant_kernels KERNELS(formant) __attribute__((weak));
extern const struct pd_kernels KERNELS(pd) __attribute__((weak));
extern const struct comb_kernels KERNELS(comb) __attribute__((weak));
extern const struct sampler_kernels KERNELS(sampler) __attribute__((weak));
extern const struct effect_kernels KERNELS(effect) __attribute__((weak));
extern const struct output_kernels KERNELS(output) __attribute__((weak));

const struct kernels KERNELS(set) = {
    .name = NAME_OF(KERNEL_SET),
    .buffer = &KERNELS(buffer),
    .control = &KERNELS(control),
    .oscillator = &KERNELS(oscillator),
    .noise = &KERNELS(noise),
    .formant = &KERNELS(formant),
    .pd = &KERNELS(pd),
    .comb = &KERNELS(comb),
    .sampler = &KERNELS(sampler),
    .effect = &KERNELS(effect),
    .output = &KERNELS(output),
};
