/* The sources, curves and links of SoundFont 2.04, sections 8.2 and 9.5. */
#include "soundfont/modulators.h"

enum {
    MIDI_MOST = 127,
    MIDI_MIDDLE = 64,
    LINK_FULL_SCALE = 32768,
};

/* The EMU8000 took 0.4 dB for each decibel of initial attenuation, and banks are voiced for that.
 * Modulators count in full. */
static const double attenuation_scale = 0.4;

/* 40 log10(2) / 96: with an amount of 96 dB, the concave curve is the square law. */
static const double concave_per_octave = 0.12542916485999217;

/* Parts know their bend only in semitones, so the wheel alone is taken to span this many. */
static const double wheel_semitones = 2;

struct wiring {
    struct modulation *modulation;
    struct arena *arena;
    const struct zone *zone;
};

/* Bank select, data entry, parameter numbers and the channel modes are no sources. */
static bool is_source(uint16_t source)
{
    const int index = source & SOURCE_INDEX;
    if ((source & SOURCE_CURVE) > CURVE_SWITCH)
        return false;
    if (source & SOURCE_IS_CC)
        return index != 0 && index != 32 && index != 6 && index != 38 &&
               (index < 98 || index > 101) && index < CONTROL_CC_COUNT;
    return index == SOURCE_NONE || index == SOURCE_VELOCITY || index == SOURCE_KEY ||
           index == SOURCE_KEY_PRESSURE || index == SOURCE_PRESSURE || index == SOURCE_WHEEL ||
           index == SOURCE_WHEEL_RANGE || index == SOURCE_LINK;
}

static int controller_of(uint16_t source)
{
    return source & (SOURCE_IS_CC | SOURCE_INDEX);
}

static const struct expr *absolute(struct arena *arena, const struct expr *x)
{
    return expr_binary(arena, OPERATION_MAX, x, expr_linear(arena, x, -1, 0));
}

/* The concave curve of 1 - x. */
static const struct expr *falling_concave(struct arena *arena, const struct expr *x)
{
    const struct expr *octaves = expr_unary(arena, OPERATION_LOG2, x);
    return expr_binary(arena, OPERATION_MIN, expr_linear(arena, octaves, -concave_per_octave, 0),
                       expr_number(arena, 1));
}

/* 0 under `threshold`, and 1 from there. */
static const struct expr *step(struct arena *arena, const struct expr *x, double threshold)
{
    const double steepness = 1024;
    return expr_clamp(arena, expr_linear(arena, x, steepness, 1 - threshold * steepness), 0, 1);
}

/* From 0 to 1, of `x` from 0 to 1. */
static const struct expr *unipolar(struct arena *arena, const struct expr *x, int curve, bool falls)
{
    const struct expr *mirrored = expr_linear(arena, x, -1, 1);
    switch (curve) {
    case CURVE_CONCAVE:
        return falling_concave(arena, falls ? x : mirrored);
    case CURVE_CONVEX:
        return expr_linear(arena, falling_concave(arena, falls ? mirrored : x), -1, 1);
    case CURVE_SWITCH:
        return falls ? expr_linear(arena, step(arena, x, 0.5), -1, 1) : step(arena, x, 0.5);
    default:
        return falls ? mirrored : x;
    }
}

/* From -1 to 1, of `x` from -1 to 1: the unipolar curve, out from the middle both ways. */
static const struct expr *bipolar(struct arena *arena, const struct expr *x, int curve, bool falls)
{
    if (curve == CURVE_SWITCH) {
        x = expr_linear(arena, step(arena, x, -0.5 / MIDI_MIDDLE), 2, -1);
    } else if (curve != CURVE_LINEAR) {
        const struct expr *above = expr_clamp(arena, x, 0, 1);
        const struct expr *below = expr_clamp(arena, expr_linear(arena, x, -1, 0), 0, 1);
        x = expr_binary(arena, OPERATION_SUBTRACT, unipolar(arena, above, curve, false),
                        unipolar(arena, below, curve, false));
    }
    return falls ? expr_linear(arena, x, -1, 0) : x;
}

/* `x` runs from -1 to 1 if it is centred, and else from 0 to 1. */
static const struct expr *shape(struct arena *arena, uint16_t source, const struct expr *x,
                                bool centred)
{
    const int curve = source & SOURCE_CURVE;
    const bool falls = source & SOURCE_FALLS;
    if (!(source & SOURCE_BIPOLAR))
        return unipolar(arena, centred ? expr_linear(arena, x, 0.5, 0.5) : x, curve, falls);
    return bipolar(arena, centred ? x : expr_linear(arena, x, (double)MIDI_MOST / MIDI_MIDDLE, -1),
                   curve, falls);
}

static const struct expr *read_source(struct arena *arena, uint16_t source)
{
    const struct expr *x = NULL;
    switch (controller_of(source)) {
    case SOURCE_NONE:
        return expr_number(arena, 1);
    case SOURCE_WHEEL:
        x = expr_linear(arena, expr_control(arena, CONTROL_BEND), 1 / wheel_semitones, 0);
        return shape(arena, source, expr_clamp(arena, x, -1, 1), true);
    case SOURCE_IS_CC | CONTROL_PAN:
        return shape(arena, source, expr_control(arena, CONTROL_PAN), true);
    case SOURCE_VELOCITY:
        x = expr_control(arena, CONTROL_STRENGTH);
        break;
    case SOURCE_KEY:
        x = expr_linear(arena, expr_control(arena, CONTROL_PLAYED_KEY), 1.0 / MIDI_MOST, 0);
        break;
    case SOURCE_KEY_PRESSURE:
        x = expr_control(arena, CONTROL_KEY_PRESSURE);
        break;
    case SOURCE_PRESSURE:
        x = expr_control(arena, CONTROL_PRESSURE);
        break;
    case SOURCE_WHEEL_RANGE:
        x = expr_number(arena, wheel_semitones / MIDI_MOST);
        break;
    default:
        x = expr_control(arena, (enum control)(source & SOURCE_INDEX));
    }
    return shape(arena, source, x, false);
}

static bool is_fixed(int32_t amount)
{
    return amount >= 0 && amount <= MIDI_MOST;
}

static const struct expr *source_value(const struct wiring *wiring, uint16_t source)
{
    const int controller = controller_of(source);
    if (controller == SOURCE_KEY || controller == SOURCE_VELOCITY) {
        const int32_t fixed =
            wiring->zone->amounts[controller == SOURCE_KEY ? GENERATOR_FIXED_KEY
                                                           : GENERATOR_FIXED_VELOCITY];
        if (is_fixed(fixed))
            return shape(wiring->arena, source,
                         expr_number(wiring->arena, (double)fixed / MIDI_MOST), false);
    }
    const struct expr **known = &wiring->modulation->sources[source];
    if (!*known)
        *known = read_source(wiring->arena, source);
    return *known;
}

static bool has_effect(struct modulator_record record)
{
    return record.amount != 0 && is_source(record.source) && is_source(record.amount_source) &&
           controller_of(record.amount_source) != SOURCE_LINK &&
           (record.transform == 0 || record.transform == TRANSFORM_ABSOLUTE);
}

static const struct expr *output(const struct wiring *wiring, const struct modulator *modulator);

/* A modulator has one destination, so those that lead to a generator cannot form a ring. */
static const struct expr *linked_value(const struct wiring *wiring,
                                       const struct modulator *modulator)
{
    struct arena *arena = wiring->arena;
    const struct indices siblings = modulator->siblings;
    const uint32_t link = DESTINATION_IS_LINK | (modulator->index - siblings.first);
    const struct expr *sum = expr_number(arena, 0);
    struct modulator feeder = *modulator;
    for (feeder.index = siblings.first; feeder.index < siblings.end; feeder.index++) {
        feeder.record = hydra_modulator(wiring->modulation->hydra, feeder.level, feeder.index);
        if (feeder.record.destination == link && has_effect(feeder.record))
            sum = expr_add(arena, sum, output(wiring, &feeder));
    }
    const bool centred = modulator->record.source & SOURCE_BIPOLAR;
    sum = expr_clamp(arena, expr_linear(arena, sum, 1.0 / LINK_FULL_SCALE, 0), centred ? -1 : 0, 1);
    return shape(arena, modulator->record.source, sum, centred);
}

static const struct expr *product(const struct wiring *wiring, const struct modulator *modulator)
{
    struct arena *arena = wiring->arena;
    const struct modulator_record record = modulator->record;
    if (record.source == (SOURCE_BIPOLAR | SOURCE_WHEEL) &&
        record.amount_source == SOURCE_WHEEL_RANGE)
        return expr_linear(arena, expr_control(arena, CONTROL_BEND),
                           (double)record.amount / MIDI_MOST, 0);

    const struct expr *depth =
        expr_linear(arena, source_value(wiring, record.amount_source), record.amount, 0);
    /* General MIDI 2 lets a song change the depth of the wheel's vibrato. */
    if (record.source == (SOURCE_IS_CC | CONTROL_MOD) &&
        record.destination == GENERATOR_VIBRATO_TO_PITCH)
        depth = expr_multiply(arena, expr_control(arena, CONTROL_MOD_DEPTH),
                              expr_linear(arena, depth, 1 / control_default(CONTROL_MOD_DEPTH), 0));
    return expr_multiply(arena, depth,
                         controller_of(record.source) == SOURCE_LINK
                             ? linked_value(wiring, modulator)
                             : source_value(wiring, record.source));
}

static const struct expr *output(const struct wiring *wiring, const struct modulator *modulator)
{
    const struct expr *value = product(wiring, modulator);
    return modulator->record.transform == TRANSFORM_ABSOLUTE ? absolute(wiring->arena, value)
                                                             : value;
}

bool modulators_apply(struct modulation *modulation, const struct zone *zone,
                      const struct expr *values[GENERATOR_COUNT])
{
    struct arena *arena = modulation->arena;
    const struct wiring wiring = {modulation, arena, zone};
    const struct expr *zero = expr_number(arena, 0);
    for (size_t i = 0; i < GENERATOR_COUNT; i++) {
        const double scale = i == GENERATOR_ATTENUATION ? attenuation_scale : 1;
        values[i] = zone->amounts[i] ? expr_number(arena, scale * zone->amounts[i]) : zero;
    }
    for (uint32_t i = 0; i < zone->modulator_count; i++) {
        const struct modulator *modulator = &zone->modulators[i];
        const struct expr **value = &values[modulator->record.destination];
        if (has_effect(modulator->record))
            *value = expr_add(arena, *value, output(&wiring, modulator));
    }
    if (!is_fixed(zone->amounts[GENERATOR_FIXED_KEY]))
        values[GENERATOR_FIXED_KEY] = expr_control(arena, CONTROL_KEY);

    for (size_t i = 0; i < GENERATOR_COUNT; i++)
        if (!values[i])
            return false;
    return true;
}
