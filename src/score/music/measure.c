/* Working out extents, and holding them to the limits. */
#include "score/music/measure.h"

#include <math.h>

#include "base/limits.h"
#include "dsp/maths.h"
#include "score/syntax/pitch.h"

/* Rests, bar checks and blocks are no events, but playing them takes time all the same. */
enum {
    MOST_STEPS = 5 * LIMIT_EVENTS,
    MILLION = 1000 * 1000,
};

bool measure_refuse_time(struct diag *diag, struct place place)
{
    return diag_error_at(diag, place,
                         "the time here passes the limit of what can be counted exactly");
}

bool measure_check_events(struct diag *diag, struct place place, uint64_t events)
{
    return events <= LIMIT_EVENTS ||
           diag_error_at(diag, place, "this takes the piece past the limit of %d million events",
                         LIMIT_EVENTS / MILLION);
}

static bool refuse_depth(struct diag *diag, struct place place)
{
    return diag_error_at(diag, place, "this nests deeper than the limit of %d", LIMIT_NESTING);
}

static bool check_limits(struct diag *diag, struct place place, const struct extent *extent)
{
    if (!measure_check_events(diag, place, extent->events))
        return false;
    if (extent->steps > MOST_STEPS)
        return diag_error_at(diag, place,
                             "this takes the piece past the limit of %d million notes, rests, "
                             "marks and blocks",
                             MOST_STEPS / MILLION);
    if (extent->depth > LIMIT_NESTING)
        return refuse_depth(diag, place);
    return fraction_is_valid(extent->length) || measure_refuse_time(diag, place);
}

static void gather(struct extent *extent, const struct extent *next)
{
    extent->clock = extent->clock ? extent->clock : next->clock;
    extent->events += next->events;
    extent->steps += next->steps;
    extent->depth = (int16_t)max_i64(extent->depth, next->depth);
    extent->fastest = (uint16_t)max_i64(extent->fastest, next->fastest);
    extent->conducts |= next->conducts;
    extent->has_bar |= next->has_bar;
    extent->has_fault |= next->has_fault;
}

bool measure_append(struct diag *diag, struct place place, struct extent *extent,
                    const struct extent *next)
{
    gather(extent, next);
    if (next->length.numerator != 0)
        extent->length = fraction_add(extent->length, next->length);
    extent->seconds += next->seconds;
    return check_limits(diag, place, extent);
}

bool measure_overlay(struct diag *diag, struct place place, struct extent *extent,
                     const struct extent *next)
{
    gather(extent, next);
    if (fraction_compare(next->length, extent->length) > 0)
        extent->length = next->length;
    extent->seconds = maths_max(extent->seconds, next->seconds);
    return check_limits(diag, place, extent);
}

static void take_length(struct extent *extent, const struct music *music)
{
    if (music->length.clock) {
        extent->length = (struct fraction){0, 1};
        extent->seconds = fraction_value(music->length.amount);
        extent->clock = music;
    } else {
        extent->length = music->length.amount;
    }
}

static void fill_in(struct music *music, struct carry *carry)
{
    if (music_has_length(music))
        *carry = (struct carry){carry->octave, music->length, false};
    music->length = carry->length;
    music->guessed = carry->in_doubt;
    for (uint32_t i = 0; music->kind == MUSIC_NOTES && i < music->chord->count; i++) {
        struct tone *tone = &music->chord->tones[i];
        if (tone->spelling == SPELLING_OCTAVE)
            carry->octave = (int32_t)tone->octave;
        else if (tone->spelling == SPELLING_LETTER)
            tone->key = (int16_t)pitch_key(tone->key, carry->octave);
    }
}

/* For music whose mistake has been reported. */
static bool give_up_on(struct scope *scope, struct music *music)
{
    music->kind = MUSIC_FAULT;
    return ++scope->faults < MOST_FAULTS;
}

static bool measure_play(struct scope *scope, struct music *music)
{
    const struct name name = music->block->phrase;
    struct definition *phrase = names_get(&scope->phrases, name.text);
    for (const struct scope *seen = scope->outer; seen && !phrase; seen = seen->outer)
        phrase = names_get(&seen->phrases, name.text);
    if (!phrase) {
        struct suggestion suggestion = {.wrong = name.text};
        suggestion_offer_all(&suggestion, &scope->phrases);
        for (const struct scope *seen = scope->outer; seen; seen = seen->outer)
            suggestion_offer_all(&suggestion, &seen->phrases);
        diag_at(scope->diag, SEVERITY_ERROR, name.place, "unknown phrase '%s'%s", name.text,
                suggestion_phrase(&suggestion));
    }
    if (!phrase || !scope_resolve(phrase, name.place, measure_phrase))
        return give_up_on(scope, music);
    *music->block = *phrase->statement->block;
    music->block->phrase = name;
    return true;
}

static uint64_t times_over(uint64_t count, int64_t times)
{
    const wide_int product = (wide_int)count * times;
    return product > MOST_STEPS ? MOST_STEPS + 1 : (uint64_t)product;
}

static struct extent repeated(struct extent extent, int64_t times)
{
    if (times == 0)
        return EXTENT_EMPTY;
    extent.length = fraction_multiply(extent.length, (struct fraction){times, 1});
    extent.seconds *= (double)times;
    extent.events = times_over(extent.events, times);
    extent.steps = times_over(extent.steps, times);
    return extent;
}

static bool measure_tuplet(struct scope *scope, struct music *music)
{
    struct block *block = music->block;
    if (block->once.clock) {
        diag_at(scope->diag, SEVERITY_ERROR, block->once.clock->place,
                "a clock length cannot stand in a tuplet");
        diag_at(scope->diag, SEVERITY_NOTE, music->place, "the tuplet is here");
        return give_up_on(scope, music);
    }
    if (block->once.length.numerator == 0) {
        if (!block->once.has_fault)
            diag_at(scope->diag, SEVERITY_ERROR, music->place, "this tuplet has no note or rest");
        return give_up_on(scope, music);
    }
    take_length(&block->whole, music);
    block->whole.steps += music->length.clock;
    return true;
}

static bool measure_strands(struct scope *scope, struct block *block, struct carry *carry);

static bool measure_block(struct scope *scope, struct music *music, struct carry carry)
{
    struct block *block = music->block;
    if (block->phrase.text)
        return measure_play(scope, music);
    /* An extent's depth is known only on the way back up, too late to save the stack. */
    if (scope->nesting == LIMIT_NESTING)
        return refuse_depth(scope->diag, music->place);
    scope->nesting++;
    const bool ok = measure_strands(scope, block, &carry);
    scope->nesting--;
    if (!ok)
        return false;
    block->whole = repeated(block->once, block->times);
    return check_limits(scope->diag, music->place, &block->whole) &&
           (!music_has_length(music) || measure_tuplet(scope, music));
}

static struct extent extent_of(const struct music *music)
{
    if (music->kind == MUSIC_BLOCK)
        return music->block->whole;
    struct extent extent = {
        .length = {0, 1},
        .has_bar = music->kind == MUSIC_BAR,
        .has_fault = music->kind == MUSIC_FAULT,
    };
    if (music->kind == MUSIC_NOTES || music->kind == MUSIC_REST)
        take_length(&extent, music);
    if (music->kind == MUSIC_NOTES)
        extent.events = music->chord->count;
    if (music->kind == MUSIC_CONTROL) {
        const enum control control = music->target->control;
        extent.events = 1;
        extent.conducts = control == CONTROL_TEMPO || control == CONTROL_METER;
        extent.fastest = control == CONTROL_TEMPO ? (uint16_t)ceil(music->target->value) : 0;
    }
    const bool is_idle = music->kind == MUSIC_REST && !music->length.clock;
    extent.steps = is_idle ? 0 : 1;
    return extent;
}

/* Idle items cost a step each as well, but only in a block that has to be played through. */
static bool measure_strand(struct scope *scope, struct music *music, struct carry *carry,
                           struct extent *extent, uint64_t *idle)
{
    for (; music; music = music->next) {
        carry->in_doubt |= music->kind == MUSIC_FAULT;
        if (music->kind == MUSIC_NOTES || music->kind == MUSIC_REST)
            fill_in(music, carry);
        if (music->kind == MUSIC_BLOCK && !measure_block(scope, music, *carry))
            return false;
        const struct extent item = extent_of(music);
        *idle += item.steps == 0;
        if (!measure_append(scope->diag, music->place, extent, &item))
            return false;
    }
    return true;
}

/* Leaves `carry` as the music does if there is one strand, and else as it was. */
static bool measure_strands(struct scope *scope, struct block *block, struct carry *carry)
{
    uint64_t idle = 0;
    block->once = EXTENT_EMPTY;
    for (const struct strand *strand = block->strands; strand; strand = strand->next, idle++) {
        struct carry own = *carry;
        struct extent extent = EXTENT_EMPTY;
        if (!measure_strand(scope, strand->music, block->strands->next ? &own : carry, &extent,
                            &idle) ||
            (strand->music &&
             !measure_overlay(scope->diag, strand->music->place, &block->once, &extent)))
            return false;
    }
    block->once.depth++;
    block->once.steps += block->once.steps ? idle : 0;
    block->whole = block->once;
    return true;
}

bool measure_phrase(struct definition *phrase)
{
    struct carry carry = CARRY_AT_START;
    if (measure_strands(phrase->scope, phrase->statement->block, &carry))
        return true;
    phrase->scope->faults = MOST_FAULTS;
    return false;
}

bool measure_part(struct scope *scope, struct block *block, struct carry *carry)
{
    return measure_strands(scope, block, carry);
}
