/* Finding out about a voice from its mix. */
#include "render/plan/cue.h"

#include "instrument/wiring.h"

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

void cue_measure(struct cue *cue, const struct sound *sound, const struct timeline *timeline,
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
