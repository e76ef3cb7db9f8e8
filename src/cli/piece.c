/* Loading an input with its instruments, and the options that shape it. */
#include "cli/piece.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"
#include "midi/midi.h"
#include "soundfont/stack.h"

static bool set_rate(void *field, struct argument argument)
{
    int64_t rate = 0;
    const bool ok = argument_integer(argument, LIMIT_LOWEST_RATE, LIMIT_HIGHEST_RATE, &rate);
    *(int32_t *)field = (int32_t)rate;
    return ok;
}

static bool set_voices(void *field, struct argument argument)
{
    int64_t voices = 0;
    const bool ok = argument_integer(argument, 1, LIMIT_VOICES, &voices);
    *(uint32_t *)field = (uint32_t)voices;
    return ok;
}

static bool set_max_length(void *field, struct argument argument)
{
    const double a_year = 365 * 24 * 3600;
    double *seconds = field;
    return argument_seconds(argument, seconds) &&
           ((*seconds > 0 && *seconds <= a_year) ||
            argument_refuse(argument, "a time above zero, up to the limit of a year"));
}

static bool add_text(void *field, struct argument argument)
{
    return array_push((text_list *)field, argument.text);
}

#define FIELD(name) offsetof(struct piece_options, name)

const struct option_spec piece_option_specs[] = {
    {"rate", 'r', "HZ", "sample rate, 8000 to 192000 (44100)", set_rate, FIELD(rate)},
    {"include", 'I', "FILE", "read instruments and programs from a score", add_text,
     FIELD(includes)},
    {"instrument", 'i', "[PART=]NAME", "replace one part's instrument, or all but drums", add_text,
     FIELD(instruments)},
    {"soundfont", 's', "FILE", "take General MIDI instruments from an SF2 or SF3 file", add_text,
     FIELD(soundfonts)},
    {"voices", 0, "N", "size of the voice pool (4096)", set_voices, FIELD(voices)},
    {"max-length", 0, "TIME", "refuse a longer piece (6h)", set_max_length, FIELD(max_seconds)},
    {0},
};

void piece_options_free(struct piece_options *options)
{
    array_free(&options->includes);
    array_free(&options->soundfonts);
    array_free(&options->instruments);
}

const char *piece_input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

const struct kernels *piece_kernels(struct diag *diag)
{
    const char *name = getenv("NEIRO_CPU");
    const struct kernels *kernels = name && *name ? kernels_find(name) : kernels_fastest();
    if (kernels)
        return kernels;
    char sets[64] = "";
    for (size_t i = 0; kernels_available(i); i++) {
        const size_t used = strlen(sets);
        snprintf(sets + used, sizeof sets - used, "%s%s", i ? ", " : "",
                 kernels_available(i)->name);
    }
    diag_about(diag, SEVERITY_ERROR, "NEIRO_CPU", "this processor cannot run '%s', only %s", name,
               sets);
    return NULL;
}

static bool read_input(const char *path, file_set *reads, struct diag *diag, byte_array *bytes)
{
    const int error = file_read(strcmp(path, "-") == 0 ? NULL : path,
                                (size_t)LIMIT_MIDI_MIB * MEBIBYTE, reads, bytes);
    if (error == EFBIG)
        return diag_error(diag, piece_input_name(path),
                          "the file passes the limit of %d MiB for MIDI, and of %d MiB for a score",
                          LIMIT_MIDI_MIB, LIMIT_SCORE_MIB);
    return error == 0 ||
           diag_error(diag, piece_input_name(path), "cannot read: %s", strerror(error));
}

bool piece_open(struct piece *piece, const struct piece_options *options, file_set *reads,
                struct diag *diag)
{
    *piece = (struct piece){
        .workshop = {.diag = diag,
                     .kernels = piece_kernels(diag),
                     .rate = options->rate ? options->rate : DEFAULT_RATE,
                     .reads = reads},
        .library.workshop = &piece->workshop,
    };
    diag->hushed = &piece->workshop.arena.exhausted;
    bool ok = piece->workshop.kernels && score_load_bank(&piece->library) &&
              stack_open(&piece->library.orchestra, options->soundfonts.items,
                         options->soundfonts.count, &piece->workshop);
    for (size_t i = 0; ok && i < options->includes.count; i++) {
        const char *path = options->includes.items[i];
        byte_array bytes = {0};
        ok = read_input(path, reads, diag, &bytes) &&
             score_read(&piece->library, piece_input_name(path), bytes.items, bytes.count, NULL);
        array_free(&bytes);
    }
    return ok;
}

/* A replacement for one part wins over one for all, whichever comes first. */
static bool replace_instrument(struct piece *piece, const char *request, bool for_one_part)
{
    struct timeline *timeline = &piece->timeline;
    struct diag *diag = piece->workshop.diag;
    char *part_name = arena_string(&piece->workshop.arena, request, strlen(request));
    if (!part_name)
        return false;
    for (char *letter = part_name; *letter; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    char *name = strchr(part_name, '=');
    if ((name != NULL) != for_one_part)
        return true;
    if (name)
        *name++ = '\0';
    else
        name = part_name;

    const struct instrument *instrument = orchestra_find(&piece->library.orchestra, name);
    if (!instrument) {
        struct suggestion suggestion = {.wrong = name};
        suggestion_offer_all(&suggestion, &piece->library.orchestra.instruments);
        return diag_error(diag, "--instrument", "unknown instrument '%s'%s", name,
                          suggestion_phrase(&suggestion));
    }
    uint32_t part = 0;
    if (for_one_part && !timeline_find_part(timeline, part_name, &part))
        return false;
    for (size_t i = 0; i < timeline->notes.count; i++) {
        struct note *note = &timeline->notes.items[i];
        if (for_one_part ? note->part == part : !note->instrument->is_kit)
            note->instrument = instrument;
    }
    return true;
}

/* A score's General MIDI instruments come from the SoundFonts too, if there are any. */
static bool read_score(struct piece *piece, const char *name, const byte_array *bytes)
{
    struct timeline *timeline = &piece->timeline;
    bool ok = score_read(&piece->library, name, bytes->items, bytes->count, timeline);
    const struct instrument *written = NULL;
    const struct instrument *played = NULL;
    for (size_t i = 0; ok && i < timeline->notes.count; i++) {
        struct note *note = &timeline->notes.items[i];
        if (note->instrument != written) {
            written = note->instrument;
            played = stack_stand_in(&piece->library.orchestra, written);
        }
        note->instrument = played;
        ok = played != NULL;
    }
    return ok;
}

/* Files that people hand over by mistake deserve better than "this is not text". */
static bool check_kind(const char *name, const byte_array *bytes, struct diag *diag)
{
    static const char *const sounds[] = {"RIFF", "RF64", "FORM", "fLaC",
                                         "OggS", "ID3",  ".snd", "\xFF\xFB"};
    if (bytes->count < 12 || !memchr(bytes->items, 0, bytes->count))
        return true;
    if (memcmp(bytes->items + 8, "sfbk", 4) == 0)
        return diag_error(diag, name, "this is a SoundFont; name it with -s, after a MIDI file");
    for (size_t i = 0; i < COUNT_OF(sounds); i++)
        if (memcmp(bytes->items, sounds[i], strlen(sounds[i])) == 0)
            return diag_error(diag, name, "this is a sound file, not a score or a MIDI file");
    return true;
}

bool piece_load_bytes(struct piece *piece, const char *name, const byte_array *bytes,
                      const struct piece_options *options, file_set *reads, struct diag *diag)
{
    const size_t errors = diag->errors;
    if (!piece_open(piece, options, reads, diag))
        return false;
    if (bytes->count == 0)
        return diag_error(diag, name, "the file is empty");
    struct timeline *timeline = &piece->timeline;
    timeline_init(timeline, &piece->workshop, name);
    if (options->max_seconds > 0)
        timeline->max_seconds = options->max_seconds;

    bool ok = midi_recognise(bytes->items, bytes->count)
                  ? midi_read(bytes->items, bytes->count, &piece->library.orchestra, timeline)
                  : check_kind(name, bytes, diag) && read_score(piece, name, bytes);
    for (int for_one_part = 0; for_one_part < 2; for_one_part++)
        for (size_t i = 0; ok && i < options->instruments.count; i++)
            ok = replace_instrument(piece, options->instruments.items[i], for_one_part);
    if (options->voices)
        timeline->voices = options->voices;
    return ok && timeline_finish(timeline) && diag->errors == errors &&
           !piece->workshop.arena.exhausted;
}

bool piece_load(struct piece *piece, const char *path, const struct piece_options *options,
                file_set *reads, struct diag *diag)
{
    byte_array bytes = {0};
    *piece = (struct piece){0};
    const bool ok = read_input(path, reads, diag, &bytes) &&
                    piece_load_bytes(piece, piece_input_name(path), &bytes, options, reads, diag);
    array_free(&bytes);
    return ok;
}

void piece_free(struct piece *piece)
{
    if (piece->workshop.diag)
        piece->workshop.diag->hushed = NULL;
    timeline_free(&piece->timeline);
    arena_free(&piece->workshop.arena);
}
