/* Reading the event table. */
#include "events.h"

#include <math.h>
#include <string.h>

enum {
    QUARTER_FRAMES = 22050
};

struct run compile_text(const char *score)
{
    write_text("in.score", score);
    return shell("neiro compile in.score");
}

size_t count_text(const char *text, const char *part)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == *part && strncmp(text, part, strlen(part)) == 0;
    return count;
}

static const char *take_cell(const char **text)
{
    const size_t length = strcspn(*text, "\t\n");
    const char *cell = arena_string(test_arena(), *text, length);
    *text += length + 1;
    return cell;
}

struct rows rows_of(struct run run, const char *event)
{
    const char *text = succeeds(run).text;
    struct row *rows = test_alloc(count_text(text, "\n"), sizeof *rows);
    size_t count = 0;
    for (text += strcspn(text, "\n") + 1; *text;) {
        struct row *row = &rows[count];
        row->frame = strtoll(take_cell(&text), NULL, 10);
        row->length = strtoll(take_cell(&text), NULL, 10);
        row->part = take_cell(&text);
        row->event = take_cell(&text);
        row->value = strtod(take_cell(&text), NULL);
        row->velocity = (int)strtol(take_cell(&text), NULL, 10);
        row->voice = (int)strtol(take_cell(&text), NULL, 10);
        row->instrument = take_cell(&text);
        count += strcmp(row->event, event) == 0;
    }
    return (struct rows){rows, count};
}

static double take_number(const char **text)
{
    char *end = NULL;
    double number = strtod(*text, &end);
    if (*end == '/')
        number /= strtod(end + 1, &end);
    *text = end + (*end != '\0');
    return number;
}

static int64_t frame_of(double quarters)
{
    return (int64_t)floor(quarters * QUARTER_FRAMES + 0.5 + 1e-6);
}

void assert_notes(const char *score, const char *expected)
{
    const struct rows notes = notes_of(score);
    cr_assert_eq(notes.count, count_text(expected, ":") / 2, "%zu notes in %s", notes.count, score);
    for (size_t i = 0; i < notes.count; i++) {
        const struct row *note = &notes.items[i];
        const double start = take_number(&expected);
        const double end = start + take_number(&expected);
        const double key = take_number(&expected);
        cr_assert(note->frame == frame_of(start) && note->frame + note->length == frame_of(end) &&
                      fabs(note->value - key) < 1e-3,
                  "note %zu of %s is %g:%g:%g", i + 1, score, (double)note->frame / QUARTER_FRAMES,
                  (double)note->length / QUARTER_FRAMES, note->value);
    }
}

void assert_music(const char *music, const char *expected)
{
    assert_notes(test_format("part p sine { %s }", music), expected);
}

void assert_one_error(const char *score, const char *message)
{
    const struct run run = compile_text(score);
    fails_with(run, message);
    cr_assert_eq(count_text(run.err, "error: "), 1, "%s", run.err);
}

void assert_body_refused(const char *body, const char *message)
{
    assert_one_error(test_format("instrument it { %s } part p it { c }", body), message);
}
