/* Planning what each insert needs, and when it runs. */
#include "render/plan/insert.h"

#include "instrument/wiring.h"

struct member {
    uint32_t part;
    uint32_t cue;
    const struct rack *rack;
    int64_t start;
};

struct signals *insert_start_signals(const struct insert *insert, const struct plan *plan,
                                     int64_t frame, void *memory)
{
    const struct note whole_part = {.frame = frame, .part = insert->part, .length = FRAME_NEVER};
    const struct signal_context context = {
        plan->timeline, &whole_part, plan_part_chance(plan, insert->part), .on_piece_clock = true};
    return signals_start(memory, insert->rack->graph, &context);
}

/* `output` is that of the chain's first parameter. Returns whether it comes out in stereo. */
static bool reserve_chain(struct insert *insert, uint32_t index, size_t output,
                          const struct signals *signals, const struct scratch *scratch)
{
    const struct chain *chain = &insert->rack->chains[index];
    bool stereo = insert->chains[index].stereo_input;
    for (uint32_t i = 0; i < chain->count; i++) {
        const struct effect *effect = chain->effects[i].effect;
        struct insert_effect *planned = &insert->chains[index].effects[i];
        struct effect_setup *setup = &planned->setup;
        *setup = (struct effect_setup){chain->effects[i].settings, signals->rate, 1 + stereo};
        for (size_t k = 0; k < EFFECT_MAX_PARAMETERS; k++)
            setup->ranges[k] = signals_range(signals, &scratch->signals, output++);
        stereo |= effect->reserve(setup).stereo;
        setup->channels = 1 + stereo;

        const struct effect_needs needs = effect->reserve(setup);
        planned->state_offset = insert->state_bytes;
        insert->state_bytes += (needs.state_bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
        insert->tail += needs.tail + effect->latency;
    }
    return stereo;
}

static struct insert *reserve(struct draft *draft, const struct member *members, size_t count)
{
    struct plan *plan = draft->plan;
    const struct rack *rack = members->rack;
    struct insert *insert = arena_alloc(&plan->arena, 1, sizeof *insert);
    struct insert_chain *chains = arena_alloc(&plan->arena, rack->count, sizeof *chains);
    if (!insert || !chains || !draft_make_room(draft, rack->graph))
        return NULL;
    *insert = (struct insert){rack, members->part, chains};
    for (size_t i = 0; i < count; i++) {
        const struct cue *cue = &plan->cues.items[members[i].cue];
        chains[plan_sound(plan, cue)->layer->chain].stereo_input |= !cue->centred;
    }

    struct signals *signals = insert_start_signals(insert, plan, 0, draft->memory);
    signals_bound(signals, FRAME_NEVER, &draft->scratch->signals);
    insert->sends_reverb = signals_range(signals, &draft->scratch->signals, MIX_REVERB).high > 0;
    insert->sends_chorus = signals_range(signals, &draft->scratch->signals, MIX_CHORUS).high > 0;
    size_t output = MIX_OUTPUTS;
    for (uint32_t i = 0; i < rack->count; i++) {
        const struct chain *chain = &rack->chains[i];
        chains[i].effects = arena_alloc(&plan->arena, chain->count, sizeof *chains[i].effects);
        if (!chains[i].effects)
            return NULL;
        const bool stereo = reserve_chain(insert, i, output, signals, draft->scratch);
        if (i + 1 < rack->count)
            chains[chain->target].stereo_input |= stereo || chain->pan != 0;
        output += (size_t)chain->count * EFFECT_MAX_PARAMETERS;
    }
    return insert;
}

static bool add_runs(struct draft *draft, const struct member *members, size_t count)
{
    struct plan *plan = draft->plan;
    const struct insert *insert = reserve(draft, members, count);
    uint32_t *cues = arena_alloc(&plan->arena, count, sizeof *cues);
    if (!insert || !cues)
        return false;
    struct insert_run *run = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct cue *cue = &plan->cues.items[cues[i] = members[i].cue];
        const int64_t start =
            (cue->start + CHUNK_FRAMES) / CHUNK_FRAMES * CHUNK_FRAMES - CHUNK_FRAMES;
        if (!run || start > run->end) {
            if (!array_push(&plan->runs, (struct insert_run){insert, {cues + i}, start}))
                return false;
            run = &plan->runs.items[plan->runs.count - 1];
        }
        run->cues.count++;
        run->end = max_i64(run->end, cue->start + cue->frames + insert->tail);
    }
    return true;
}

static int members_by_rack(const void *left, const void *right)
{
    const struct member *a = left;
    const struct member *b = right;
    if (a->part != b->part || a->rack != b->rack)
        return a->part != b->part ? COMPARE(a->part, b->part)
                                  : COMPARE((uintptr_t)a->rack, (uintptr_t)b->rack);
    return a->start != b->start ? COMPARE(a->start, b->start) : COMPARE(a->cue, b->cue);
}

/* This undoes the order of the racks' addresses, which differs from one run to the next. */
static int runs_by_start(const void *left, const void *right)
{
    const struct insert_run *a = left;
    const struct insert_run *b = right;
    return a->start != b->start ? COMPARE(a->start, b->start)
                                : COMPARE(a->cues.items[0], b->cues.items[0]);
}

bool insert_plan_runs(struct draft *draft)
{
    struct plan *plan = draft->plan;
    ARRAY(struct member) members = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < plan->cues.count; i++) {
        const struct cue *cue = &plan->cues.items[i];
        const struct member member = {plan->timeline->notes.items[cue->note].part, i,
                                      plan_sound(plan, cue)->layer->rack, cue->start};
        ok = !member.rack || cue->frames == 0 || array_push(&members, member);
    }
    array_sort(members.items, members.count, sizeof *members.items, members_by_rack);
    for (size_t first = 0, end = 0; ok && first < members.count; first = end) {
        const struct member *member = &members.items[first];
        while (end < members.count && members.items[end].part == member->part &&
               members.items[end].rack == member->rack)
            end++;
        ok = add_runs(draft, member, end - first);
    }
    array_free(&members);
    array_sort(plan->runs.items, plan->runs.count, sizeof *plan->runs.items, runs_by_start);
    return ok;
}
