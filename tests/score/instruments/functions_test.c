/* Chance, shapes and note lengths in expressions, and the names that users may keep. */
#include "support/events.h"
#include "support/piece.h"

/* What the `let`s and the layers make of the last layer's `pitch`, inside its clamp. */
static const struct expr *pitch_of(const char *lets, const char *layers)
{
    const struct instrument *it =
        instrument_of(test_format("%s instrument it { %s }", lets, layers));
    const struct expr *pitch = it->layers[it->layer_count - 1].pitch;
    return pitch->kind == EXPR_NUMBER ? pitch : pitch->operands[0]->operands[0];
}

Test(functions, each_chance_is_independent_unless_it_has_a_name)
{
    const char *const sums[] = {"random() + random()", "drift(1hz) + drift(1hz)",
                                "lfo(1hz, random) + lfo(1hz, random)", "x + y"};
    const char *lets = "let x = random() let y = random()";
    for (size_t i = 0; i < COUNT_OF(sums); i++) {
        const struct expr *sum = pitch_of(lets, test_format("pd { pitch = %s }", sums[i]));
        cr_assert_neq(sum->operands[0]->salt, sum->operands[1]->salt, "%s", sums[i]);
    }
    const struct expr *twice = pitch_of(lets, "pd { pitch = x + x }");
    cr_assert_eq(twice->operands[0]->salt, twice->operands[1]->salt);
}

Test(functions, an_edit_elsewhere_leaves_chance_alone)
{
    const uint64_t salt = pitch_of("", "pd { pitch = random() }")->salt;
    cr_assert_eq(pitch_of("let x = random() instrument a { pd { pan = drift(1hz) } }",
                          "fm { } pd { amp = env(1s 1) * lfo(1hz); pitch = random() }")
                     ->salt,
                 salt);
}

Test(functions, an_lfo_has_a_shape_and_a_phase)
{
    cr_assert_eq(pitch_of("", "pd { pitch = lfo(1hz) }")->operation, OPERATION_SINE);
    cr_assert_eq(pitch_of("", "pd { pitch = lfo(1hz, triangle) }")->operation, OPERATION_TRIANGLE);
    cr_assert_eq(pitch_of("let s = square", "pd { pitch = lfo(1hz, s) }")->operation,
                 OPERATION_SQUARE);
    cr_assert_eq(pitch_of("", "pd { pitch = lfo(1hz, random) }")->kind, EXPR_STEPS);
    const struct expr *saw = pitch_of("", "pd { pitch = lfo(1hz, saw, 0.25) }");
    cr_assert_eq(saw->operation, OPERATION_SAW);
    cr_assert(expr_is_number(saw->operands[0]->operands[1]->operands[0], 0.25));
}

Test(functions, a_note_length_is_a_time_at_the_tempo)
{
    /* A dotted eighth is 0.75 beats, which take 45 s at one beat a minute. */
    const struct expr *time = pitch_of("let gap = :8.", "pd { pitch = gap / 1s }")->operands[0];
    cr_assert_eq(time->operation, OPERATION_DIVIDE);
    cr_assert(expr_is_number(time->operands[0], 45));
    cr_assert_eq(time->operands[1]->control, CONTROL_TEMPO);
    cr_assert(expr_is_number(pitch_of("", "pd { pitch = :2s / 1s }"), 2));
}

Test(functions, a_users_own_name_wins)
{
    cr_assert_eq(pitch_of("", "pd { pitch = copy }")->kind, EXPR_COPY);
    cr_assert(expr_is_number(pitch_of("let copy = 1 let random = 2 let drift = 4",
                                      "pd { pitch = copy + random + drift }"),
                             7));
    const struct expr *map = pitch_of("let random = 2", "pd { pitch = map(key, random (3)) }");
    cr_assert(expr_is_number(map->operands[1], 2) && expr_is_number(map->operands[2], 3));
    const struct expr *saw = pitch_of("let saw = 5hz", "pd { pitch = lfo(saw, saw) }");
    cr_assert(saw->operation == OPERATION_SAW && expr_is_number(saw->operands[0]->operands[0], 5));
    cr_assert_eq(pitch_of("let random = 2", "pd { pitch = random() }")->kind, EXPR_RANDOM);
}

Test(functions, mistakes_are_named)
{
    assert_body_refused("pd { pitch = random(2) }", "random takes nothing");
    assert_body_refused("pd { pitch = random }", "'random' is a function, as in random()");
    assert_body_refused("pd { pitch = randon() }", "did you mean 'random'?");
    assert_body_refused("pd { pitch = drift() }", "drift takes one frequency");
    assert_body_refused("pd { pitch = drift(1s) }", "expected a frequency");
    assert_body_refused("pd { pitch = lfo() }", "lfo takes a frequency");
    assert_body_refused("pd { pitch = lfo(1hz saw) }", "lfo takes a frequency");
    assert_body_refused("pd { pitch = lfo(1hz, sqare) }", "did you mean 'square'?");
    assert_body_refused("pd { pitch = lfo(1hz, 0.25) }", "the shape of an lfo is");
    assert_body_refused("pd { pitch = lfo(1hz, random, 0.25) }", "a random lfo has no phase");
    assert_body_refused("pd { pitch = lfo(1hz, saw, 1s) }", "found a time");
    assert_body_refused("pd { pitch = :4 }", "found a time");
    assert_body_refused("pd { amp = env() }", "env takes steps");
    assert_body_refused("pd { amp = map() }", "map takes a value");
    assert_body_refused("formant { vowels = spectrum() }", "spectrum takes");
}
