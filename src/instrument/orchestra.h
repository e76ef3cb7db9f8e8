/* Finding an instrument by its name or by its General MIDI number. */
#ifndef NEIRO_INSTRUMENT_ORCHESTRA_H
#define NEIRO_INSTRUMENT_ORCHESTRA_H

#include "instrument/instrument.h"

enum {
    PROGRAM_COUNT = 128
};

/* What a MIDI channel has selected. */
struct preset {
    bool drums;
    uint8_t variation; /* 0 for the basic sound, whichever bank byte the mode in force reads */
    uint8_t program;   /* from 0 */
};

/* Something that answers for the presets in the orchestra's place. NULL is a failure. */
struct supplier {
    const struct instrument *(*supply)(void *context, struct preset preset);
    void *context;
};

/* Builds an instrument that is known only by name so far. NULL if it has none of that name. */
struct stock {
    struct instrument *(*build)(void *context, const char *name);
    void *context;
};

/* Zeroed, it is empty. Its memory is the resources'. */
struct orchestra {
    /* A later definition hides an earlier one. A name without a value is the stock's to build. */
    struct names instruments;
    struct stock stock;
    /* By name, so that an instrument that hides a built-in takes over its programs too. */
    const char *programs[PROGRAM_COUNT];
    const char *kits[PROGRAM_COUNT];
    bool is_own_kit[PROGRAM_COUNT]; /* and not the built-in one */
    struct supplier supplier;
};

const struct instrument *orchestra_find(const struct orchestra *orchestra, const char *name);

/* Falls back to the basic sound, and to the nearest program or kit below. NULL on failure. */
const struct instrument *orchestra_preset(struct orchestra *orchestra, struct preset preset);

/* The same, as if there were no supplier. */
const struct instrument *orchestra_own_preset(const struct orchestra *orchestra,
                                              struct preset preset);

/* Gives a number a kit of the user's. The built-in kits are variants of the first, and go with it.
 */
void orchestra_set_kit(struct orchestra *orchestra, int program, const char *name);

/* Whether every kit that can play is a built-in one. */
bool orchestra_has_built_in_kits(const struct orchestra *orchestra);

#endif
