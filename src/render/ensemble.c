/* Voices, a chunk at a time. */
#include "render/ensemble.h"

static bool start_voices_before(struct ensemble *ensemble, struct stage *stage, int64_t end,
                                struct scratch *scratch)
{
    const struct plan *plan = stage->plan;
    for (struct cue_list *cues = &ensemble->cues; cues->count > 0; cues->items++, cues->count--) {
        const struct cue *cue = &plan->cues.items[cues->items[0]];
        if (cue->start >= end)
            break;
        if (!selection_wants(stage->selection, plan, cue))
            continue;
        struct voice voice = {cue, plan_sound(plan, cue),
                              .cached = note_cache_find(stage->cache, cues->items[0])};
        void *memory = recycler_take(&stage->memory, voice_bytes(&voice));
        if (!memory)
            return false;
        voice_start(&voice, memory, plan->timeline, scratch);
        if (!array_push(&ensemble->voices, voice))
            return false;
    }
    return true;
}

static void retire(struct stage *stage, const struct voice *voice)
{
    recycler_return(&stage->memory, voice->mix, voice_bytes(voice));
    if (voice->cached)
        note_cache_release(voice->cached);
}

/* Each voice plays all its blocks in a row, while its state is in the processor's cache. */
bool ensemble_play(struct ensemble *ensemble, struct stage *stage, struct buses *buses,
                   struct scratch *scratch)
{
    const int64_t end = buses->frame + CHUNK_FRAMES;
    if (!start_voices_before(ensemble, stage, end, scratch))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < ensemble->voices.count; i++) {
        struct voice *voice = &ensemble->voices.items[i];
        const struct cue *cue = voice->cue;
        while (voice->frame < min_i64(cue->frames, end - cue->start))
            if (!voice_play(voice, &buses[voice->sound->layer->chain], scratch))
                return false;
        if (voice->frame < cue->frames)
            ensemble->voices.items[kept++] = *voice;
        else
            retire(stage, voice);
    }
    ensemble->voices.count = kept;
    return true;
}
