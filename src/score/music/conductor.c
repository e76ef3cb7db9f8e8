/* Gathering the settings and the markings of a piece. */
#include "score/music/conductor.h"

#include "score/music/measure.h"

enum {
    SETTING_COUNT = STATEMENT_VOICES + 1
};

bool conductor_start(struct conductor *conductor, const struct statement *statements,
                     struct timeline *timeline)
{
    const struct statement *chosen[SETTING_COUNT] = {0};
    bool ok = true;
    for (int kind = 0; kind < SETTING_COUNT; kind++)
        ok &= statement_find(statements, (enum statement_kind)kind, timeline->resources->diag,
                             &chosen[kind]);

    conductor->first_tempo = chosen[STATEMENT_TEMPO]
                                 ? chosen[STATEMENT_TEMPO]->number
                                 : (struct fraction){(int64_t)control_default(CONTROL_TEMPO), 1};
    const struct meter meter =
        chosen[STATEMENT_METER] ? chosen[STATEMENT_METER]->meter : (struct meter){4, 4};
    conductor->first_meter = meter;
    timeline->defaults[CONTROL_TEMPO] = (float)fraction_value(conductor->first_tempo);
    timeline->defaults[CONTROL_METER] = 4 * (float)meter.beats / (float)meter.unit;
    if (chosen[STATEMENT_TITLE])
        timeline->title = chosen[STATEMENT_TITLE]->name.text;
    if (chosen[STATEMENT_VOICES])
        timeline->voices = (uint32_t)chosen[STATEMENT_VOICES]->number.numerator;
    if (chosen[STATEMENT_PITCH])
        tuning_set_pitch(&conductor->tuning, fraction_value(chosen[STATEMENT_PITCH]->number));
    if (chosen[STATEMENT_SCALE])
        ok &= tuning_load_scale(&conductor->tuning, timeline->resources,
                                chosen[STATEMENT_SCALE]->name);
    return ok;
}

static bool precedes_first_check(const struct conductor *conductor, struct fraction position)
{
    return !fraction_is_valid(conductor->first_check) ||
           fraction_compare(position, conductor->first_check) < 0;
}

/* An invalid position has left the beat, or has overflowed. Playing reports either. */
static bool matters(const struct conductor *conductor, const struct block *block,
                    struct fraction position)
{
    return fraction_is_valid(position) &&
           (block->once.conducts ||
            (block->once.has_bar && precedes_first_check(conductor, position)));
}

static bool add_marking(struct conductor *conductor, const struct music *music,
                        struct fraction position, struct fraction scale)
{
    struct marking marking = {position, music->length, music->target, conductor->markings.count};
    if (marking.target->control != CONTROL_TEMPO && marking.target->control != CONTROL_METER)
        return true;
    if (!marking.length.clock)
        marking.length.amount = fraction_multiply(marking.length.amount, scale);
    return array_push(&conductor->markings, marking);
}

static bool listen_to_block(struct conductor *conductor, const struct block *block,
                            struct fraction position, struct fraction scale);

/* Moves `position` past the item. */
static bool listen_to_item(struct conductor *conductor, const struct music *music,
                           struct fraction *position, struct fraction scale)
{
    const struct fraction start = *position;
    if (music->kind == MUSIC_CONTROL)
        return add_marking(conductor, music, start, scale);
    if (music->kind == MUSIC_BAR && start.numerator > 0 && precedes_first_check(conductor, start)) {
        conductor->first_check = start;
        conductor->bars.pickup_place = music->place;
    }
    if (music->length.clock || music->kind == MUSIC_FAULT) {
        *position = (struct fraction){0};
    } else if (music->kind == MUSIC_NOTES || music->kind == MUSIC_REST) {
        *position = fraction_add(start, fraction_multiply(music->length.amount, scale));
    } else if (music->kind == MUSIC_BLOCK) {
        const struct block *block = music->block;
        const struct fraction length = fraction_multiply(block->whole.length, scale);
        *position = block->whole.clock ? (struct fraction){0} : fraction_add(start, length);
        if (music_has_length(music))
            scale = fraction_divide(length, block->once.length);
        return listen_to_block(conductor, block, start, scale);
    }
    return true;
}

static bool listen_to_block(struct conductor *conductor, const struct block *block,
                            struct fraction position, struct fraction scale)
{
    for (int64_t time = 0; time < block->times && matters(conductor, block, position); time++) {
        for (const struct strand *strand = block->strands; strand; strand = strand->next) {
            struct fraction now = position;
            for (const struct music *music = strand->music; music && matters(conductor, block, now);
                 music = music->next)
                if (!listen_to_item(conductor, music, &now, scale))
                    return false;
        }
        if (block->once.clock)
            break;
        position = fraction_add(position, fraction_multiply(block->once.length, scale));
    }
    return true;
}

bool conductor_listen(struct conductor *conductor, const struct block *block,
                      struct fraction position)
{
    return listen_to_block(conductor, block, position, (struct fraction){1, 1});
}

/* At one position the ramps come last, so that they start from what any part sets there. */
static int markings_by_time(const void *left, const void *right)
{
    const struct marking *a = left;
    const struct marking *b = right;
    const int by_position = fraction_compare(a->position, b->position);
    const int by_kind =
        COMPARE(fraction_is_valid(a->length.amount), fraction_is_valid(b->length.amount));
    if (by_position != 0)
        return by_position;
    return by_kind != 0 ? by_kind : COMPARE(a->order, b->order);
}

bool conductor_finish(struct conductor *conductor, struct timeline *timeline)
{
    struct arena *arena = &timeline->resources->arena;
    struct marking *markings = conductor->markings.items;
    const size_t count = conductor->markings.count;
    array_sort(markings, count, sizeof *markings, markings_by_time);
    if (!tempo_map_build(&conductor->tempo, timeline->resources->rate, conductor->first_tempo,
                         markings, count) ||
        !bars_build(&conductor->bars, conductor->first_meter, markings, count,
                    conductor->first_check))
        return false;
    array_free(&conductor->markings);
    timeline->beats.span_count = conductor->tempo.spans.count;
    timeline->beats.spans = arena_copy(arena, conductor->tempo.spans.items,
                                       conductor->tempo.spans.count, sizeof(struct beat_span));
    return timeline->beats.spans && bars_publish(&conductor->bars, arena, &timeline->beats);
}

void conductor_free(struct conductor *conductor)
{
    tempo_map_free(&conductor->tempo);
    array_free(&conductor->bars.spans);
    array_free(&conductor->markings);
}
