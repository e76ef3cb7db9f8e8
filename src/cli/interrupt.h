/* Stopping cleanly on SIGINT, SIGTERM, SIGHUP and SIGPIPE. */
#ifndef NEIRO_CLI_INTERRUPT_H
#define NEIRO_CLI_INTERRUPT_H

#include <stdbool.h>

#include "base/watcher.h"

/* These signals end the program at once, except between interrupt_defer and interrupt_allow, where
 * a temporary file may exist. There they only set a flag, and make a blocked write fail. */
void interrupt_install(void);
void interrupt_defer(void);
void interrupt_allow(void);

/* A loop that writes must check this, and fail in silence so that its output is abandoned. */
bool interrupt_pending(void);

/* Stops work as soon as that is so. */
extern const struct watcher interrupt_watcher;

/* If a signal came, says so, unless it was a closed pipe, and dies of it as the shell expects. */
void interrupt_finish(void);

#endif
