/* Summing buses. */
#include "render/master.h"

#include <string.h>

#include "dsp/kernel/buffer.h"

bool master_init(struct master *master, const struct timeline *timeline, bool dry,
                 struct arena *arena)
{
    const int32_t rate = timeline->resources->rate;
    *master = (struct master){timeline->resources->kernels, dry,
                              .send = arena_alloc(arena, CHUNK_FRAMES + MAX_LANES, sizeof(float))};
    return master->send && (dry || (reverb_init(&master->reverb, timeline->reverb, rate, arena) &&
                                    chorus_init(&master->chorus, timeline->chorus, rate, arena)));
}

/* Returns `sum`; or NULL, with that untouched, if no submix has used the bus. */
static float *sum_bus(const struct master *master, const struct buses *const *submixes,
                      size_t count, enum bus bus, float *sum)
{
    bool used = false;
    for (size_t i = 0; i < count; i++) {
        const int32_t frames = (int32_t)min_i64(submixes[i]->filled[bus], CHUNK_FRAMES);
        if (used) {
            master->kernels->buffer->accumulate(sum, submixes[i]->frames[bus], 1, frames);
        } else if (frames > 0) {
            memcpy(sum, submixes[i]->frames[bus], (size_t)frames * sizeof *sum);
            memset(sum + frames, 0, (size_t)(CHUNK_FRAMES - frames) * sizeof *sum);
            used = true;
        }
    }
    return used ? sum : NULL;
}

void master_play(struct master *master, const struct buses *const *submixes, size_t count,
                 float *const sides[2])
{
    for (enum bus bus = BUS_LEFT; bus <= BUS_RIGHT; bus++)
        if (!sum_bus(master, submixes, count, bus, sides[bus]))
            memset(sides[bus], 0, CHUNK_FRAMES * sizeof(float));
    if (master->dry)
        return;
    reverb_add(&master->reverb, master->kernels, sides[0], sides[1],
               sum_bus(master, submixes, count, BUS_REVERB, master->send));
    chorus_add(&master->chorus, master->kernels, sides[0], sides[1],
               sum_bus(master, submixes, count, BUS_CHORUS, master->send), submixes[0]->frame);
}
