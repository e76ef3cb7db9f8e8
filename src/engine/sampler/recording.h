/* Sound files that layers play. Each is loaded and measured once, however many use it. */
#ifndef NEIRO_ENGINE_SAMPLER_RECORDING_H
#define NEIRO_ENGINE_SAMPLER_RECORDING_H

#include "audio/reader.h"
#include "dsp/clip.h"
#include "engine/engine.h"

struct recording {
    struct audio_info info;
    int64_t frames;        /* at least one */
    const float *sides[2]; /* the same for mono */
    const float *mono;
    bool measured;
    double measured_key;
};

/* Loads the file that a FORM_FILE setting names. NULL on failure. */
struct recording *recording_load(const struct setting *file, struct resources *resources);

/* Measures the pitch, or reports at `place` that there is no steady one. */
bool recording_measure(struct recording *recording, struct place place, struct resources *resources,
                       double *key);

/* Subtracts the DC, if there is any to speak of, from the samples that `clip` will play. */
void recording_remove_offset(float *samples, const struct clip *clip);

/* Brings the last few milliseconds down to nothing. */
void recording_fade_end(float *samples, int64_t frames, int32_t rate);

#endif
