/* Recognising inputs, and streaming their sound. */
#include "cli/specimen.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "audio/reader.h"
#include "base/limits.h"
#include "cli/interrupt.h"
#include "midi/midi.h"

enum {
    HEAD_BYTES = 4096,
    MOST_HELD_MIB = 1024, /* of an input that cannot be streamed */
};

static bool starts_with_any(const uint8_t *head, size_t size, const char *const *magics)
{
    for (; *magics; magics++)
        if (size >= strlen(*magics) && memcmp(head, *magics, strlen(*magics)) == 0)
            return true;
    return false;
}

static bool open_reader(const struct specimen *specimen, struct reader *reader)
{
    return specimen->bytes.count
               ? reader_open_bytes(reader, specimen->bytes.items, specimen->bytes.count)
               : reader_open(reader, specimen->path, specimen->reads);
}

static enum specimen_kind recognise(const struct specimen *specimen, const uint8_t *head,
                                    size_t size)
{
    /* A damaged file of these kinds should get the audio library's complaint, not the parser's. */
    static const char *const audio[] = {"RIFF", "RF64", "FORM", "fLaC", "OggS", "ID3", NULL};
    /* The library would take this mark of UTF-16 for the start of an MPEG frame. */
    static const char *const text[] = {"\xFF\xFE", NULL};
    if (golden_recognise(head, size))
        return SPECIMEN_GOLDEN;
    if (size == 0 || midi_recognise(head, size) || starts_with_any(head, size, text))
        return SPECIMEN_PIECE;
    if (starts_with_any(head, size, audio))
        return SPECIMEN_AUDIO;
    struct reader reader;
    const bool is_audio = open_reader(specimen, &reader);
    reader_close(&reader);
    return is_audio ? SPECIMEN_AUDIO : SPECIMEN_PIECE;
}

/* Returns 0 or an errno value. */
static int read_input(struct specimen *specimen, int descriptor, bool can_reopen)
{
    uint8_t head[HEAD_BYTES];
    const ssize_t size = can_reopen ? pread(descriptor, head, sizeof head, 0) : -1;
    if (size >= 0)
        specimen->kind = recognise(specimen, head, (size_t)size);
    if (specimen->kind == SPECIMEN_AUDIO)
        return 0;
    const int error =
        file_read_rest(descriptor, (size_t)MOST_HELD_MIB * MEBIBYTE, &specimen->bytes);
    if (error == 0 && size < 0)
        specimen->kind = recognise(specimen, specimen->bytes.items, specimen->bytes.count);
    return error;
}

bool specimen_open(struct specimen *specimen, const char *path, file_set *reads, struct diag *diag)
{
    *specimen = (struct specimen){
        .path = path, .name = piece_input_name(path), .reads = reads, .diag = diag};
    const bool is_standard = strcmp(path, "-") == 0;
    const int descriptor = is_standard ? STDIN_FILENO : file_open(path, reads);
    struct stat status;
    int error = descriptor < 0 || fstat(descriptor, &status) != 0 ? errno : 0;
    if (descriptor >= 0 && error == 0)
        error = file_set_add(reads, &status)
                    ? read_input(specimen, descriptor, !is_standard && S_ISREG(status.st_mode))
                    : ENOMEM;
    if (descriptor >= 0 && !is_standard)
        close(descriptor);
    if (error == EFBIG)
        return diag_error(diag, specimen->name,
                          "it passes the limit of %d MiB for all but an audio file on disk",
                          MOST_HELD_MIB);
    if (error)
        return diag_error(diag, specimen->name, "cannot read: %s", strerror(error));
    return specimen->kind != SPECIMEN_GOLDEN ||
           golden_read(&specimen->golden, specimen->name, specimen->bytes.items,
                       specimen->bytes.count, diag);
}

static bool stream_audio(const struct specimen *specimen, struct reader *reader,
                         const struct sound_options *options, struct listener listener)
{
    const int32_t rate = reader->info.rate;
    const int32_t channels = reader->info.channels;
    const int64_t from = maths_frames(options->from_seconds, rate);
    const int64_t to =
        options->to_seconds > 0 ? maths_frames(options->to_seconds, rate) : FRAME_NEVER;
    if (rate < LIMIT_LOWEST_RATE || rate > LIMIT_HIGHEST_RATE)
        return diag_error(specimen->diag, specimen->name,
                          "its rate of %d Hz is outside the limits of %d and %d", rate,
                          LIMIT_LOWEST_RATE, LIMIT_HIGHEST_RATE);
    if (channels > GOLDEN_MOST_CHANNELS)
        return diag_error(specimen->diag, specimen->name, "it passes the limit of %d channels",
                          GOLDEN_MOST_CHANNELS);
    if (to <= from)
        return diag_error(specimen->diag, NULL, "--to must come after --from");
    if (!listener.start(listener.context, rate, channels))
        return false;

    float samples[SPECIMEN_BLOCK_SAMPLES];
    int64_t done = 0;
    for (int32_t frames = 1; frames > 0 && done < to; done += frames) {
        frames = reader_read(
            reader, samples,
            (int32_t)min_i64(SPECIMEN_BLOCK_SAMPLES / channels, (done < from ? from : to) - done));
        if (frames < 0 || interrupt_pending() ||
            (done >= from &&
             !listener.hear(listener.context, (struct audio_block){samples, frames, channels})))
            return false;
    }
    return from == 0 || done > from ||
           diag_error(specimen->diag, specimen->name, "--from is past the end, which is at %.3fs",
                      (double)done / rate);
}

static bool stream_mix(struct mixer *mixer, struct listener listener)
{
    float samples[SPECIMEN_BLOCK_SAMPLES];
    for (struct stereo stereo = {.frames = 1}; stereo.frames > 0;) {
        if (interrupt_pending() || !mixer_next(mixer, &stereo))
            return false;
        for (int32_t done = 0; done < stereo.frames; done += SPECIMEN_BLOCK_SAMPLES / 2) {
            const int32_t frames =
                (int32_t)min_i64(stereo.frames - done, SPECIMEN_BLOCK_SAMPLES / 2);
            for (size_t i = 0; i < (size_t)frames; i++) {
                samples[2 * i] = stereo.left[(size_t)done + i];
                samples[2 * i + 1] = stereo.right[(size_t)done + i];
            }
            if (!listener.hear(listener.context, (struct audio_block){samples, frames, 2}))
                return false;
        }
    }
    return true;
}

bool specimen_play(struct specimen *specimen, const struct recipe *recipe, uint32_t threads,
                   struct listener listener)
{
    if (specimen->kind == SPECIMEN_GOLDEN)
        return diag_error(specimen->diag, specimen->name,
                          "a golden file holds no sound; name its input, '%s'",
                          specimen->golden.input);
    if (specimen->kind == SPECIMEN_AUDIO) {
        struct reader reader;
        const bool ok = open_reader(specimen, &reader) &&
                        stream_audio(specimen, &reader, &recipe->sound, listener);
        if (!ok && reader.problem[0])
            diag_about(specimen->diag, SEVERITY_ERROR, specimen->name, "cannot read: %s",
                       reader.problem);
        reader_close(&reader);
        return ok;
    }
    const size_t errors = specimen->diag->errors;
    struct piece piece;
    struct plan plan = {0};
    bool ok = piece_load_bytes(&piece, specimen->name, &specimen->bytes, &recipe->piece,
                               specimen->reads, specimen->diag) &&
              plan_make(&plan, &piece.timeline) && specimen->diag->errors == errors;
    struct mixer *mixer = ok ? sound_open(&plan, &recipe->sound, threads) : NULL;
    ok = mixer && listener.start(listener.context, piece.workshop.rate, 2) &&
         stream_mix(mixer, listener);
    mixer_close(mixer);
    plan_free(&plan);
    piece_free(&piece);
    return ok;
}

static bool start_analysis(void *context, int32_t rate, int32_t channels)
{
    struct analysis **analysis = context;
    *analysis = analysis_open(rate, channels, (struct observer){0});
    return *analysis != NULL;
}

static bool hear_analysis(void *context, struct audio_block block)
{
    return analysis_add(*(struct analysis **)context, block);
}

bool specimen_portray(struct specimen *specimen, const struct recipe *recipe, uint32_t threads,
                      struct portrait *portrait)
{
    struct analysis *analysis = NULL;
    const bool ok = specimen_play(specimen, recipe, threads,
                                  (struct listener){&analysis, start_analysis, hear_analysis}) &&
                    analysis_finish(analysis, portrait);
    analysis_close(analysis);
    return ok;
}

static bool start_hash(void *context, int32_t rate, int32_t channels)
{
    *(uint64_t *)context = analysis_hash_start(rate, channels);
    return true;
}

static bool hear_hash(void *context, struct audio_block block)
{
    *(uint64_t *)context = analysis_hash_add(*(uint64_t *)context, block);
    return true;
}

bool specimen_hash(struct specimen *specimen, const struct recipe *recipe, uint32_t threads,
                   uint64_t *hash)
{
    return specimen_play(specimen, recipe, threads, (struct listener){hash, start_hash, hear_hash});
}

void specimen_free(struct specimen *specimen)
{
    array_free(&specimen->bytes);
    golden_free(&specimen->golden);
}
