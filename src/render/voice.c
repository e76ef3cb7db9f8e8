/* Taking a voice from its graph, through its engine, to the buses. */
#include "render/voice.h"

#include <string.h>

#include "base/hash.h"
#include "base/limits.h"
#include "dsp/kernel/buffer.h"

struct voice_scratch *voice_scratch_new(struct arena *arena, size_t nodes, int32_t rate)
{
    struct voice_scratch *scratch = arena_alloc(arena, 1, sizeof *scratch);
    if (!scratch || !signal_scratch_init(&scratch->signals, arena, nodes, rate))
        return NULL;
    scratch->settled = arena_alloc(arena, LIMIT_OPERATIONS, sizeof(float));
    return scratch->settled ? scratch : NULL;
}

static struct engine_note describe(const struct layer *layer, const struct note *note,
                                   const struct signals *signals, struct voice_scratch *scratch)
{
    const struct graph *graph = layer->graph;
    const struct range *ranges = scratch->signals.ranges;
    struct engine_note described = {
        .kernels = signals->kernels,
        .rate = signals->rate,
        .key = note->key,
        .velocity = note->velocity,
        .previous_velocity = note->previous_velocity,
        .lyric = note->lyric,
        .release = signals->release,
        .frames = signals->edges.frames,
        .settled = scratch->settled,
        .first_frequency = signals->first[graph->outputs[OUTPUT_FREQUENCY]],
        .frequency = ranges[graph->outputs[OUTPUT_FREQUENCY]],
    };
    for (size_t i = 0; i < layer->source->engine->parameter_count; i++) {
        described.firsts[i] = signals->first[graph->outputs[OUTPUT_PARAMETERS + i]];
        described.ranges[i] = ranges[graph->outputs[OUTPUT_PARAMETERS + i]];
    }
    for (size_t i = 0; i < layer->source->settled_count; i++)
        scratch->settled[i] = signals->first[graph->settled[i]];
    return described;
}

/* The frames that are worth making of a voice that is never louder than `loudest`. */
static int64_t audible_frames(const struct signals *signals, float loudest)
{
    const float inaudible = 1e-5F;  /* a third of a 16-bit step */
    const float least_fall = 1e-3F; /* so that a quiet piece can still be turned up */
    const struct graph *graph = signals->graph;
    if (!graph->fader)
        return signals->edges.frames;
    const struct track *track = &signals->tracks[graph->nodes[graph->fader].slot].track;
    const float level = (float)maths_min(inaudible / loudest, least_fall);
    return min_i64(signals->edges.frames, track_last_above(track, level) + signals->edges.fade_out);
}

bool voice_reserve(struct cue *cue, const struct timeline *timeline, void *memory,
                   struct voice_scratch *scratch)
{
    const struct layer *layer = cue->layer;
    const struct note *note = &timeline->notes.items[cue->note];
    const struct signals *signals =
        signals_start(memory, layer->graph, timeline, note, &scratch->signals);
    const struct range loudness = scratch->signals.ranges[layer->graph->outputs[OUTPUT_AMPLITUDE]];
    if (loudness.low == 0 && loudness.high == 0) {
        cue->frames = 0;
        return true;
    }

    struct engine_note described = describe(layer, note, signals, scratch);
    described.frames = audible_frames(signals, (float)maths_max(loudness.high, -loudness.low));
    struct engine_needs needs = {.frames = described.frames};
    if (!layer->source->engine->reserve(layer->source->patch, &described, timeline->resources,
                                        &needs))
        return false;
    cue->frames = needs.frames;
    cue->state_bytes = (uint32_t)needs.state_bytes;
    cue->stereo = needs.stereo;
    cue->restless = needs.restless;
    cue->sends_reverb = scratch->signals.ranges[layer->graph->outputs[OUTPUT_REVERB]].high > 0;
    cue->sends_chorus = scratch->signals.ranges[layer->graph->outputs[OUTPUT_CHORUS]].high > 0;
    return needs.state_bytes <= INT32_MAX;
}

size_t voice_bytes(const struct cue *cue)
{
    return signals_bytes(cue->layer->graph) + cue->state_bytes;
}

/* Only what belongs to the note itself goes in, so that edits elsewhere leave its noise alone. */
static uint64_t identify(const struct cue *cue, const struct timeline *timeline, uint64_t seed)
{
    const struct note *note = &timeline->notes.items[cue->note];
    const char *part = timeline->parts.items[note->part].name;
    uint64_t hash = hash_mix(seed, hash_bytes(part, strlen(part)));
    hash = hash_mix(hash, (uint64_t)note->frame);
    hash = hash_mix(hash, note->played_key);
    return hash_mix(hash, (uint64_t)(cue->layer - note->instrument->layers));
}

struct voice voice_start(void *memory, const struct cue *cue, const struct timeline *timeline,
                         uint64_t seed, struct voice_scratch *scratch)
{
    const struct layer *layer = cue->layer;
    const struct note *note = &timeline->notes.items[cue->note];
    const struct voice voice = {
        .cue = cue,
        .start = note->frame,
        .signals = signals_start(memory, layer->graph, timeline, note, &scratch->signals),
        .state = (char *)memory + signals_bytes(layer->graph),
    };
    struct engine_note described = describe(layer, note, voice.signals, scratch);
    described.seed = identify(cue, timeline, seed);
    layer->source->engine->start(voice.state, layer->source->patch, &described);
    voice.signals->edges.frames = cue->frames;
    voice.signals->restless = cue->restless;
    return voice;
}

/* A mono voice feeds every bus. A stereo one feeds each side its own, and each send half of both.
 */
static float channel_share(bool stereo, int channel, enum bus bus)
{
    if (!stereo)
        return 1;
    if (bus == BUS_LEFT || bus == BUS_RIGHT)
        return (int)bus == channel ? 1 : 0;
    return 0.5F;
}

static void mix_channel(const struct voice *voice, const struct engine_block *block, int channel,
                        struct buses *buses, float *spare)
{
    const struct buffer_kernels *buffer = block->kernels->buffer;
    const struct grid *grid = block->grid;
    const struct signal gain = signals_output(voice->signals, OUTPUT_GAIN);
    float *sound = block->out[channel];
    if (gain.moving)
        buffer->shape(sound, sound, grid, gain);

    float *targets[BUS_COUNT];
    float levels[BUS_COUNT];
    int32_t steady = 0;
    for (enum bus bus = 0; bus < buses->count; bus++) {
        const struct signal send = signals_output(voice->signals, OUTPUT_LEFT + (size_t)bus);
        levels[steady] = channel_share(voice->cue->stereo, channel, bus) *
                         (gain.moving ? 1 : gain.values[0]) * (send.moving ? 1 : send.values[0]);
        if (levels[steady] == 0)
            continue;
        targets[steady] = buses_claim(buses, bus, voice->start + voice->frame, grid->frames);
        if (send.moving) {
            buffer->shape(spare, sound, grid, send);
            buffer->accumulate(targets[steady], spare, levels[steady], grid->frames);
        }
        steady += !send.moving;
    }
    if (steady > 0)
        buffer->spread(targets, levels, steady, sound, grid->frames);
}

bool voice_play(struct voice *voice, struct buses *buses, struct voice_scratch *scratch)
{
    const struct engine *engine = voice->cue->layer->source->engine;
    struct engine_block block;
    block.kernels = voice->signals->kernels;
    block.grid = signals_advance(voice->signals, voice->frame, &scratch->signals);
    block.frame = voice->frame;
    block.frequency = signals_output(voice->signals, OUTPUT_FREQUENCY);
    for (size_t i = 0; i < engine->parameter_count; i++)
        block.signals[i] = signals_output(voice->signals, OUTPUT_PARAMETERS + i);
    block.out[0] = scratch->frames[0] + MAX_LANES;
    block.out[1] = scratch->frames[1] + MAX_LANES;

    engine->render(voice->state, &block);
    for (int channel = 0; channel < (voice->cue->stereo ? 2 : 1); channel++)
        mix_channel(voice, &block, channel, buses, scratch->frames[2] + MAX_LANES);
    voice->frame += block.grid->frames;
    return voice->frame < voice->cue->frames;
}
