/* libsndfile, from a file or from memory. */
#include "audio/reader.h"

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "audio/library.h"
#include "base/limits.h"
#include "dsp/maths.h"

enum {
    BATCH_FRAMES = 16384
};

static const float largest_sample = 1e6F;

static bool fail(struct reader *reader, const char *problem)
{
    snprintf(reader->problem, sizeof reader->problem, "%s", problem);
    return false;
}

static void read_instrument(struct reader *reader, sf_count_t frames)
{
    SF_INSTRUMENT instrument = {0};
    if (!sf_command(reader->file, SFC_GET_INSTRUMENT, &instrument, sizeof instrument))
        return;
    /* WAV says how sharp the recording is, and AIFF by how much to correct it. */
    const bool corrects = (reader->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_AIFF;
    reader->info.has_root = instrument.basenote > 0;
    reader->info.root_key = instrument.basenote + (corrects ? -0.01 : 0.01) * instrument.detune;
    if (instrument.loop_count > 0 && instrument.loops[0].mode != SF_LOOP_NONE &&
        instrument.loops[0].start < instrument.loops[0].end && instrument.loops[0].end <= frames) {
        reader->info.loop_start = instrument.loops[0].start;
        reader->info.loop_end = instrument.loops[0].end;
        if (instrument.loops[0].mode == SF_LOOP_BACKWARD)
            reader->info.loop_direction = LOOP_BACKWARD;
        if (instrument.loops[0].mode == SF_LOOP_ALTERNATING)
            reader->info.loop_direction = LOOP_ALTERNATING;
    }
}

static bool describe(struct reader *reader, const SF_INFO *info)
{
    if (!reader->file)
        return false;
    reader->info = (struct audio_info){info->samplerate, info->channels, info->format};
    read_instrument(reader, info->frames);
    return true;
}

bool reader_open(struct reader *reader, const char *path, file_set *reads)
{
    *reader = (struct reader){.descriptor = file_open(path, reads)};
    if (reader->descriptor < 0)
        return fail(reader, strerror(errno));
    SF_INFO info = {0};
    reader->file = library_open(reader->descriptor, NULL, NULL, SFM_READ, &info, reader->problem);
    return describe(reader, &info);
}

static sf_count_t get_length(void *context)
{
    return ((const struct reader *)context)->size;
}

static sf_count_t tell(void *context)
{
    return ((const struct reader *)context)->position;
}

static sf_count_t seek(sf_count_t offset, int whence, void *context)
{
    struct reader *reader = context;
    reader->position = library_seek(offset, whence, reader->position, reader->size);
    return reader->position;
}

static sf_count_t get(void *data, sf_count_t count, void *context)
{
    struct reader *reader = context;
    count = max_i64(min_i64(count, reader->size - reader->position), 0);
    if (count > 0)
        memcpy(data, reader->bytes + reader->position, (size_t)count);
    reader->position += count;
    return count;
}

bool reader_open_bytes(struct reader *reader, const uint8_t *bytes, size_t size)
{
    *reader = (struct reader){.descriptor = -1, .bytes = bytes, .size = (int64_t)size};
    SF_VIRTUAL_IO io = {get_length, seek, get, NULL, tell};
    SF_INFO info = {0};
    reader->file = library_open(-1, &io, reader, SFM_READ, &info, reader->problem);
    return describe(reader, &info);
}

int32_t reader_read(struct reader *reader, float *samples, int32_t frames)
{
    const sf_count_t count = sf_readf_float(reader->file, samples, frames);
    bool ok = sf_error(reader->file) == SF_ERR_NO_ERROR || fail(reader, sf_strerror(reader->file));
    int sane = 1;
    for (sf_count_t i = 0; i < count * reader->info.channels; i++)
        sane &= fabsf(samples[i]) <= largest_sample;
    ok = ok && (sane || fail(reader, "some of its samples are infinite, huge or not numbers"));
    return ok ? (int32_t)count : -1;
}

bool reader_read_all(struct reader *reader, float_array *samples)
{
    const size_t channels = (size_t)reader->info.channels;
    for (int32_t frames = 1; frames > 0;) {
        if (samples->count > (size_t)LIMIT_RECORDING_MILLIONS * 1000000) {
            snprintf(reader->problem, sizeof reader->problem,
                     "it passes the limit of %d million samples", LIMIT_RECORDING_MILLIONS);
            return false;
        }
        if (!array_reserve(samples, BATCH_FRAMES * channels))
            return fail(reader, "");
        frames = reader_read(reader, samples->items + samples->count, BATCH_FRAMES);
        if (frames < 0)
            return false;
        samples->count += (size_t)frames * channels;
    }
    return true;
}

void reader_close(struct reader *reader)
{
    if (reader->file)
        sf_close(reader->file);
    if (reader->descriptor >= 0)
        close(reader->descriptor);
    reader->file = NULL;
    reader->descriptor = -1;
}

void reader_mix_down(float *mono, const float *samples, size_t frames, int32_t channels)
{
    for (size_t i = 0; i < frames; i++) {
        float sum = 0;
        for (int32_t channel = 0; channel < channels; channel++)
            sum += *samples++;
        mono[i] = sum / (float)channels;
    }
}
