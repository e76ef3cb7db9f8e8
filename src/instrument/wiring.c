/* The laws of General MIDI, as expressions. */
#include "instrument/wiring.h"

/* A layer at full velocity and volume leaves this much room for the others. */
static const double headroom = 0.5;
static const double largest_amp = 1000;
static const double vibrato_hz = 5.5;
static const double soft_pedal_gain = 0.6;
static const double lowest_key = -36; /* 1 Hz */

static const struct expr *squared(struct arena *arena, const struct expr *a)
{
    return expr_multiply(arena, a, a);
}

/* As on a piano, the soft pedal acts on the notes that start under it. */
static const struct expr *softness(struct arena *arena)
{
    const struct expr *points[] = {
        expr_control(arena, CONTROL_SOFT),
        expr_number(arena, 0.499),
        expr_number(arena, 1),
        expr_number(arena, 0.5),
        expr_number(arena, soft_pedal_gain),
    };
    return expr_of(arena, EXPR_SETTLED, expr_map(arena, points, COUNT_OF(points)));
}

/* What stays put during a note is multiplied together first, so that it costs nothing later. */
static const struct expr *amplitude(struct arena *arena, const struct layer *layer)
{
    const struct expr *level = expr_linear(arena, expr_control(arena, CONTROL_MASTER), headroom, 0);
    if (!layer->bare) {
        const struct expr *touch =
            expr_binary(arena, OPERATION_POWER, expr_leaf(arena, EXPR_VELOCITY), layer->touch);
        const struct expr *fader = expr_multiply(arena, expr_control(arena, CONTROL_VOLUME),
                                                 expr_control(arena, CONTROL_EXPRESSION));
        level = expr_multiply(arena, level, expr_multiply(arena, touch, softness(arena)));
        level = expr_multiply(arena, level, squared(arena, fader));
    }
    return expr_multiply(arena, level, expr_clamp(arena, layer->amp, -largest_amp, largest_amp));
}

static const struct expr *frequency(struct arena *arena, const struct layer *layer, int32_t rate)
{
    const struct expr *key = expr_linear(arena, expr_leaf(arena, EXPR_KEY), 1, -69);
    key = expr_add(arena, key, expr_control(arena, CONTROL_TUNING));
    key = expr_add(arena, key, expr_control(arena, CONTROL_GLIDE));
    if (!layer->bare)
        key = expr_add(arena, key, expr_control(arena, CONTROL_BEND));
    key = expr_add(arena, key, layer->pitch);
    if (layer->vibrato) {
        const struct expr *depth = expr_multiply(arena, expr_control(arena, CONTROL_MOD),
                                                 expr_control(arena, CONTROL_MOD_DEPTH));
        const struct expr *wave = expr_lfo(arena, expr_number(arena, vibrato_hz));
        key = expr_add(arena, key, expr_multiply(arena, depth, wave));
    }
    key = expr_binary(arena, OPERATION_MAX, key, expr_number(arena, lowest_key - 69));
    const struct expr *ratio =
        expr_unary(arena, OPERATION_EXP2, expr_linear(arena, key, 1.0 / 12, 0));
    return expr_binary(arena, OPERATION_MIN, expr_linear(arena, ratio, 440.0 / rate, 0),
                       expr_number(arena, ENGINE_MAX_FREQUENCY));
}

/* Equal power: a quarter of a sine from one side to the other. */
static const struct expr *pan_gain(struct arena *arena, const struct expr *pan, double side)
{
    return expr_unary(arena, OPERATION_SINE, expr_linear(arena, pan, side / 8, 1.0 / 8));
}

static const struct expr *send(struct arena *arena, const struct expr *own, enum control control)
{
    return own ? own : expr_control(arena, control);
}

void wiring_connect(const struct layer *layer, struct resources *resources,
                    const struct expr *outputs[OUTPUT_COUNT])
{
    struct arena *arena = &resources->arena;
    const struct expr *pan = layer->pan;
    if (!layer->bare)
        pan = expr_add(arena, pan, expr_control(arena, CONTROL_PAN));
    pan = expr_clamp(arena, pan, -1, 1);

    outputs[OUTPUT_FREQUENCY] = frequency(arena, layer, resources->rate);
    outputs[OUTPUT_AMPLITUDE] = amplitude(arena, layer);
    outputs[OUTPUT_GAIN] =
        expr_multiply(arena, outputs[OUTPUT_AMPLITUDE], expr_leaf(arena, EXPR_EDGES));
    outputs[OUTPUT_LEFT] = pan_gain(arena, pan, -1);
    outputs[OUTPUT_RIGHT] = pan_gain(arena, pan, 1);
    outputs[OUTPUT_REVERB] = send(arena, layer->reverb, CONTROL_REVERB);
    outputs[OUTPUT_CHORUS] = send(arena, layer->chorus, CONTROL_CHORUS);
}
