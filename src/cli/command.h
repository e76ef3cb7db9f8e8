/* The commands. Each has a file of its own. */
#ifndef NEIRO_CLI_COMMAND_H
#define NEIRO_CLI_COMMAND_H

#include "base/diag.h"

/* As diff has them. */
enum status {
    STATUS_SUCCESS = 0,
    STATUS_DIFFERENT = 1,
    STATUS_ERROR = 2,
};

struct command {
    const char *name;
    const char *operands; /* for the usage line */
    const char *summary;
    const char *examples; /* indented lines */

    /* argv[0] is the command's name, or the program's. `diag` prints to standard error. */
    enum status (*run)(int argc, char **argv, struct diag *diag);
};

extern const struct command command_render, command_compile, command_test, command_compare,
    command_analyze, command_tune, command_list;

#endif
