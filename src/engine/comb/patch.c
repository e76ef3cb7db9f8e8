/* From a comb layer's settings to the design of its loops. */
#include "engine/comb/patch.h"

static const double nepers_in_60_db = 6.907755278982137;

float comb_decay(float ring, int32_t rate)
{
    return (float)(nepers_in_60_db / ((double)ring * rate));
}

/* By a series where the subtraction would lose its digits. */
double comb_loss(double decay, double frequency)
{
    const double x = decay / frequency;
    return x < 0.125 ? x * (1 - x * (0.5 - x * (1.0 / 6 - x / 24)))
                     : 1 - maths_exp2(-x / MATHS_LN2);
}

struct loop_design comb_design(const struct comb_patch *patch, const float *settled, int32_t rate,
                               float ring, struct range frequency)
{
    return (struct loop_design){
        .periods = 0.5,
        .decay = comb_decay(ring, rate),
        .damp = setting_value(&patch->settings[COMB_DAMP], settled),
        .limit = (float)setting_value(&patch->settings[COMB_LIMIT], settled),
        .rate = rate,
        .frequency = frequency,
    };
}
