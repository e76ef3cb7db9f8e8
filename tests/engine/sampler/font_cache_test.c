/* Opening and decoding a SoundFont once for all the inputs of a command. */
#include <string.h>

#include "engine/sampler/font_cache.h"
#include "support/font.h"
#include "support/piece.h"

static size_t sine_bytes;

/* The first sample is under middle C, and the second from there up. */
static struct bytes packed_font(void)
{
    struct font font = {
        {{{{keyRange, RANGE(0, 59)}, {sampleID, 0}}},
         {{{keyRange, RANGE(60, 127)}, {sampleID, 1}}}},
        .samples = {font_sine(), font_sine()},
    };
    font.samples[0].type = font.samples[1].type = 0x11;
    return font_bytes(&font);
}

static void set_up(void)
{
    const struct bytes font = packed_font();
    sine_bytes = (size_t)font_sine().length * sizeof(float);
    write_bytes("font.sf3", font.text, font.size);
    write_song("low.mid", EVENTS(NOTE(0, 0.1, 50, 100)));
    write_song("high.mid", EVENTS(NOTE(0, 0.1, 70, 100)));
    write_song("both.mid", EVENTS(NOTE(0, 0.1, 51, 100), NOTE(0.1, 0.2, 71, 100)));
}

TestSuite(font_cache, .init = set_up);

/* How much of the cache's room a song takes. */
static size_t room_taken(struct font_cache *cache, const char *song, const char *font)
{
    const size_t before = cache->room;
    plan_with_font(test_path(song), test_path(font), cache);
    return before - cache->room;
}

Test(font_cache, a_sample_is_decoded_for_the_first_piece_only_whatever_the_path)
{
    struct font_cache cache = FONT_CACHE_INITIALIZER;
    cr_assert_eq(room_taken(&cache, "low.mid", "font.sf3"), sine_bytes);
    cr_assert_eq(room_taken(&cache, "both.mid", "./font.sf3"), sine_bytes);
    cr_assert_eq(room_taken(&cache, "high.mid", "font.sf3"), 0);
    font_cache_free(&cache);
}

Test(font_cache, what_does_not_fit_is_left_to_each_piece)
{
    struct font_cache cache = FONT_CACHE_INITIALIZER;
    cache.room = sine_bytes * 3 / 2;
    cr_assert_eq(room_taken(&cache, "both.mid", "font.sf3"), sine_bytes);
    cr_assert_eq(room_taken(&cache, "both.mid", "font.sf3"), 0);
    font_cache_free(&cache);
}

/* A pipe can be read only once. */
Test(font_cache, every_command_opens_a_font_once)
{
    succeeds(shell("for song in *.mid; do neiro $song -s font.sf3 || exit; done"));
    for (int jobs = 1; jobs <= 3; jobs += 2)
        succeeds(shell("cat font.sf3 | neiro *.mid -s /dev/stdin -o out -j %d && "
                       "for wav in *.wav; do cmp $wav out/$wav || exit; done",
                       jobs));
    succeeds(shell("cat font.sf3 | neiro compare low.mid low.mid -s /dev/stdin"));
    succeeds(shell("cat font.sf3 | neiro test --update *.mid -s /dev/stdin"));
}

Test(font_cache, each_input_hears_of_just_the_damage_that_it_plays)
{
    const struct bytes font = packed_font();
    char *damaged = arena_string(test_arena(), font.text, font.size);
    size_t first = 0;
    while (memcmp(damaged + first, "OggS", 4) != 0)
        first++;
    damaged[first] = 'X';
    write_bytes("font.sf3", damaged, font.size);

    const char *alone = shell("for song in *.mid; do neiro $song -s font.sf3; done").err;
    assert_contains(alone, "cannot be decoded");
    cr_assert_str_eq(shell("neiro *.mid -s font.sf3 -j 3").err, alone);
    fails_with(shell("neiro *.mid -s font.sf3 -o out --strict"), "cannot be decoded");
    cr_assert_str_eq(succeeds(shell("ls out")).text, "high.wav\n");
}
