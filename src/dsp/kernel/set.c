/* Gathers one instruction set's groups of kernels. */
#include "dsp/kernels.h"
#include "dsp/vector.h"

#define QUOTED(name) #name
#define NAME_OF(set) QUOTED(set)

extern const struct buffer_kernels KERNELS(buffer);
extern const struct control_kernels KERNELS(control);
extern const struct oscillator_kernels KERNELS(oscillator);
extern const struct noise_kernels KERNELS(noise);
extern const struct bend_kernels KERNELS(bend);
extern const struct loop_kernels KERNELS(loop);
extern const struct resample_kernels KERNELS(resample);
extern const struct filter_kernels KERNELS(filter);
extern const struct effect_kernels KERNELS(effect);
extern const struct level_kernels KERNELS(level);
extern const struct distortion_kernels KERNELS(distortion);
extern const struct modes_kernels KERNELS(modes);

const struct kernels KERNELS(set) = {
    .name = NAME_OF(KERNEL_SET),
    .buffer = &KERNELS(buffer),
    .control = &KERNELS(control),
    .oscillator = &KERNELS(oscillator),
    .noise = &KERNELS(noise),
    .bend = &KERNELS(bend),
    .loop = &KERNELS(loop),
    .resample = &KERNELS(resample),
    .filter = &KERNELS(filter),
    .effect = &KERNELS(effect),
    .level = &KERNELS(level),
    .distortion = &KERNELS(distortion),
    .modes = &KERNELS(modes),
};
