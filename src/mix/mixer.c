/* From the renderer's buses to the stereo output. */
#include "mix/mixer.h"

#include "render/renderer.h"

struct mixer {
    struct renderer *renderer;
    int64_t length;
    int64_t done;
    float silence[CHUNK_FRAMES + MAX_LANES];
};

struct mixer *mixer_open(const struct plan *plan, const struct mix_settings *settings)
{
    const struct selection selection = {.dry = settings->dry, .seed = settings->seed};
    struct mixer *mixer = calloc(1, sizeof *mixer);
    if (!mixer)
        return NULL;
    mixer->length = plan->frames;
    mixer->renderer = renderer_open(plan, &selection, settings->threads);
    if (mixer->renderer)
        return mixer;
    free(mixer);
    return NULL;
}

int64_t mixer_length(const struct mixer *mixer)
{
    return mixer->length;
}

bool mixer_next(struct mixer *mixer, struct stereo *stereo)
{
    struct chunk chunk = {0};
    stereo->frames = (int32_t)min_i64(CHUNK_FRAMES, mixer->length - mixer->done);
    if (stereo->frames > 0 && !renderer_next(mixer->renderer, &chunk))
        return false;
    stereo->left = chunk.buses[BUS_LEFT] ? chunk.buses[BUS_LEFT] : mixer->silence;
    stereo->right = chunk.buses[BUS_RIGHT] ? chunk.buses[BUS_RIGHT] : mixer->silence;
    mixer->done += stereo->frames;
    return true;
}

void mixer_close(struct mixer *mixer)
{
    if (mixer)
        renderer_close(mixer->renderer);
    free(mixer);
}
