/* The file is floats as they are in memory: for each chunk, the left side and then the right. */
#include "mix/spool.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "render/bus.h"

enum {
    FRAME_BYTES = 2 * sizeof(float),
    SIDE_BYTES = CHUNK_FRAMES * sizeof(float),
    FREE_SPACE_SHARES = 4, /* it takes one at most, since the output may need the same disk */
};

static bool has_room(const char *folder, int64_t frames)
{
    struct statvfs disk;
    return statvfs(folder, &disk) == 0 && (double)frames * FRAME_BYTES * FREE_SPACE_SHARES <=
                                              (double)disk.f_bavail * (double)disk.f_frsize;
}

void spool_open(struct spool *spool, int64_t frames)
{
    *spool = (struct spool){0};
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder)
        folder = "/tmp";
    char path[PATH_MAX];
    if (!has_room(folder, frames) ||
        (size_t)snprintf(path, sizeof path, "%s/neiro-XXXXXX", folder) >= sizeof path)
        return;
    spool->descriptor = mkstemp(path);
    spool->is_open = spool->descriptor >= 0;
    if (spool->is_open)
        unlink(path);
}

static off_t offset_of(int64_t frame, int side)
{
    return (off_t)(frame * FRAME_BYTES + (int64_t)side * SIDE_BYTES);
}

void spool_write(struct spool *spool, int64_t frame, float *const sides[2])
{
    if (!spool->is_open || frame != spool->frames)
        return;
    spool->frames += CHUNK_FRAMES;
    for (int side = 0; spool->is_open && side < 2; side++)
        if (pwrite(spool->descriptor, sides[side], SIDE_BYTES, offset_of(frame, side)) !=
            SIDE_BYTES)
            spool_close(spool);
}

bool spool_read(const struct spool *spool, int64_t frame, float *const sides[2])
{
    bool ok = frame < spool->frames;
    for (int side = 0; ok && side < 2; side++)
        ok =
            pread(spool->descriptor, sides[side], SIDE_BYTES, offset_of(frame, side)) == SIDE_BYTES;
    return ok;
}

void spool_close(struct spool *spool)
{
    if (spool->is_open)
        close(spool->descriptor);
    *spool = (struct spool){0};
}
