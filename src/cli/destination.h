/* Output files for commands: whole or absent, even if a signal comes. */
#ifndef NEIRO_CLI_DESTINATION_H
#define NEIRO_CLI_DESTINATION_H

#include "base/output.h"

enum content {
    CONTENT_TEXT,
    CONTENT_BINARY, /* refused on a terminal */
};

/* As output_open. After success, end with destination_close. */
bool destination_open(struct output *output, const char *path, enum content content,
                      const file_set *reads, struct diag *diag);

/* Commits the output if `ok` and no signal has come, and else abandons it. True if committed. */
bool destination_close(struct output *output, bool ok);

#endif
