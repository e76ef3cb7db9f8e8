/* Reading and decoding text files. */
#include "score/syntax/source.h"

#include <errno.h>
#include <string.h>

#include "base/text.h"

struct source *source_decode(struct resources *resources, const char *name, const uint8_t *bytes,
                             size_t size, size_t *bytes_left, int limit_mib)
{
    if (size > *bytes_left) {
        diag_about(resources->diag, SEVERITY_ERROR, name, "the text passes the limit of %d MiB",
                   limit_mib);
        return NULL;
    }
    *bytes_left -= size;
    struct source source = {.name = name, .text = ""};
    if (size > 0)
        source.text = text_decode(&resources->arena, bytes, size, &source.size);
    return source.text ? arena_copy(&resources->arena, &source, 1, sizeof source) : NULL;
}

static bool read_file(struct resources *resources, const char *path, struct place place,
                      size_t limit, int limit_mib, byte_array *bytes)
{
    /* A pipe or a device might keep us waiting for ever. */
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return diag_error_at(resources->diag, place, "cannot read %s: not a regular file", path);
    const int error = file_read(path, limit, resources->reads, bytes);
    if (error == EFBIG)
        return diag_error_at(resources->diag, place, "%s takes the text past the limit of %d MiB",
                             path, limit_mib);
    return error == 0 ||
           diag_error_at(resources->diag, place, "cannot read %s: %s", path, strerror(error));
}

struct source *source_load(struct resources *resources, struct name file, size_t *bytes_left,
                           int limit_mib)
{
    const char *path = file_beside(&resources->arena, file.place.source->name, file.text);
    byte_array bytes = {0};
    struct source *source = NULL;
    if (path && read_file(resources, path, file.place, *bytes_left, limit_mib, &bytes))
        source = source_decode(resources, path, bytes.items, bytes.count, bytes_left, limit_mib);
    array_free(&bytes);
    if (!source)
        return NULL;
    if (strlen(source->text) < source->size) {
        diag_at(resources->diag, SEVERITY_ERROR, file.place, "%s is not a text file", path);
        return NULL;
    }
    source->included_at = arena_copy(&resources->arena, &file.place, 1, sizeof file.place);
    return source->included_at ? source : NULL;
}
