/* A score as it was written, with no name looked up yet. Lists are chained through `next`. */
#ifndef NEIRO_SCORE_SYNTAX_H
#define NEIRO_SCORE_SYNTAX_H

#include "base/fraction.h"
#include "dsp/kernel/control.h"
#include "engine/setting.h"

enum value_kind {
    VALUE_NUMBER,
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

struct layer_syntax {
    bool is_use;
    struct name name; /* of the engine, or of the instrument used */
    struct assignment *assignments;
    struct layer_syntax *next;
};

/* In whole notes or in seconds; invalid where it was left out. */
struct length {
    struct fraction amount;
    bool clock;
};

enum music_kind {
    MUSIC_NOTE,
    MUSIC_REST,
    MUSIC_CHORD,
    MUSIC_VELOCITY,
};

struct music {
    enum music_kind kind;
    struct place place;
    struct length length;
    double value; /* a velocity; semitones above the octave's c; a key if `is_exact` */
    int8_t octave;
    bool has_octave;
    bool is_exact;
    struct music *inner; /* a chord's notes */
    struct music *next;
};

enum statement_kind {
    STATEMENT_TITLE,
    STATEMENT_TEMPO,
    STATEMENT_LET,
    STATEMENT_INSTRUMENT,
    STATEMENT_PROGRAM,
    STATEMENT_KIT,
    STATEMENT_PART,
};

struct statement {
    enum statement_kind kind;
    struct place place;     /* of all of it */
    struct name name;       /* what it defines */
    struct name instrument; /* what it refers to */
    struct fraction number;
    const struct value *value;
    struct layer_syntax *layers;
    struct music *music;
    struct statement *next;
};

#endif
