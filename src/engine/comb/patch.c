/* From a comb layer's settings to the design of its loops. */
#include "engine/comb/patch.h"

static const double nepers_in_60_db = 6.907755278982137;

struct loop_design comb_design(const struct comb_patch *patch, const float *settled, int32_t rate,
                               struct range frequency)
{
    return (struct loop_design){
        .periods = 0.5,
        .decay = nepers_in_60_db / (setting_value(&patch->settings[COMB_RING], settled) * rate),
        .damp = setting_value(&patch->settings[COMB_DAMP], settled),
        .limit = (float)setting_value(&patch->settings[COMB_LIMIT], settled),
        .rate = rate,
        .frequency = frequency,
    };
}
