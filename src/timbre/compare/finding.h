/* Findings: the ways in which one sound differs from another, and the words for them. */
#ifndef NEIRO_TIMBRE_COMPARE_FINDING_H
#define NEIRO_TIMBRE_COMPARE_FINDING_H

#include <stddef.h>
#include <stdint.h>

#include "base/array.h"

/* With the unit of each one's size. A size is positive for more, higher, later or longer. */
enum change_kind {
    CHANGE_CHANNELS,      /* their new number */
    CHANGE_SWAP,          /* none */
    CHANGE_BALANCE,       /* dB to the right */
    CHANGE_WIDTH,         /* correlation */
    CHANGE_LENGTH,        /* seconds */
    CHANGE_TEMPO,         /* percent slower */
    CHANGE_DELAY,         /* ms */
    CHANGE_GAIN,          /* dB, on everything alike */
    CHANGE_LEVEL,         /* dB */
    CHANGE_PITCH,         /* cents */
    CHANGE_ONSET,         /* ms */
    CHANGE_DECAY,         /* percent */
    CHANGE_FORMANT,       /* percent */
    CHANGE_NOTE,          /* 1 for new and -1 for missing */
    CHANGE_NOTE_SHARE,    /* dB; of a note that others hide, so that it may be either of these */
    CHANGE_NOTE_LEVEL,    /* dB */
    CHANGE_NOTE_PITCH,    /* cents */
    CHANGE_PARTIAL,       /* 1 for new and -1 for missing */
    CHANGE_PARTIAL_LEVEL, /* dB */
    CHANGE_PARTIAL_PITCH, /* cents */
    CHANGE_PARTIAL_PLACE, /* dB to the right */
    CHANGE_BAND,          /* dB */
    CHANGE_NOISE,         /* dB */
    CHANGE_CLICK,         /* 1 for new and -1 for missing */
    CHANGES,
};

struct finding {
    enum change_kind change;
    double size;
    double weight; /* for ranking: about 1 for the least that a careful listener would notice */
    double from_seconds;
    double to_seconds;
    size_t slice;       /* where it shows best */
    double hz;          /* or 0 */
    double high_hz;     /* of a band, which starts at `hz` */
    double relative_db; /* of a partial, against the strongest beside it */
    int32_t harmonic;   /* its number, or 0 if it is none */
    int32_t repeats;    /* further times that the same was found */
    bool steady;        /* of one size for a good while, and so no side effect of timing */
    bool doubtful;      /* it counts only if others bear it out */
    bool explained;     /* by another finding */
};

typedef ARRAY(struct finding) findings;

struct phrase {
    char text[200];
};

/* In ASCII. Times are told as if the sounds began at `start_seconds`. */
struct phrase finding_describe(const struct finding *finding, double start_seconds);

/* The nearest note, as a score writes it, and how many cents above it the frequency lies. */
struct phrase note_name(double hz, double *cents);

/* Puts the weightiest first, and the doubtful last. */
void findings_rank(findings *list);

static inline bool finding_overlaps(const struct finding *a, const struct finding *b, double slack)
{
    return a->from_seconds <= b->to_seconds + slack && b->from_seconds <= a->to_seconds + slack;
}

#endif
