/* A score as it was written, with no name looked up yet. Lists are chained through `next`. */
#ifndef NEIRO_SCORE_SYNTAX_SYNTAX_H
#define NEIRO_SCORE_SYNTAX_SYNTAX_H

#include "base/fraction.h"
#include "dsp/kernel/control.h"
#include "engine/setting.h"
#include "instrument/control.h"
#include "instrument/orchestra.h"

/* After this many mistakes, any stage of reading a score gives up. */
enum {
    MOST_FAULTS = 100
};

enum value_kind {
    VALUE_NUMBER,
    VALUE_LENGTH, /* its number is in whole notes */
    VALUE_NAME,
    VALUE_STRING,
    VALUE_OPERATION, /* two parts, or one for a negation */
    VALUE_CALL,      /* its parts are rows */
    VALUE_ROW,       /* values side by side, between commas */
    VALUE_LIST,
    VALUE_RANGE, /* two parts */
    VALUE_OPEN,  /* the end of a range that was left out */
};

struct value {
    enum value_kind kind;
    struct place place;
    double number;
    enum unit unit;
    enum operation operation;
    const char *text; /* a name, a string, or the function called */
    uint64_t salt;    /* of a word that may stand for chance: it tells this one from the others */
    uint32_t depth;
    uint32_t part_count;
    struct value *parts;
    struct value *next;
};

struct name {
    const char *text;
    struct place place;
};

struct assignment {
    struct name name;
    const struct value *value;
    struct assignment *next;
};

/* A layer, or an effect. */
struct layer_syntax {
    bool is_use;
    struct name name; /* of the engine or the effect, or of the instrument used */
    struct assignment *assignments;
    struct layer_syntax *next;
};

/* In whole notes or in seconds; invalid where it was left out. */
struct length {
    struct fraction amount;
    bool clock;
};

enum music_kind {
    MUSIC_NOTES, /* one, or a chord */
    MUSIC_REST,
    MUSIC_TIE,
    MUSIC_BAR,
    MUSIC_DYNAMIC,
    MUSIC_CONTROL,
    MUSIC_BLOCK,
    MUSIC_FAULT, /* something that has been reported, of unknown length */
};

enum spelling {
    SPELLING_LETTER, /* its octave was left out, so `key` counts from the octave's c */
    SPELLING_OCTAVE,
    SPELLING_DRUM,
    SPELLING_HERTZ, /* `detune` is all of it */
};

struct tone {
    double detune; /* semitones */
    int16_t key;
    int8_t octave;
    uint8_t spelling;
};

struct chord {
    const char *lyric; /* or NULL */
    uint32_t count;
    struct tone tones[];
};

struct meter {
    int32_t beats;
    int32_t unit;
};

/* What `set`, `ramp` or a dynamic asks for. */
struct target {
    enum control control;
    double value;
    struct fraction tempo;
    struct meter meter;
};

struct music {
    uint8_t kind;
    bool reported; /* so that a mistake in a repeat is said once */
    bool guessed;  /* its length comes from before a mistake, which may have held another */
    struct place place;
    struct length length; /* of notes, a rest, a ramp or a tuplet */
    union {
        struct chord *chord;
        const struct target *target;
        struct block *block;
    };
    struct music *next;
};

struct strand {
    struct music *music;
    struct strand *next;
};

/* What a stretch of music comes to with its repeats and phrases unfolded. The counts saturate. */
struct extent {
    struct fraction length;    /* in whole notes, clock lengths left out */
    double seconds;            /* its clock lengths */
    const struct music *clock; /* the first of them, or NULL */
    uint64_t events;
    uint64_t steps; /* the work of playing it; 0 if time only passes */
    int16_t depth;
    uint16_t fastest; /* of the tempos that it sets, rounded up; or 0 */
    bool conducts;    /* it changes the tempo or the meter */
    bool has_bar;
    bool has_fault;
};

/* Braces with whatever stands before them, or a `play`. */
struct block {
    struct strand *strands;
    int64_t times;
    double shift; /* semitones */
    bool is_slur;
    struct name phrase; /* no text unless it is a `play` */

    /* From measuring. */
    struct extent once;  /* of the strands as they are written */
    struct extent whole; /* repeated or squeezed */
};

enum statement_kind {
    STATEMENT_TITLE,
    STATEMENT_TEMPO,
    STATEMENT_METER,
    STATEMENT_PITCH, /* the two forms of `tuning` */
    STATEMENT_SCALE,
    STATEMENT_VOICES,
    STATEMENT_EDITION,
    STATEMENT_REVERB,
    STATEMENT_CHORUS,
    STATEMENT_INCLUDE,
    STATEMENT_LET,
    STATEMENT_INSTRUMENT,
    STATEMENT_PROGRAM,
    STATEMENT_VARIATION, /* a `program` with the numbers of a variation */
    STATEMENT_KIT,
    STATEMENT_PHRASE,
    STATEMENT_PART,
};

struct statement {
    enum statement_kind kind;
    bool skimmed;           /* an instrument whose layers have not been read yet */
    bool broken;            /* an instrument whose fault has been reported */
    struct place place;     /* of all of it */
    struct name name;       /* what it defines, or its string */
    struct name instrument; /* what it refers to */
    struct fraction number;
    uint8_t variations[NUMBERING_COUNT]; /* 0 where none is written */
    struct meter meter;
    const struct value *value;
    struct layer_syntax *layers;
    struct layer_syntax *effects; /* of an instrument; or the reverb or the chorus itself */
    struct block *block;
    struct statement *next;
};

/* Finds the one of a kind that holds, or NULL: a file's own wins over those of the files that it
 * includes. Two in one file are an error, and then the first is found. */
bool statement_find(const struct statement *statements, enum statement_kind kind, struct diag *diag,
                    const struct statement **found);

#endif
