/* From generators to the expressions of a layer.
 *
 *     vibrato ---------+
 *     mod envelope ----+------------+        volume envelope
 *     mod LFO ---------+------------+--------------+
 *                      v            v              v
 *                    sample --> low-pass --> amplifier --> pan and sends
 */
#include "soundfont/voicing.h"

enum {
    LONGEST_HOLD = 5000, /* in time cents, and the longest delay too */
    LONGEST_RAMP = 8000,
    SHORTEST_RELEASE = -7200, /* 16 ms for the whole fall; a quicker one would click */
    ATTACK_CHORDS = 11,       /* that stand for the mod envelope's curve, within 0.6 % */
    FIRST_CHOKE_GROUP = 10000 /* past those that a score can name */
};

/* What the volume envelope falls by in its decay or release time, and at the lowest sustain. The
 * specification has both 100 dB and 96 dB, and FluidSynth goes by the second. */
static const double envelope_db = 96;

static const double octaves_per_db = 0.16609640474436813;

struct voicer {
    struct arena *arena;
    const struct expr *values[GENERATOR_COUNT];
    const struct expr *mod_envelope;
    const struct expr *mod_lfo;
};

static const struct expr *number(const struct voicer *voicer, double value)
{
    return expr_number(voicer->arena, value);
}

static const struct expr *within(const struct voicer *voicer, int generator, double low,
                                 double high)
{
    return expr_clamp(voicer->arena, voicer->values[generator], low, high);
}

/* 2 to the power of scale * x + offset. */
static const struct expr *power(const struct voicer *voicer, const struct expr *x, double scale,
                                double offset)
{
    x = expr_linear(voicer->arena, x, scale, offset);
    return x && x->kind == EXPR_NUMBER ? number(voicer, maths_exp2(x->number))
                                       : expr_unary(voicer->arena, OPERATION_EXP2, x);
}

static const struct expr *hertz(const struct voicer *voicer, const struct expr *cents)
{
    return power(voicer, cents, 1.0 / 1200, maths_log2(maths_key_to_hz(0)));
}

static const struct expr *seconds(const struct voicer *voicer, const struct expr *cents,
                                  double shortest, double longest)
{
    return power(voicer, expr_clamp(voicer->arena, cents, shortest, longest), 1.0 / 1200, 0);
}

/* The shortest delay is the default, and is taken for none: notes must start on their frame. */
static const struct expr *delay(const struct voicer *voicer, int generator)
{
    const struct expr *cents = voicer->values[generator];
    return cents->kind == EXPR_NUMBER && cents->number <= SHORTEST_TIME
               ? number(voicer, 0)
               : seconds(voicer, cents, SHORTEST_TIME, LONGEST_HOLD);
}

/* base + depth * source. */
static const struct expr *add_scaled(const struct voicer *voicer, const struct expr *base,
                                     int depth, const struct expr *source)
{
    if (expr_is_number(voicer->values[depth], 0))
        return base;
    return expr_add(voicer->arena, base,
                    expr_multiply(voicer->arena, voicer->values[depth], source));
}

/* The times that both envelopes have, in seconds. */
struct times {
    const struct expr *delay, *attack, *hold, *decay, *release;
};

static struct times envelope_times(const struct voicer *voicer, int first, double shortest_release)
{
    const struct expr *const *stages = voicer->values + first;
    const struct expr *keys_down =
        expr_linear(voicer->arena, voicer->values[GENERATOR_FIXED_KEY], -1, 60);
    const struct expr *hold =
        add_scaled(voicer, stages[STAGE_HOLD], first + STAGE_KEY_TO_HOLD, keys_down);
    const struct expr *decay =
        add_scaled(voicer, stages[STAGE_DECAY], first + STAGE_KEY_TO_DECAY, keys_down);
    return (struct times){
        delay(voicer, first + STAGE_DELAY),
        seconds(voicer, stages[STAGE_ATTACK], SHORTEST_TIME, LONGEST_RAMP),
        seconds(voicer, hold, SHORTEST_TIME, LONGEST_HOLD),
        seconds(voicer, decay, SHORTEST_TIME, LONGEST_RAMP),
        seconds(voicer, stages[STAGE_RELEASE], shortest_release, LONGEST_RAMP),
    };
}

struct steps {
    struct envelope envelope;
    const struct expr *operands[2 * ENVELOPE_MAX_STEPS];
};

static void add_step(struct steps *steps, const struct expr *time, const struct expr *level)
{
    const size_t step = (size_t)steps->envelope.step_count++;
    steps->operands[2 * step] = time;
    steps->operands[2 * step + 1] = level;
}

/* The times of the decay and the release are those of a whole `fall`, wherever they start. */
static const struct expr *finish_envelope(const struct voicer *voicer, struct steps *steps,
                                          struct times times, double fall,
                                          const struct expr *sustain, double bottom)
{
    struct arena *arena = voicer->arena;
    struct envelope *envelope = &steps->envelope;
    add_step(steps, times.hold, number(voicer, 1));
    envelope->hold = envelope->step_count;
    add_step(steps, expr_binary(arena, OPERATION_DIVIDE, number(voicer, fall), times.decay),
             sustain);
    add_step(steps, expr_binary(arena, OPERATION_DIVIDE, number(voicer, fall), times.release),
             number(voicer, bottom));
    envelope->steps[envelope->hold].by_rate = true;
    envelope->steps[envelope->hold + 1].by_rate = true;
    return expr_envelope(arena, envelope, steps->operands);
}

/* It rises in a straight line, and falls straight in decibels. */
static const struct expr *volume_envelope(const struct voicer *voicer)
{
    const int first = GENERATOR_VOLUME_ENVELOPE;
    const struct times times = envelope_times(voicer, first, SHORTEST_RELEASE);
    struct steps steps = {0};
    for (int i = 0; i < ENVELOPE_MAX_STEPS; i++)
        steps.envelope.steps[i].decibels = true;
    add_step(&steps, times.delay, number(voicer, 0));
    add_step(&steps, times.attack, number(voicer, 1));
    const struct expr *sustain = power(voicer, within(voicer, first + STAGE_SUSTAIN, 0, 1000),
                                       -envelope_db * octaves_per_db / 1000, 0);
    return finish_envelope(voicer, &steps, times, envelope_db, sustain,
                           maths_db_to_gain(-envelope_db));
}

/* It rises on the convex curve, 1 + 40 log10(t) / 96, and falls in straight lines. */
static const struct expr *mod_envelope(const struct voicer *voicer)
{
    struct arena *arena = voicer->arena;
    const int first = GENERATOR_MOD_ENVELOPE;
    const struct times times = envelope_times(voicer, first, SHORTEST_TIME);
    struct steps steps = {0};
    add_step(&steps, times.delay, number(voicer, 0));
    double reached = 0;
    for (int chord = 1; chord <= ATTACK_CHORDS; chord++) {
        const double level = (double)chord / ATTACK_CHORDS;
        const double share = maths_db_to_gain((level - 1) * envelope_db / 2);
        add_step(&steps, expr_linear(arena, times.attack, share - reached, 0),
                 number(voicer, level));
        reached = share;
    }
    const struct expr *sustain =
        expr_linear(arena, within(voicer, first + STAGE_SUSTAIN, 0, 1000), -0.001, 1);
    return finish_envelope(voicer, &steps, times, 1, sustain, 0);
}

/* A triangle that stands still at 0 through its delay, and then goes up. */
static const struct expr *lfo(const struct voicer *voicer, int first)
{
    struct arena *arena = voicer->arena;
    const struct expr *rate = hertz(voicer, within(voicer, first + LFO_FREQUENCY, -16000, 4500));
    const struct expr *wait = delay(voicer, first + LFO_DELAY);
    if (wait && !expr_is_number(wait, 0)) {
        struct steps gate = {.envelope.hold = ENVELOPE_NO_HOLD};
        add_step(&gate, wait, number(voicer, 0));
        add_step(&gate, number(voicer, 0), number(voicer, 1));
        rate = expr_multiply(arena, rate, expr_envelope(arena, &gate.envelope, gate.operands));
    }
    return wait ? expr_unary(arena, OPERATION_TRIANGLE, expr_of(arena, EXPR_CYCLES, rate)) : NULL;
}

static int root_key(const struct zone *zone, struct sample_record record)
{
    const int32_t key = zone->amounts[GENERATOR_ROOT_KEY];
    if (key >= 0 && key <= INT8_MAX)
        return key;
    return record.root_key <= INT8_MAX ? record.root_key : 60;
}

/* In semitones from the note's key, which it first takes away: the zone has its own scale. */
static const struct expr *pitch(const struct voicer *voicer, const struct zone *zone,
                                struct sample_record record)
{
    struct arena *arena = voicer->arena;
    const struct expr *const *values = voicer->values;
    const struct expr *keys =
        expr_linear(arena, values[GENERATOR_FIXED_KEY], 1, -root_key(zone, record));
    const struct expr *cents = expr_linear(arena, expr_control(arena, CONTROL_KEY), -100,
                                           100 * ZONE_ROOT_KEY + record.correction_cents);
    cents = add_scaled(voicer, cents, GENERATOR_SCALE_TUNING, keys);
    cents = expr_add(arena, cents, expr_linear(arena, values[GENERATOR_COARSE_TUNE], 100, 0));
    cents = expr_add(arena, cents, values[GENERATOR_FINE_TUNE]);
    cents = add_scaled(voicer, cents, GENERATOR_MOD_ENVELOPE_TO_PITCH, voicer->mod_envelope);
    cents = add_scaled(voicer, cents, GENERATOR_VIBRATO_TO_PITCH, lfo(voicer, GENERATOR_VIBRATO));
    cents = add_scaled(voicer, cents, GENERATOR_MOD_LFO_TO_PITCH, voicer->mod_lfo);
    return expr_linear(arena, cents, 0.01, 0);
}

static const struct expr *cutoff(const struct voicer *voicer)
{
    const struct expr *cents = voicer->values[GENERATOR_CUTOFF];
    cents = add_scaled(voicer, cents, GENERATOR_MOD_ENVELOPE_TO_CUTOFF, voicer->mod_envelope);
    cents = add_scaled(voicer, cents, GENERATOR_MOD_LFO_TO_CUTOFF, voicer->mod_lfo);
    return hertz(voicer, expr_clamp(voicer->arena, cents, LOWEST_CUTOFF, HIGHEST_CUTOFF));
}

/* The pass band sinks by half of the resonance. There is no gain for the bank as a whole: with
 * every layer's headroom, the common ones play a usual song near -20 dB RMS. */
static const struct expr *gain(const struct voicer *voicer, const struct expr *resonance)
{
    struct arena *arena = voicer->arena;
    const struct expr *loss = expr_add(arena, expr_linear(arena, resonance, 0.5, 0),
                                       within(voicer, GENERATOR_ATTENUATION, 0, 1440));
    if (!expr_is_number(voicer->values[GENERATOR_MOD_LFO_TO_VOLUME], 0)) {
        const struct expr *depth = within(voicer, GENERATOR_MOD_LFO_TO_VOLUME, -960, 960);
        loss = expr_binary(arena, OPERATION_SUBTRACT, loss,
                           expr_multiply(arena, depth, voicer->mod_lfo));
    }
    return power(voicer, loss, -octaves_per_db / 10, 0);
}

/* A send controller at its top gives a bank's zones 20 %, and that is to be as wet as it makes any
 * other instrument. */
static const struct expr *send(const struct voicer *voicer, int generator)
{
    return expr_linear(voicer->arena, within(voicer, generator, 0, 1000), 1.0 / 200, 0);
}

static const struct expr *offset(const struct voicer *voicer, int fine, int coarse)
{
    return expr_add(voicer->arena, voicer->values[fine],
                    expr_linear(voicer->arena, voicer->values[coarse], COARSE_SAMPLES, 0));
}

static const struct source_patch *make_source(const struct voicer *voicer, struct zone_patch patch)
{
    const struct expr *settled[ZONE_SETTLED_COUNT] = {
        [ZONE_START] = offset(voicer, GENERATOR_START, GENERATOR_START_COARSE),
        [ZONE_END] = offset(voicer, GENERATOR_END, GENERATOR_END_COARSE),
        [ZONE_LOOP_START] = offset(voicer, GENERATOR_LOOP_START, GENERATOR_LOOP_START_COARSE),
        [ZONE_LOOP_END] = offset(voicer, GENERATOR_LOOP_END, GENERATOR_LOOP_END_COARSE),
        [ZONE_DELAY] = delay(voicer, GENERATOR_VOLUME_ENVELOPE + STAGE_DELAY),
    };
    const struct source_patch source = {
        .engine = &engine_zone,
        .patch = arena_copy(voicer->arena, &patch, 1, sizeof patch),

        .settled = arena_copy(voicer->arena, settled, 1, sizeof settled),
        .settled_count = ZONE_SETTLED_COUNT,
    };
    return source.patch && source.settled ? arena_copy(voicer->arena, &source, 1, sizeof source)
                                          : NULL;
}

bool voicing_make(struct layer *layer, const struct zone *zone, struct sample_record record,
                  struct zone_patch patch, struct modulation *modulation)
{
    struct arena *arena = modulation->arena;
    struct voicer voicer = {arena};
    const struct expr **values = voicer.values;
    if (!modulators_apply(modulation, zone, values))
        return false;
    if (!expr_is_number(values[GENERATOR_MOD_ENVELOPE_TO_PITCH], 0) ||
        !expr_is_number(values[GENERATOR_MOD_ENVELOPE_TO_CUTOFF], 0))
        voicer.mod_envelope = mod_envelope(&voicer);
    if (!expr_is_number(values[GENERATOR_MOD_LFO_TO_PITCH], 0) ||
        !expr_is_number(values[GENERATOR_MOD_LFO_TO_CUTOFF], 0) ||
        !expr_is_number(values[GENERATOR_MOD_LFO_TO_VOLUME], 0))
        voicer.mod_lfo = lfo(&voicer, GENERATOR_MOD_LFO);

    const struct expr *resonance = within(&voicer, GENERATOR_RESONANCE, 0, 960);
    const struct expr *envelope = volume_envelope(&voicer);
    const int32_t class = zone->amounts[GENERATOR_EXCLUSIVE_CLASS];

    /* No resonance is a Q of the root of a half, which has no peak. */
    const struct layer_filter filter = {FILTER_LOWPASS, cutoff(&voicer),
                                        power(&voicer, resonance, octaves_per_db / 10, -0.5), true};
    *layer = (struct layer){
        .source = make_source(&voicer, patch),
        .keys = zone->keys,
        .velocities = zone->velocities,
        .choke = (uint16_t)(class > 0 ? FIRST_CHOKE_GROUP + class : 0),
        .amp = expr_multiply(arena, gain(&voicer, resonance), envelope),
        .pitch = pitch(&voicer, zone, record),
        .pan = expr_linear(arena, values[GENERATOR_PAN], 1.0 / 500, 0),
        .filters = arena_copy(arena, &filter, 1, sizeof filter),
        .filter_count = 1,
        .bare = true,
        .reverb = send(&voicer, GENERATOR_REVERB),
        .chorus = send(&voicer, GENERATOR_CHORUS),
        .fader = envelope,
    };
    return filter.cutoff && filter.q && layer->filters && layer->source && layer->amp &&
           layer->pitch && layer->pan && layer->reverb && layer->chorus;
}
