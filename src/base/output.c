/* Writing under a temporary name, then renaming. */
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

enum {
    BUFFER_BYTES = 128 * 1024,
    MOST_LINKS = 40,
    MOST_ATTEMPTS = 100000,
    PERMISSIONS = S_IRWXU | S_IRWXG | S_IRWXO,
    NEW_FILE_MODE = 0666, /* less the umask */
};

bool output_fail(struct output *output, int error)
{
    return diag_error(output->diag, output->name, "cannot write: %s", strerror(error));
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static const char *follow_links(struct arena *arena, const char *path)
{
    for (int hop = 0; path && hop < MOST_LINKS; hop++) {
        char next[PATH_MAX];
        const ssize_t length = readlink(path, next, sizeof next - 1);
        if (length < 0)
            return path;
        next[length] = '\0';
        path = file_beside(arena, path, next);
    }
    errno = path ? ELOOP : ENOMEM;
    return NULL;
}

static int create_temporary(struct output *output, const char *path)
{
    output->target = follow_links(&output->arena, path);
    for (int attempt = 0; output->target && attempt < MOST_ATTEMPTS; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".neiro-%ld-%d.tmp", (long)getpid(), attempt);
        const char *temporary = file_beside(&output->arena, output->target, name);
        if (!temporary) {
            errno = ENOMEM;
            break;
        }
        const int descriptor =
            open(temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
        if (descriptor >= 0) {
            output->temporary = temporary;
            output->seekable = true;
            return descriptor;
        }
        if (errno != EEXIST)
            break;
    }
    return -1;
}

static bool is_standard_output(const struct stat *status)
{
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == status->st_dev &&
           standard.st_ino == status->st_ino;
}

/* `old` describes what is at `path` now, or is NULL. */
static int open_descriptor(struct output *output, const char *path, const struct stat *old)
{
    if (strcmp(path, "-") == 0 || (old && is_standard_output(old)))
        return dup(STDOUT_FILENO);
    if (old && !S_ISREG(old->st_mode))
        return open(path, O_WRONLY | O_CLOEXEC);
    if (old && access(path, W_OK) != 0)
        return -1;
    const int descriptor = create_temporary(output, path);
    if (descriptor >= 0 && old)
        fchmod(descriptor, old->st_mode & PERMISSIONS);
    return descriptor;
}

bool output_open(struct output *output, const char *path, const file_set *reads, struct diag *diag)
{
    const bool standard = strcmp(path, "-") == 0;
    *output = (struct output){.name = standard ? "standard output" : path, .diag = diag};

    struct stat old;
    const bool exists = (standard ? fstat(STDOUT_FILENO, &old) : stat(path, &old)) == 0;
    if (exists && file_set_has(reads, &old))
        return diag_error(diag, output->name,
                          "the output would replace a file that this run reads");

    const int descriptor = open_descriptor(output, path, exists ? &old : NULL);
    if (descriptor >= 0)
        output->stream = fdopen(descriptor, "wb");
    if (output->stream) {
        /* Fewer, larger writes take the kernel half the time. Without the memory, stdio's do. */
        char *buffer = arena_alloc(&output->arena, BUFFER_BYTES, 1);
        if (buffer)
            setvbuf(output->stream, buffer, _IOFBF, BUFFER_BYTES);
        return true;
    }
    output_fail(output, errno);
    if (descriptor >= 0)
        close(descriptor);
    output_abandon(output);
    return false;
}

bool output_commit(struct output *output)
{
    int error = 0;
    if (fflush(output->stream) != 0 || ferror(output->stream))
        error = errno ? errno : EIO;
    if (fclose(output->stream) != 0 && error == 0)
        error = errno;
    output->stream = NULL;
    if (error == 0 && output->temporary && rename(output->temporary, output->target) != 0)
        error = errno;

    if (error == 0)
        output->temporary = NULL;
    else
        output_fail(output, error);
    output_abandon(output);
    return error == 0;
}

void output_abandon(struct output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    arena_free(&output->arena);
    *output = (struct output){0};
}

bool output_make_folder(const char *path, struct diag *diag)
{
    char *partial = strdup(path);
    if (!partial)
        return false;
    int error = 0;
    for (char *end = partial; *end && !error;) {
        end += 1 + strcspn(end + 1, "/");
        const char kept = *end;
        struct stat status;
        *end = '\0';
        const int refusal = mkdir(partial, PERMISSIONS) == 0 ? 0 : errno;
        if (stat(partial, &status) != 0)
            error = refusal ? refusal : errno;
        else if (!S_ISDIR(status.st_mode))
            error = ENOTDIR;
        *end = kept;
    }
    free(partial);
    return !error || diag_error(diag, path, "cannot make this folder: %s", strerror(error));
}
