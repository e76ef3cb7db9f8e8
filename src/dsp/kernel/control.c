/* The operations of expressions, and the steps of envelopes. */
#include "dsp/kernel/control.h"

#include "dsp/vector.h"

static vfloat operand(struct signal signal, int32_t knot)
{
    return signal.moving ? vector_load(signal.values + knot) : vector_splat(signal.values[0]);
}

static vfloat number_or_zero(vfloat x)
{
    return vector_select((x < 0) | (x > 0), x, vector_splat(0));
}

static vuint any_phase(vfloat turns)
{
    return vector_phase(vector_clamp(turns, -0x1p21F, 0x1p21F));
}

/* Defines a kernel from its result in terms of x and y. */
#define OPERATION(name, result)                                                   \
    static void name(float *out, struct signal a, struct signal b, int32_t count) \
    {                                                                             \
        for (int32_t i = 0; i < count; i += LANES) {                              \
            const vfloat x = operand(a, i);                                       \
            __attribute__((unused)) const vfloat y = operand(b, i);               \
            vector_store(out + i, result);                                        \
        }                                                                         \
    }

OPERATION(add, x + y)
OPERATION(subtract, x - y)
OPERATION(multiply, (x * y))
OPERATION(divide, vector_select(y == 0, vector_splat(0), x / y))
OPERATION(least, vector_min(number_or_zero(x), y))
OPERATION(greatest, vector_max(number_or_zero(x), y))
OPERATION(power,
          vector_select((x > 0) | (y == 0), vector_exp2(vector_log2(x) * y), vector_splat(0)))
OPERATION(power_of_two, vector_exp2(x))
OPERATION(octaves, vector_log2(x))
OPERATION(sine, vector_sine(any_phase(x)))
OPERATION(triangle, vector_triangle(any_phase(x)))
OPERATION(saw, vector_to_float((vint)(any_phase(x) + (1U << 31))) * 0x1p-31F)
OPERATION(square, vector_to_float((vint)any_phase(x) >> 31 | 1))

static vfloat line_at(const int32_t *knots, int32_t knot, float start, float slope)
{
    const vuint elapsed = (vuint)vector_load_int(knots + knot) - (uint32_t)knots[0];
    return start + slope * vector_to_float((vint)elapsed);
}

static void line(float *out, const int32_t *knots, int32_t count, float start, float slope)
{
    for (int32_t i = 0; i < count; i += LANES)
        vector_store(out + i, line_at(knots, i, start, slope));
}

static void exponential(float *out, const int32_t *knots, int32_t count, float start, float slope)
{
    for (int32_t i = 0; i < count; i += LANES)
        vector_store(out + i, vector_exp2(line_at(knots, i, start, slope)));
}

const struct control_kernels KERNELS(control) = {
    .apply =
        {
            [OPERATION_ADD] = add,
            [OPERATION_SUBTRACT] = subtract,
            [OPERATION_MULTIPLY] = multiply,
            [OPERATION_DIVIDE] = divide,
            [OPERATION_MIN] = least,
            [OPERATION_MAX] = greatest,
            [OPERATION_POWER] = power,
            [OPERATION_EXP2] = power_of_two,
            [OPERATION_LOG2] = octaves,
            [OPERATION_SINE] = sine,
            [OPERATION_TRIANGLE] = triangle,
            [OPERATION_SAW] = saw,
            [OPERATION_SQUARE] = square,
        },
    .line = line,
    .exponential = exponential,
};
