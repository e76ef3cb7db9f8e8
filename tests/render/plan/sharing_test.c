/* A note that is given another's sound must not be able to tell. */
#include "support/sound.h"

/* Each differs from the first in one thing, and lasts a second with its rest. */
static const char *const notes[] = {
    "!90 c4:200ms r:800ms",
    "!40 c4:200ms r:800ms",
    "!90 c4:450ms r:550ms",
    "!90 c4:200ms \"o\" r:800ms",
    "set bend 1 !90 c4:200ms r:700ms set bend 0 r:100ms",
    "set mod 1 !90 c4:200ms r:700ms set mod 0 r:100ms",
    "set expression 0.5 !90 c4:200ms r:700ms set expression 1 r:100ms",
    "!90 c4:200ms set bend -1 r:700ms set bend 0 r:100ms",
    "!90 c4:200ms r:800ms",
};

static const char *const layers[] = {
    "fm { index = 4 * velocity * env(100ms 1 hold, 100ms 0)",
    "formant { vowels = [a]; jitter = 9c; takes = 2",
    "modal { scatter = 1; takes = 3; hammer = 2khz * expression; lowpass = 3khz * velocity",
    "comb { drive = noise; highpass = 900hz + 500hz * random()",
    "pd { unison = 2; takes = 2; lowpass = 2khz + 1khz * copy * env(100ms 1 hold, 100ms 0)",
};

static struct sound play(const char *layer, const char *music)
{
    return render_score(
        test_format("instrument it { %s; amp = env(5ms 1 hold, 200ms 0) } }\npart p it { %s }",
                    layer, music),
        "");
}

Test(sharing, a_note_sounds_among_others_as_it_does_alone)
{
    const char *all = "";
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        all = test_format("%s r:1s %s", all, notes[i]);
    for (size_t k = 0; k < COUNT_OF(layers); k++) {
        const struct sound together = play(layers[k], all);
        for (size_t i = 1; i < COUNT_OF(notes); i++) {
            const double at = 2.0 * (double)i + 1;
            const struct sound alone = play(layers[k], test_format("r:%gs %s", at, notes[i]));
            cr_assert_eq(
                largest_difference(excerpt(together, at, at + 1), excerpt(alone, at, at + 1)), 0,
                "%s: %s", layers[k], notes[i]);
        }
    }
}
