/* Writing audio files, so that a pipe gets the same bytes as a file. */
#ifndef NEIRO_AUDIO_WRITER_H
#define NEIRO_AUDIO_WRITER_H

#include "base/output.h"
#include "dsp/kernels.h"

/* In the order of container_names, which are also their extensions. */
enum container {
    CONTAINER_WAV, /* RF64 past 4 GiB */
    CONTAINER_AIFF,
    CONTAINER_FLAC,
    CONTAINER_OGG,
    CONTAINER_MP3,
    CONTAINER_RAW, /* little-endian */
};

extern const char *const container_names[];

/* False if the extension is none of theirs. */
bool container_of_path(const char *path, enum container *container);

/* Ogg and MP3 have their own. */
enum encoding {
    ENCODING_16,
    ENCODING_24,
    ENCODING_32,
    ENCODING_FLOAT,
};

struct audio_format {
    int32_t rate;
    int32_t channels;
    enum container container;
    enum encoding encoding;
    int32_t code;      /* libsndfile's own, in place of those two; or 0 */
    int64_t frames;    /* exactly this many will be written */
    const char *title; /* or NULL */
};

/* The size of the format's least step, or 0 if it has no integers. */
double audio_format_step(const struct audio_format *format);

/* Sets `code` to another file's, moved to the container that `path` names, if it names one. That
 * keeps the encoding if it can. */
void audio_format_inherit(struct audio_format *format, int32_t code, const char *path);

/* The output must outlive the writer, which reports through it. NULL on failure. */
struct writer *writer_open(struct output *output, const struct audio_format *format,
                           const struct kernels *kernels);

/* Takes a padded buffer for each channel. Integers saturate. */
bool writer_write(struct writer *writer, const float *const *channels, int32_t frames);

/* The greatest size of a sample so far. */
float writer_peak(const struct writer *writer);

/* Ends the file if `ok`, warns if samples were clipped, and frees the writer. The output is still
 * to be committed or abandoned. */
bool writer_close(struct writer *writer, bool ok);

#endif
