/* Starting, playing and retiring a lane's voices. */
#include "render/lane.h"

struct spare {
    struct spare *next;
};

void lane_init(struct lane *lane, const struct plan *plan, const struct selection *selection,
               uint32_t index)
{
    *lane = (struct lane){.plan = plan, .selection = selection, .next_cue = index};
}

void lane_free(struct lane *lane)
{
    array_free(&lane->voices);
    arena_free(&lane->arena);
}

static int size_class(const struct cue *cue)
{
    return 64 - __builtin_clzll(voice_bytes(cue) - 1);
}

static void *take_memory(struct lane *lane, const struct cue *cue)
{
    const int class = size_class(cue);
    struct spare *spare = lane->spares[class];
    if (!spare)
        return arena_alloc(&lane->arena, (size_t)1 << class, 1);
    lane->spares[class] = spare->next;
    return spare;
}

static void retire(struct lane *lane, const struct voice *voice)
{
    const int class = size_class(voice->cue);
    struct spare *spare = (void *)voice->signals;
    spare->next = lane->spares[class];
    lane->spares[class] = spare;
}

static bool start_voices_before(struct lane *lane, int64_t end, struct voice_scratch *scratch)
{
    const struct plan *plan = lane->plan;
    const struct selection *selection = lane->selection;
    for (; lane->next_cue < plan->cues.count; lane->next_cue += plan->lanes) {
        const struct cue *cue = &plan->cues.items[lane->next_cue];
        const struct note *note = &plan->timeline->notes.items[cue->note];
        if (note->frame >= end)
            break;
        if (cue->frames == 0 || note->frame + cue->frames <= selection->first_frame ||
            (selection->parts && !selection->parts[note->part]))
            continue;
        void *memory = take_memory(lane, cue);
        if (!memory || !array_push(&lane->voices, voice_start(memory, cue, plan->timeline,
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

bool lane_play(struct lane *lane, int64_t frame, struct buses *buses, const struct buses *previous,
               struct voice_scratch *scratch)
{
    carry_overhang(buses, previous);
    buses->frame = frame;
    buses->count = lane->selection->dry ? BUS_REVERB : BUS_COUNT;

    /* Each voice plays all its blocks in a row, while its state and its tables are in the cache. */
    const int64_t end = frame + CHUNK_FRAMES;
    if (!start_voices_before(lane, end, scratch))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < lane->voices.count; i++) {
        struct voice *voice = &lane->voices.items[i];
        bool goes_on = true;
        while (goes_on && voice->start + voice->frame < end)
            goes_on = voice_play(voice, buses, scratch);
        if (goes_on)
            lane->voices.items[kept++] = *voice;
        else
            retire(lane, voice);
    }
    lane->voices.count = kept;
    return true;
}
