/* Synthesizing once for a loudness, and again only if the spool fails. */
#include <criterion/criterion.h>
#include <unistd.h>

#include "piece/mixdown.h"

Test(spool, is_not_opened_for_more_than_the_disk_can_spare)
{
    struct spool spool;
    spool_open(&spool, INT64_C(1) << 56);
    cr_assert_not(spool.is_open);
}

static struct piece piece;
static struct mixdown mixdown;

static void prepare(void)
{
    static const struct piece_settings settings = {.lufs = {true, -8}};
    uint8_t score[] = "part p sine { set reverb 0.4 !fff [c2 g c3 e]:4 r:4 c3:2 }";
    const byte_array bytes = {score, sizeof score - 1};
    static struct diag diag;
    static file_set reads;
    diag = diag_silent();
    cr_assert(piece_load_bytes(&piece, "a.score", &bytes, &settings, &reads, &diag));
    cr_assert(mixdown_prepare(&mixdown, &piece, &settings, 1, (struct watcher){0}));
}

static double energy(void)
{
    struct mixer *mixer = mixer_open(&mixdown.plan, &mixdown.settings);
    double sum = 0;
    for (struct stereo stereo = {.frames = 1}; stereo.frames > 0;) {
        cr_assert(mixer_next(mixer, &stereo));
        for (int32_t i = 0; i < stereo.frames; i++)
            sum += stereo.left[i] * stereo.left[i] + stereo.right[i] * stereo.right[i];
    }
    mixer_close(mixer);
    return sum;
}

/* With no part heard, whatever had to be synthesized would be silence. */
Test(spool, holds_the_whole_render_once_the_loudness_is_found)
{
    prepare();
    const double whole = energy();
    mixdown.settings.parts = (const bool[]){false};
    cr_assert_eq(energy(), whole);
    spool_close(&mixdown.spool);
    cr_assert_eq(energy(), 0);
    cr_assert_gt(whole, 0);
}

Test(spool, synthesis_takes_over_where_reading_fails)
{
    prepare();
    const double whole = energy();
    cr_assert_eq(ftruncate(mixdown.spool.descriptor, 300000), 0);
    cr_assert_eq(energy(), whole);
}
