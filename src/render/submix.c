/* Starting, playing and retiring a submix's voices. */
#include "render/submix.h"

struct spare {
    struct spare *next;
};

void submix_init(struct submix *submix, const struct plan *plan, const struct selection *selection,
                 uint32_t index)
{
    *submix = (struct submix){.plan = plan, .selection = selection, .next_cue = index};
}

void submix_free(struct submix *submix)
{
    array_free(&submix->voices);
    arena_free(&submix->arena);
}

static int size_class(const struct cue *cue)
{
    return 64 - __builtin_clzll(voice_bytes(cue) - 1);
}

static void *take_memory(struct submix *submix, const struct cue *cue)
{
    const int class = size_class(cue);
    struct spare *spare = submix->spares[class];
    if (!spare)
        return arena_alloc(&submix->arena, (size_t)1 << class, 1);
    submix->spares[class] = spare->next;
    return spare;
}

static void retire(struct submix *submix, const struct voice *voice)
{
    const int class = size_class(voice->cue);
    struct spare *spare = (void *)voice->signals;
    spare->next = submix->spares[class];
    submix->spares[class] = spare;
}

static bool start_voices_before(struct submix *submix, int64_t end, struct voice_scratch *scratch)
{
    const struct plan *plan = submix->plan;
    const struct selection *selection = submix->selection;
    for (; submix->next_cue < plan->cues.count; submix->next_cue += plan->submixes) {
        const struct cue *cue = &plan->cues.items[submix->next_cue];
        const struct note *note = &plan->timeline->notes.items[cue->note];
        if (note->frame >= end)
            break;
        if (cue->frames == 0 || note->frame + cue->frames <= selection->first_frame ||
            (selection->parts && !selection->parts[note->part]))
            continue;
        void *memory = take_memory(submix, cue);
        if (!memory || !array_push(&submix->voices, voice_start(memory, cue, plan->timeline,
                                                                selection->seed, scratch)))
            return false;
    }
    return true;
}

static void carry_overhang(struct buses *buses, const struct buses *previous)
{
    for (enum bus bus = 0; bus < BUS_COUNT; bus++) {
        const int32_t overhang = (int32_t)max_i64(previous->filled[bus] - CHUNK_FRAMES, 0);
        memcpy(buses->frames[bus], previous->frames[bus] + CHUNK_FRAMES,
               (size_t)overhang * sizeof(float));
        buses->filled[bus] = overhang;
    }
}

bool submix_play(struct submix *submix, int64_t frame, struct buses *buses,
                 const struct buses *previous, struct voice_scratch *scratch)
{
    carry_overhang(buses, previous);
    buses->frame = frame;
    buses->count = submix->selection->dry ? BUS_REVERB : BUS_COUNT;

    /* Each voice plays all its blocks in a row, while its state and its tables are in the cache. */
    const int64_t end = frame + CHUNK_FRAMES;
    if (!start_voices_before(submix, end, scratch))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < submix->voices.count; i++) {
        struct voice *voice = &submix->voices.items[i];
        bool goes_on = true;
        while (goes_on && voice->start + voice->frame < end)
            goes_on = voice_play(voice, buses, scratch);
        if (goes_on)
            submix->voices.items[kept++] = *voice;
        else
            retire(submix, voice);
    }
    submix->voices.count = kept;
    return true;
}
