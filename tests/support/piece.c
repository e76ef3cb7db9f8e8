/* Loading a score in the test's own process. */
#include "support/piece.h"

#include <string.h>

#include "piece/piece.h"

static void fail(void *context, const struct diagnostic *diagnostic)
{
    cr_assert_fail("%s", diagnostic->message);
}

const struct timeline *timeline_of(const char *score)
{
    static struct piece piece;
    static struct diag diag = {.report = fail};
    static file_set reads;
    piece_free(&piece);
    const byte_array bytes = {.items = (uint8_t *)test_format("%s", score), .count = strlen(score)};
    cr_assert(
        piece_load_bytes(&piece, "in.score", &bytes, &(struct piece_settings){0}, &reads, &diag));
    return &piece.timeline;
}

const struct instrument *instrument_of(const char *definitions)
{
    return timeline_of(test_format("%s\npart p it { c }", definitions))->notes.items[0].instrument;
}

void assert_body_refused(const char *body, const char *message)
{
    assert_one_error(test_format("instrument it { %s } part p it { c }", body), message);
}
