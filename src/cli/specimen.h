/* An input of analyze, compare or test: a score, a MIDI file, an audio file or a golden file. */
#ifndef NEIRO_CLI_SPECIMEN_H
#define NEIRO_CLI_SPECIMEN_H

#include "cli/recipe.h"
#include "timbre/analysis.h"

enum {
    SPECIMEN_BLOCK_SAMPLES = 8192 /* at most, in what a listener hears at once */
};

enum specimen_kind {
    SPECIMEN_PIECE,
    SPECIMEN_AUDIO,
    SPECIMEN_GOLDEN,
};

struct specimen {
    enum specimen_kind kind;
    const char *path;
    const char *name; /* for messages */
    struct golden golden;

    byte_array bytes; /* all of it, unless it is an audio file that can be streamed */
    file_set *reads;
    struct diag *diag;
};

/* Tells the kind by the content, and reads a golden file. "-" is standard input. Every file read,
 * now or later, is added to `reads`. Free the specimen whatever happens. */
bool specimen_open(struct specimen *specimen, const char *path, file_set *reads, struct diag *diag);

/* Where a sound goes. */
struct listener {
    void *context;
    bool (*start)(void *context, int32_t rate, int32_t channels);
    bool (*hear)(void *context, struct audio_block block);
};

/* Streams a piece or an audio file, as often as asked. Only --from and --to apply to audio. */
bool specimen_play(struct specimen *specimen, const struct recipe *recipe, uint32_t threads,
                   struct listener listener);

/* Plays it into an empty portrait, which the caller frees. */
bool specimen_portray(struct specimen *specimen, const struct recipe *recipe, uint32_t threads,
                      struct portrait *portrait);

/* Plays it for no more than the portrait's hash. */
bool specimen_hash(struct specimen *specimen, const struct recipe *recipe, uint32_t threads,
                   uint64_t *hash);

void specimen_free(struct specimen *specimen);

#endif
