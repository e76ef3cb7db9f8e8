/* Our own functions against libm, within the bounds that their headers state. */
#include "dsp/maths.h"

#include "dsp/vector.h"
#include "support/sound.h"

enum {
    POINTS = 4001
};

static double along(int point, double low, double high)
{
    return low + (high - low) * point / (POINTS - 1.0);
}

Test(maths, doubles_are_within_a_few_last_places)
{
    for (int i = 0; i < POINTS; i++) {
        const double x = along(i, -60.3, 60.1);
        assert_near(maths_exp2(x) / exp2(x), 1, 1e-15);
        assert_near(maths_log2(exp2(x)), log2(exp2(x)), 1e-15 * fmax(1, fabs(x)));
        assert_near(maths_sin(x), sin(2 * M_PI * remainder(x, 1)), 1.5e-15);
        assert_near(maths_cos(x), cos(2 * M_PI * remainder(x, 1)), 1.5e-15);
    }
}

Test(maths, floats_are_within_their_stated_bounds)
{
    for (int i = 0; i < POINTS; i++) {
        const float x = (float)along(i, -40.3, 40.1);
        const float power = exp2f(x);
        const uint32_t phase = (uint32_t)along(i, 0, UINT32_MAX);
        assert_near(vector_exp2(vector_splat(x))[0] / exp2((double)x), 1, 2e-7);
        assert_near(vector_log2(vector_splat(power))[0], log2((double)power),
                    3e-7 * fmaxf(1, fabsf(x)));
        assert_near(vector_sine((vuint){phase})[0], sin(2 * M_PI * phase * 0x1p-32), 1e-6);
    }
}

Test(maths, keys_and_levels_go_both_ways)
{
    assert_near(maths_key_to_hz(69), 440, 0);
    assert_near(maths_hz_to_key(261.6255653005986), 60, 1e-12);
    assert_near(maths_db_to_gain(-80), 1e-4, 1e-18);
    assert_near(maths_gain_to_db(0.5), -6.020599913279624, 1e-13);
}
