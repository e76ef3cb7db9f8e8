/* What reading and writing through libsndfile have in common. For audio/ only. */
#ifndef NEIRO_AUDIO_LIBRARY_H
#define NEIRO_AUDIO_LIBRARY_H

#include <sndfile.h>

enum {
    LIBRARY_PROBLEM_BYTES = 128
};

/* Opens through `io`, or else the descriptor, which stays the caller's. NULL on failure, with the
 * reason in `problem`. Unlike the library's own calls, any thread may make it. */
SNDFILE *library_open(int descriptor, SF_VIRTUAL_IO *io, void *context, int mode, SF_INFO *info,
                      char problem[LIBRARY_PROBLEM_BYTES]);

/* Where a virtual seek leads. */
sf_count_t library_seek(sf_count_t offset, int whence, sf_count_t position, sf_count_t length);

#endif
