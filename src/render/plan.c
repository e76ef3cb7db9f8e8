/* Turning notes into cues. */
#include "render/plan.h"

#include "base/limits.h"
#include "dsp/denormals.h"

enum {
    VOICES_PER_SUBMIX = 16, /* on average: fewer, and summing the submixes would start to show */
    MOST_SUBMIXES = 32,
    MOST_CUES = 4 * LIMIT_EVENTS,
};

struct planner {
    struct plan *plan;
    struct arena arena;
    struct voice_scratch *scratch;
    void *memory;
    size_t memory_bytes;
};

static bool make_room(struct planner *planner, const struct graph *graph)
{
    struct plan *plan = planner->plan;
    if (graph->node_count > plan->most_nodes) {
        plan->most_nodes = 2 * (size_t)graph->node_count;
        planner->scratch =
            voice_scratch_new(&planner->arena, plan->most_nodes, plan->timeline->resources->rate);
    }
    if (signals_bytes(graph) > planner->memory_bytes) {
        planner->memory_bytes = 2 * signals_bytes(graph);
        planner->memory = arena_alloc(&planner->arena, planner->memory_bytes, 1);
    }
    return planner->scratch && planner->memory;
}

static bool add_note(struct planner *planner, uint32_t index)
{
    const struct timeline *timeline = planner->plan->timeline;
    const struct note *note = &timeline->notes.items[index];
    for (size_t i = 0; i < note->instrument->layer_count; i++) {
        struct layer *layer = &note->instrument->layers[i];
        if (!layer_answers(layer, note->played_key, note->velocity))
            continue;
        struct cue cue = {.layer = layer, .note = index};
        if (!graph_compile(layer, timeline->resources) || !make_room(planner, layer->graph) ||
            !voice_reserve(&cue, timeline, planner->memory, planner->scratch))
            return false;
        /* Even a silent layer chokes the others. */
        if ((cue.frames > 0 || layer->choke) && !array_push(&planner->plan->cues, cue))
            return false;
    }
    return true;
}

struct choker {
    uint64_t group; /* with the part */
    size_t cue;
};

static int chokers_by_group(const void *left, const void *right)
{
    const struct choker *a = left;
    const struct choker *b = right;
    return a->group != b->group ? COMPARE(a->group, b->group) : COMPARE(a->cue, b->cue);
}

/* Each cue in a group fades out from the first later frame on which the group sounds again. */
static bool apply_chokes(struct plan *plan)
{
    const struct note *notes = plan->timeline->notes.items;
    struct cue *cues = plan->cues.items;
    ARRAY(struct choker) chokers = {0};
    for (size_t i = 0; i < plan->cues.count; i++) {
        const uint64_t group = (uint64_t)notes[cues[i].note].part << 16 | cues[i].layer->choke;
        if (cues[i].layer->choke && !array_push(&chokers, (struct choker){group, i})) {
            array_free(&chokers);
            return false;
        }
    }
    array_sort(chokers.items, chokers.count, sizeof *chokers.items, chokers_by_group);

    const int64_t fade = signals_fade_frames(plan->timeline->resources->rate);
    int64_t next = FRAME_NEVER;
    for (size_t i = chokers.count; i-- > 1;) {
        struct cue *cue = &cues[chokers.items[i - 1].cue];
        const int64_t frame = notes[cue->note].frame;
        const int64_t following = notes[cues[chokers.items[i].cue].note].frame;
        if (chokers.items[i].group != chokers.items[i - 1].group)
            next = FRAME_NEVER;
        else if (following > frame)
            next = following;
        cue->frames = min_i64(cue->frames, next - frame + fade);
    }
    array_free(&chokers);
    return true;
}

static void measure(struct plan *plan)
{
    double voice_frames = 0;
    plan->frames = plan->timeline->end;
    for (size_t i = 0; i < plan->cues.count; i++) {
        const struct cue *cue = &plan->cues.items[i];
        voice_frames += (double)cue->frames;
        const int64_t end = plan->timeline->notes.items[cue->note].frame + cue->frames;
        plan->frames = max_i64(plan->frames, end);
        plan->reverb_end = max_i64(plan->reverb_end, cue->sends_reverb ? end : 0);
        plan->chorus_end = max_i64(plan->chorus_end, cue->sends_chorus ? end : 0);
    }
    const double voices = voice_frames / (double)(plan->frames + 1);
    plan->submixes = (uint32_t)maths_clamp(voices / VOICES_PER_SUBMIX + 1.5, 1, MOST_SUBMIXES);
}

/* Counted beforehand, so that the refusal comes before the memory is spent. */
static bool check_size(const struct timeline *timeline)
{
    size_t cues = 0;
    for (size_t i = 0; i < timeline->notes.count && cues <= MOST_CUES; i++) {
        const struct note *note = &timeline->notes.items[i];
        for (size_t k = 0; k < note->instrument->layer_count; k++)
            cues += layer_answers(&note->instrument->layers[k], note->played_key, note->velocity);
    }
    return cues <= MOST_CUES ||
           diag_error(timeline->resources->diag, timeline->name,
                      "the notes sound more layers than the limit of %d million in all",
                      MOST_CUES / 1000000);
}

bool plan_make(struct plan *plan, const struct timeline *timeline)
{
    *plan = (struct plan){.timeline = timeline};
    struct planner planner = {.plan = plan};
    const uint64_t mode = denormals_flush();
    bool ok = check_size(timeline);
    for (uint32_t i = 0; ok && i < timeline->notes.count; i++)
        ok = add_note(&planner, i);
    denormals_restore(mode);
    arena_free(&planner.arena);
    if (!ok || !apply_chokes(plan))
        return false;

    /* A piece may be exactly as long as the limit, and still ring out. */
    measure(plan);
    return timeline_check_length(timeline, plan->frames - timeline->end);
}

void plan_free(struct plan *plan)
{
    array_free(&plan->cues);
}
