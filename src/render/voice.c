/* Taking a sound through a voice's own filters and gain to the buses. */
#include "render/voice.h"

#include <string.h>

#include "instrument/wiring.h"
#include "render/filters.h"

/* The frames that are worth making of a voice that is never louder than `loudest`. */
static int64_t audible_frames(const struct signals *signals, int64_t frames, float loudest)
{
    const float inaudible = 1e-5F;  /* a third of a 16-bit step */
    const float least_fall = 1e-3F; /* so that a quiet piece can still be turned up */
    const struct graph *graph = signals->graph;
    if (!graph->fader)
        return frames;
    const struct track *track = &signals->tracks[graph->nodes[graph->fader].slot].track;
    const float level = (float)maths_min(inaudible / loudest, least_fall);
    return min_i64(frames, track_last_above(track, level) + edges_fade_out(signals->rate));
}

void voice_reserve(struct cue *cue, const struct sound *sound, const struct timeline *timeline,
                   void *memory, struct scratch *scratch)
{
    const struct signal_context context = sound_context(sound, timeline);
    const int64_t copies_end = sound_envelopes_end(sound, timeline, memory);
    struct signals *mix = signals_start(memory, sound->layer->wiring->mix, &context);
    const int64_t end = max_i64(mix->end, copies_end);
    const int64_t frames =
        min_i64(end >= 0 ? end : mix->release, sound->note->cut) + edges_fade_out(mix->rate);
    signals_bound(mix, frames, &scratch->signals);

    const struct range loudness = signals_range(mix, &scratch->signals, MIX_AMPLITUDE);
    const float loudest = (float)maths_max(loudness.high, -loudness.low);
    const struct range left = signals_range(mix, &scratch->signals, MIX_LEFT);
    const struct range right = signals_range(mix, &scratch->signals, MIX_RIGHT);
    cue->frames = loudest > 0 ? audible_frames(mix, frames, loudest) : 0;
    cue->centred = left.low == right.high && left.high == right.low && left.low == left.high;
    cue->sends_reverb =
        cue->frames > 0 && signals_range(mix, &scratch->signals, MIX_REVERB).high > 0;
    cue->sends_chorus =
        cue->frames > 0 && signals_range(mix, &scratch->signals, MIX_CHORUS).high > 0;
}

static bool has_own_filters(const struct voice *voice)
{
    return voice->sound->layer->wiring->filters && !voice->sound->filtered;
}

size_t voice_bytes(const struct voice *voice)
{
    const struct layer *layer = voice->sound->layer;
    return signals_bytes(layer->wiring->mix) + (has_own_filters(voice) ? filters_bytes(layer) : 0) +
           (voice->cached ? 0 : synth_bytes(voice->sound));
}

void voice_start(struct voice *voice, void *memory, const struct timeline *timeline,
                 struct scratch *scratch)
{
    const struct cue *cue = voice->cue;
    const struct layer *layer = voice->sound->layer;
    struct signal_context context = sound_context(voice->sound, timeline);
    context.note = cue_note(cue, timeline);
    context.chance = cue->chance;

    struct signals *mix = voice->mix = signals_start(memory, layer->wiring->mix, &context);
    mix->edges =
        (struct edges){signals_first(mix, MIX_AMPLITUDE) != 0 ? edges_fade_in(mix->rate) : 0,
                       edges_fade_out(mix->rate), cue->frames};
    signals_bound(mix, cue->frames, &scratch->signals);
    char *next = (char *)memory + signals_bytes(layer->wiring->mix);
    if (has_own_filters(voice)) {
        voice->filters = filters_start(next, layer, &context, cue->frames, scratch);
        next += filters_bytes(layer);
    }
    if (!voice->cached)
        voice->synth = synth_start(next, voice->sound, timeline, scratch);
}

bool voice_play(struct voice *voice, struct buses *buses, struct scratch *scratch)
{
    float *const own[2] = {scratch_block(scratch, SCRATCH_VOICE),
                           scratch_block(scratch, SCRATCH_VOICE + 1)};
    struct bus_input input = {
        {own[0], own[1]}, voice->sound->stereo, voice->cue->start + voice->frame};
    if (voice->synth)
        synth_play(voice->synth, scratch);
    else if (!note_cache_read(voice->cached, voice->frame / BLOCK_FRAMES, input.sides, scratch))
        return false;
    if (voice->filters) {
        filters_play(voice->filters, 1 + input.stereo, own, input.sides, scratch);
        memcpy(input.sides, own, sizeof own);
    }

    const int32_t frames = (int32_t)min_i64(voice->cue->frames - voice->frame, BLOCK_FRAMES);
    const struct grid *grid = signals_advance(voice->mix, voice->frame, frames, &scratch->signals);
    buses_mix(buses, &input, voice->mix, grid, scratch);
    voice->frame += frames;
    return true;
}
