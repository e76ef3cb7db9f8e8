/* Opening files in turn. */
#include "audio/library.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "dsp/maths.h"

SNDFILE *library_open(int descriptor, SF_VIRTUAL_IO *io, void *context, int mode, SF_INFO *info,
                      char problem[LIBRARY_PROBLEM_BYTES])
{
    /* libsndfile keeps the outcome of an open in globals. And after a failed one it closes the
     * descriptor even if told not to, so it gets a copy. */
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
    SNDFILE *file = io ? sf_open_virtual(io, mode, info, context)
                       : sf_open_fd(dup(descriptor), mode, info, SF_TRUE);
    if (!file) {
        const char *reason = sf_error(NULL) == SF_ERR_UNRECOGNISED_FORMAT && mode == SFM_READ
                                 ? "it is no sound file that libsndfile knows"
                                 : sf_strerror(NULL);
        const size_t length = strlen(reason);
        snprintf(problem, LIBRARY_PROBLEM_BYTES, "%.*s",
                 (int)length - (length > 0 && reason[length - 1] == '.'), reason);
    }
    pthread_mutex_unlock(&turn);
    return file;
}

sf_count_t library_seek(sf_count_t offset, int whence, sf_count_t position, sf_count_t length)
{
    const sf_count_t origin = whence == SEEK_CUR ? position : whence == SEEK_END ? length : 0;
    return max_i64(origin + min_i64(offset, FRAME_NEVER), 0);
}
