/* Excerpts of the bank. Those of users' scores are tested through neiro list. */
#include "score/listing.h"

#include <string.h>

#include "base/limits.h"
#include "dsp/kernels.h"
#include "support/sound.h"

static void fail(void *context, const struct diagnostic *diagnostic)
{
    cr_assert_fail("%s", diagnostic->message);
}

Test(listing, every_built_in_compiles_as_a_score_of_its_own)
{
    struct diag diag = {.report = fail};
    struct resources resources = {
        .diag = &diag, .kernels = kernels_fastest(), .edition = NEWEST_EDITION, .rate = TEST_RATE};
    struct library bank = {.resources = &resources};
    cr_assert(score_load_bank(&bank));
    for (uint32_t i = 0; i < bank.orchestra.instruments.count; i++) {
        const char *name = bank.orchestra.instruments.entries[i].name;
        place_list statements = {0};
        cr_assert(listing_of_instrument(&bank, name, &statements));
        const char *text = "";
        for (size_t k = 0; k < statements.count; k++) {
            const struct place place = statements.items[k];
            text =
                test_format("%s%.*s\n", text, (int)place.length, place.source->text + place.offset);
        }
        array_free(&statements);

        struct library copy = {.resources = &resources,
                               .orchestra = {.stock = bank.orchestra.stock}};
        struct score score;
        cr_assert(score_parse(&copy, name, (const uint8_t *)text, strlen(text), &score) &&
                  score_build(&copy, &score, NULL));
        cr_assert_eq(orchestra_find(&copy.orchestra, name)->layer_count,
                     orchestra_find(&bank.orchestra, name)->layer_count);
    }
    arena_free(&resources.arena);
}
