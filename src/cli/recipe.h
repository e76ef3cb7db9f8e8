/* Render options kept as they were written, so that a golden file can record them. */
#ifndef NEIRO_CLI_RECIPE_H
#define NEIRO_CLI_RECIPE_H

#include "cli/sound.h"
#include "timbre/golden.h"

enum {
    RECIPE_MOST_SPECS = 40
};

/* The options of piece.h and sound.h, on a command line. Free `given` with array_free. */
struct recorder {
    struct option_spec specs[RECIPE_MOST_SPECS];
    golden_options given;
};

/* Sets a recorder up, and gives the group to parse with. */
struct option_group recorder_group(struct recorder *recorder);

/* Zeroed, it is empty. */
struct recipe {
    golden_options options; /* with paths as the program can open them */
    struct piece_options piece;
    struct sound_options sound;
    struct arena arena;
};

/* Takes the `given` options, and those others that a golden file records, unless `golden` is NULL.
 * Both must outlive the recipe, which the caller frees whatever happens. */
bool recipe_make(struct recipe *recipe, const golden_options *given, const struct golden *golden,
                 const char *golden_path, struct diag *diag);

/* Puts the options in a golden file that is to be written at `path`. */
bool recipe_record(const struct recipe *recipe, struct golden *golden, const char *path,
                   struct diag *diag);

void recipe_free(struct recipe *recipe);

#endif
