/* A musician's words for each kind of change. */
#include "timbre/compare/finding.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "dsp/maths.h"

enum subject {
    SUBJECT_FIXED,
    SUBJECT_NOTE,
    SUBJECT_PARTIAL,
    SUBJECT_FORMANT,
    SUBJECT_BAND,
};

enum timing {
    TIMING_NONE,
    TIMING_MOMENT,
    TIMING_SPAN,
};

/* "SUBJECT is 2.0 UNIT MORE from 0.10 to 0.90 s". Without a unit, no size is told. */
static const struct wording {
    enum subject subject;
    enum timing timing;
    const char *lead;
    const char *unit;
    const char *more;
    const char *less;
} wordings[CHANGES] = {
    [CHANGE_CHANNELS] = {SUBJECT_FIXED, TIMING_NONE, "the number of channels", NULL, "now"},
    [CHANGE_SWAP] = {SUBJECT_FIXED, TIMING_NONE, "the order of the channels", NULL,
                     "reversed: left and right are swapped"},
    [CHANGE_BALANCE] = {SUBJECT_FIXED, TIMING_SPAN, "the balance", "dB", "further right",
                        "further left"},
    [CHANGE_WIDTH] = {SUBJECT_FIXED, TIMING_SPAN, "the stereo image", NULL, "narrower", "wider"},
    [CHANGE_LENGTH] = {SUBJECT_FIXED, TIMING_NONE, "the sound", "s", "longer", "shorter"},
    [CHANGE_TEMPO] = {SUBJECT_FIXED, TIMING_NONE, "the tempo", "%", "slower", "faster"},
    [CHANGE_DELAY] = {SUBJECT_FIXED, TIMING_NONE, "every onset", "ms", "later", "earlier"},
    [CHANGE_GAIN] = {SUBJECT_FIXED, TIMING_NONE, "the whole sound", "dB", "louder", "quieter"},
    [CHANGE_LEVEL] = {SUBJECT_FIXED, TIMING_SPAN, "the sound", "dB", "louder", "quieter"},
    [CHANGE_PITCH] = {SUBJECT_FIXED, TIMING_NONE, "the pitch", "cents", "higher", "lower"},
    [CHANGE_ONSET] = {SUBJECT_FIXED, TIMING_MOMENT, "an onset", "ms", "later", "earlier"},
    [CHANGE_DECAY] = {SUBJECT_FIXED, TIMING_SPAN, "the decay", "%", "longer", "shorter"},
    [CHANGE_FORMANT] = {SUBJECT_FORMANT, TIMING_SPAN, "the formant", "%", "higher", "lower"},
    [CHANGE_NOTE] = {SUBJECT_NOTE, TIMING_MOMENT, "", NULL, "new", "missing"},
    [CHANGE_NOTE_SHARE] = {SUBJECT_NOTE, TIMING_MOMENT, "", NULL, "new or louder",
                           "missing or softer"},
    [CHANGE_NOTE_LEVEL] = {SUBJECT_NOTE, TIMING_SPAN, "", "dB", "louder", "quieter"},
    [CHANGE_NOTE_PITCH] = {SUBJECT_NOTE, TIMING_SPAN, "the pitch of ", "cents", "higher", "lower"},
    [CHANGE_PARTIAL] = {SUBJECT_PARTIAL, TIMING_SPAN, "", NULL, "new", "missing"},
    [CHANGE_PARTIAL_LEVEL] = {SUBJECT_PARTIAL, TIMING_SPAN, "", "dB", "louder", "quieter"},
    [CHANGE_PARTIAL_PITCH] = {SUBJECT_PARTIAL, TIMING_SPAN, "", "cents", "higher", "lower"},
    [CHANGE_PARTIAL_PLACE] = {SUBJECT_PARTIAL, TIMING_SPAN, "", "dB", "further right",
                              "further left"},
    [CHANGE_BAND] = {SUBJECT_BAND, TIMING_SPAN, "the band", "dB", "louder", "quieter"},
    [CHANGE_NOISE] = {SUBJECT_BAND, TIMING_SPAN, "the noise", "dB", "louder", "quieter"},
    [CHANGE_CLICK] = {SUBJECT_FIXED, TIMING_MOMENT, "a click", NULL, "new", "gone"},
};

__attribute__((format(printf, 2, 3))) static void say(struct phrase *phrase, const char *format,
                                                      ...)
{
    const size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, format, arguments);
    va_end(arguments);
}

struct phrase note_name(double hz, double *cents)
{
    static const char *const names[] = {"c",  "c#", "d",  "d#", "e",  "f",
                                        "f#", "g",  "g#", "a",  "a#", "b"};
    const double key = maths_hz_to_key(hz);
    const long nearest = lround(fmax(key, 0));
    struct phrase phrase = {""};
    say(&phrase, "%s%ld", names[nearest % 12], nearest / 12 - 1);
    *cents = 100 * (key - (double)nearest);
    return phrase;
}

static void say_subject(struct phrase *phrase, const struct finding *finding)
{
    const struct wording *wording = &wordings[finding->change];
    double cents = 0;
    say(phrase, "%s", wording->lead);
    if (wording->subject == SUBJECT_NOTE && finding->hz > 0)
        say(phrase, "note %s (%.0f Hz)", note_name(finding->hz, &cents).text, finding->hz);
    else if (wording->subject == SUBJECT_NOTE)
        say(phrase, "a note");
    else if (wording->subject == SUBJECT_PARTIAL && finding->harmonic > 0)
        say(phrase, "partial %d (%.0f Hz)", finding->harmonic, finding->hz);
    else if (wording->subject == SUBJECT_PARTIAL)
        say(phrase, "a partial at %.0f Hz", finding->hz);
    else if (wording->subject == SUBJECT_FORMANT)
        say(phrase, " near %.0f Hz", 10 * round(finding->hz / 10));
    else if (wording->subject == SUBJECT_BAND)
        say(phrase, " between %.0f and %.0f Hz", finding->hz, finding->high_hz);
}

struct phrase finding_describe(const struct finding *finding, double start_seconds)
{
    const struct wording *wording = &wordings[finding->change];
    const double from = start_seconds + finding->from_seconds;
    struct phrase phrase = {""};
    say_subject(&phrase, finding);
    say(&phrase, " is ");
    if (wording->unit)
        say(&phrase, "%.*f %s ", fabs(finding->size) < 0.5 ? 2 : fabs(finding->size) < 10,
            fabs(finding->size), wording->unit);
    say(&phrase, "%s", finding->size < 0 ? wording->less : wording->more);
    if (finding->change == CHANGE_CHANNELS)
        say(&phrase, " %.0f", finding->size);

    if (wording->timing == TIMING_MOMENT)
        say(&phrase, " at %.2f s", from);
    else if (wording->timing == TIMING_SPAN)
        say(&phrase, " from %.2f to %.2f s", from, start_seconds + finding->to_seconds);
    if (finding->change == CHANGE_PARTIAL && finding->relative_db <= -1)
        say(&phrase, ", %.0f dB under the strongest", -finding->relative_db);
    if (finding->repeats == 1)
        say(&phrase, ", and once more");
    else if (finding->repeats > 1)
        say(&phrase, ", and %d more times", finding->repeats);
    return phrase;
}

static int weight_falling(const void *left, const void *right)
{
    const struct finding *a = left;
    const struct finding *b = right;
    if (a->doubtful != b->doubtful)
        return COMPARE(a->doubtful, b->doubtful);
    if (a->weight != b->weight)
        return COMPARE(b->weight, a->weight);
    if (a->from_seconds != b->from_seconds)
        return COMPARE(a->from_seconds, b->from_seconds);
    return a->hz != b->hz ? COMPARE(a->hz, b->hz) : COMPARE(a->change, b->change);
}

void findings_rank(findings *list)
{
    array_sort(list->items, list->count, sizeof *list->items, weight_falling);
}
