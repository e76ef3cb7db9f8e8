/* libsndfile writes a header last, by seeking back, which a pipe cannot do. So it first writes a
 * rehearsal of the same length into nothing, and the header that it leaves there goes out first. */
#include "audio/writer.h"

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>

#include "dsp/maths.h"

enum {
    MOST_HEADER_BYTES = 4096,
    BATCH_FRAMES = 4096,
};

struct writer {
    struct output *output;
    struct audio_format format;
    SNDFILE *file;
    bool rehearsing;
    int error;
    sf_count_t position;
    sf_count_t length;
    sf_count_t sent;
    uint8_t header[MOST_HEADER_BYTES];
    union {
        float floats[2 * BATCH_FRAMES];
        int32_t integers[2 * BATCH_FRAMES];
    };
};

static sf_count_t get_length(void *context)
{
    return ((const struct writer *)context)->length;
}

static sf_count_t tell(void *context)
{
    return ((const struct writer *)context)->position;
}

static sf_count_t seek(sf_count_t offset, int whence, void *context)
{
    struct writer *writer = context;
    writer->position = offset + (whence == SEEK_CUR   ? writer->position
                                 : whence == SEEK_END ? writer->length
                                                      : 0);
    return writer->position;
}

static void send(struct writer *writer, const uint8_t *bytes, sf_count_t count)
{
    if (fwrite(bytes, 1, (size_t)count, writer->output->stream) < (size_t)count && !writer->error)
        writer->error = errno;
    writer->sent += count;
}

static sf_count_t put(const void *data, sf_count_t count, void *context)
{
    struct writer *writer = context;
    const sf_count_t end = writer->position + count;
    if (writer->rehearsing && end <= MOST_HEADER_BYTES)
        memcpy(writer->header + writer->position, data, (size_t)count);
    else if (!writer->rehearsing && writer->sent > 0 && end > writer->sent)
        send(writer, (const uint8_t *)data + (writer->sent - writer->position), end - writer->sent);
    writer->position = end;
    writer->length = max_i64(writer->length, end);
    return count;
}

/* Leaves the position at the first frame. */
static bool begin(struct writer *writer)
{
    static const int subtypes[] = {SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_PCM_32,
                                   SF_FORMAT_FLOAT};
    SF_VIRTUAL_IO io = {get_length, seek, NULL, put, tell};
    SF_INFO info = {
        .samplerate = writer->format.rate,
        .channels = writer->format.channels,
        .format = SF_FORMAT_WAV | subtypes[writer->format.encoding],
    };
    writer->position = writer->length = 0;
    writer->file = sf_open_virtual(&io, SFM_WRITE, &info, writer);
    if (!writer->file)
        return diag_error(writer->output->diag, writer->output->name, "%s", sf_strerror(NULL));
    sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE); /* it holds a clock */
    if (writer->format.title)
        sf_set_string(writer->file, SF_STR_TITLE, writer->format.title);
    sf_command(writer->file, SFC_UPDATE_HEADER_NOW, NULL, 0);
    return true;
}

struct writer *writer_open(struct output *output, const struct audio_format *format)
{
    struct writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return NULL;
    writer->output = output;
    writer->format = *format;
    writer->rehearsing = true;
    if (begin(writer)) {
        const sf_count_t header_bytes = writer->length;
        if (format->frames > 0) {
            sf_seek(writer->file, format->frames - 1, SEEK_SET);
            sf_writef_float(writer->file, writer->floats, 1);
        }
        sf_close(writer->file);
        writer->rehearsing = false;
        if (begin(writer)) {
            send(writer, writer->header, header_bytes);
            return writer;
        }
    }
    free(writer);
    return NULL;
}

static void write_batch(struct writer *writer, const float *left, const float *right,
                        int32_t frames)
{
    float *out = writer->floats;
    for (int32_t i = 0; i < frames; i++) {
        *out++ = writer->format.channels == 1 ? (left[i] + right[i]) / 2 : left[i];
        if (writer->format.channels == 2)
            *out++ = right[i];
    }
    if (writer->format.encoding == ENCODING_FLOAT) {
        sf_writef_float(writer->file, writer->floats, frames);
        return;
    }
    const int bits = 16 + 8 * (int)writer->format.encoding;
    const double full_scale = ldexp(1, bits - 1);
    for (int32_t i = 0; i < frames * writer->format.channels; i++) {
        const double level =
            maths_clamp(writer->floats[i] * full_scale, -full_scale, full_scale - 1);
        writer->integers[i] = (int32_t)lrint(level) * (1 << (32 - bits));
    }
    sf_writef_int(writer->file, writer->integers, frames);
}

bool writer_write(struct writer *writer, const float *left, const float *right, int32_t frames)
{
    for (int32_t done = 0; done < frames; done += BATCH_FRAMES)
        write_batch(writer, left + done, right + done,
                    (int32_t)min_i64(frames - done, BATCH_FRAMES));
    return !writer->error || output_fail(writer->output, writer->error);
}

bool writer_close(struct writer *writer)
{
    const bool ok = sf_close(writer->file) == 0;
    free(writer);
    return ok;
}
