/* Loading a score in the test's own process. */
#include "support/piece.h"

#include <criterion/criterion.h>
#include <stdio.h>

#include "piece/mixdown.h"

static void fail(void *context, const struct diagnostic *diagnostic)
{
    cr_assert_fail("%s", diagnostic->message);
}

static const struct timeline *load(const char *score, const char *ending)
{
    static struct piece piece;
    static struct diag diag = {.report = fail};
    static file_set reads;
    char text[1024];
    const size_t size = (size_t)snprintf(text, sizeof text, "%s\n%s", score, ending);
    cr_assert_lt(size, sizeof text);
    const byte_array bytes = {.items = (uint8_t *)text, .count = size};
    const struct piece_settings settings = {0};
    piece_free(&piece);
    cr_assert(piece_load_bytes(&piece, "in.score", &bytes, &settings, &reads, &diag));
    return &piece.timeline;
}

const struct timeline *timeline_of(const char *score)
{
    return load(score, "");
}

const struct instrument *instrument_of(const char *definitions)
{
    return load(definitions, "part p it { c }")->notes.items[0].instrument;
}

void plan_with_font(const char *song_path, const char *font_path, struct font_cache *cache)
{
    const struct piece_settings settings = {.soundfonts = {&font_path, 1}, .fonts = cache};
    struct diag diag = {.report = fail};
    file_set reads = {0};
    struct piece piece;
    struct mixdown mixdown;
    cr_assert(piece_load(&piece, song_path, &settings, &reads, &diag));
    cr_assert(mixdown_prepare(&mixdown, &piece, &settings, 1, (struct watcher){0}));
    struct stat status;
    cr_assert(stat(font_path, &status) == 0 && file_set_has(&reads, &status));
    mixdown_free(&mixdown);
    piece_free(&piece);
    array_free(&reads);
}
