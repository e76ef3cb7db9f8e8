/* Sharing submixes out among threads.
 *
 * There is no barrier. Each submix runs ahead through a ring of buses, a free thread takes a
 * submix that is behind, and the caller sums a chunk once every submix has passed it. So whatever
 * the caller does with one chunk overlaps with the making of the next. */
#include "render/renderer.h"

#include <pthread.h>

#include "dsp/denormals.h"
#include "dsp/kernel/buffer.h"

enum {
    THREADED_RING = 8,
    STRANGER_CHUNKS = 8, /* how much further behind another thread's submix must be, to be taken */
    BRIEF_FRAMES = 32 * CHUNK_FRAMES, /* over before a thread would have paid for itself */
    SUM_FRAMES = CHUNK_FRAMES + MAX_LANES,
};

struct runner {
    struct submix submix;
    struct buses *ring;
    int64_t played; /* chunks */
    bool busy;
    const struct voice_scratch *thread_scratch; /* of the thread that played it last */
};

struct worker {
    struct renderer *renderer;
    struct voice_scratch *scratch;
    pthread_t thread;
};

struct renderer {
    const struct plan *plan;
    struct selection selection;
    struct arena arena;
    struct runner *runners;
    int64_t ring_size;
    struct worker *workers; /* the first is the caller */
    uint32_t worker_count;
    float *sends; /* the sums for the reverb and the chorus */

    /* The lock guards what follows, and each runner's `played` and `busy`. */
    pthread_mutex_t lock;
    pthread_cond_t room; /* workers wait for it */
    pthread_cond_t done; /* the caller waits for it */
    int64_t summed;      /* chunks */
    bool stopped;
};

/* The submix that is furthest behind, with a bias toward those still in this thread's cache. */
static struct runner *choose_submix(const struct renderer *renderer,
                                    const struct voice_scratch *thread_scratch)
{
    struct runner *chosen = NULL;
    int64_t least = INT64_MAX;
    for (uint32_t i = 0; i < renderer->plan->submixes; i++) {
        struct runner *runner = &renderer->runners[i];
        const int64_t rank =
            runner->played + (runner->thread_scratch == thread_scratch ? 0 : STRANGER_CHUNKS);
        if (!runner->busy && runner->played < renderer->summed + renderer->ring_size &&
            rank < least) {
            chosen = runner;
            least = rank;
        }
    }
    return chosen;
}

static struct buses *ring_slot(const struct renderer *renderer, const struct runner *runner,
                               int64_t chunk)
{
    return &runner->ring[(chunk + renderer->ring_size) % renderer->ring_size];
}

/* Called with the lock held, which it lets go meanwhile. False if no submix was ready. */
static bool play_a_submix(struct renderer *renderer, struct voice_scratch *scratch)
{
    struct runner *runner = choose_submix(renderer, scratch);
    if (!runner)
        return false;
    const int64_t chunk = runner->played;
    runner->busy = true;
    runner->thread_scratch = scratch;
    pthread_mutex_unlock(&renderer->lock);
    const bool ok =
        submix_play(&runner->submix, chunk * CHUNK_FRAMES, ring_slot(renderer, runner, chunk),
                    ring_slot(renderer, runner, chunk - 1), scratch);
    pthread_mutex_lock(&renderer->lock);
    runner->busy = false;
    runner->played++;
    renderer->stopped |= !ok;
    return true;
}

static void *work(void *argument)
{
    const struct worker *worker = argument;
    struct renderer *renderer = worker->renderer;
    denormals_flush();
    pthread_mutex_lock(&renderer->lock);
    while (!renderer->stopped) {
        if (play_a_submix(renderer, worker->scratch))
            pthread_cond_signal(&renderer->done);
        else
            pthread_cond_wait(&renderer->room, &renderer->lock);
    }
    pthread_mutex_unlock(&renderer->lock);
    return NULL;
}

static bool allocate(struct renderer *renderer, uint32_t threads)
{
    const struct plan *plan = renderer->plan;
    struct arena *arena = &renderer->arena;
    renderer->sends = arena_alloc(arena, 2, SUM_FRAMES * sizeof(float));
    renderer->workers = arena_alloc(arena, threads, sizeof *renderer->workers);
    renderer->runners = arena_alloc(arena, plan->submixes, sizeof *renderer->runners);
    if (!renderer->sends || !renderer->workers || !renderer->runners)
        return false;
    for (uint32_t i = 0; i < plan->submixes; i++) {
        struct runner *runner = &renderer->runners[i];
        submix_init(&runner->submix, plan, &renderer->selection, i);
        runner->ring = arena_alloc(arena, (size_t)renderer->ring_size, sizeof *runner->ring);
        if (!runner->ring)
            return false;
    }
    for (uint32_t i = 0; i < threads; i++) {
        struct worker *worker = &renderer->workers[i];
        worker->renderer = renderer;
        worker->scratch =
            voice_scratch_new(arena, plan->most_nodes, plan->timeline->resources->rate);
        if (!worker->scratch)
            return false;
    }
    return true;
}

struct renderer *renderer_open(const struct plan *plan, const struct selection *selection,
                               uint32_t threads)
{
    struct renderer *renderer = malloc(sizeof *renderer);
    if (!renderer)
        return NULL;
    const bool is_brief = plan->submixes == 1 && plan->frames < BRIEF_FRAMES;
    threads = is_brief ? 1 : (uint32_t)min_i64(max_i64(threads, 1), plan->submixes + 1);
    *renderer = (struct renderer){
        .plan = plan,
        .selection = *selection,
        .ring_size = threads > 1 ? THREADED_RING : 1,
        .worker_count = 1,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .room = PTHREAD_COND_INITIALIZER,
        .done = PTHREAD_COND_INITIALIZER,
    };
    if (!allocate(renderer, threads)) {
        renderer_close(renderer);
        return NULL;
    }
    /* A thread that cannot be had costs time and nothing else. */
    for (; renderer->worker_count < threads; renderer->worker_count++) {
        struct worker *worker = &renderer->workers[renderer->worker_count];
        if (pthread_create(&worker->thread, NULL, work, worker) != 0)
            break;
    }
    return renderer;
}

static bool all_submixes_passed(const struct renderer *renderer)
{
    for (uint32_t i = 0; i < renderer->plan->submixes; i++)
        if (renderer->runners[i].played <= renderer->summed)
            return false;
    return true;
}

static bool wait_for_submixes(struct renderer *renderer)
{
    pthread_mutex_lock(&renderer->lock);
    while (!renderer->stopped && !all_submixes_passed(renderer)) {
        if (play_a_submix(renderer, renderer->workers[0].scratch))
            pthread_cond_signal(&renderer->room);
        else
            pthread_cond_wait(&renderer->done, &renderer->lock);
    }
    const bool ok = !renderer->stopped;
    pthread_mutex_unlock(&renderer->lock);
    return ok;
}

/* False, with `sum` untouched, if no submix has used the bus. */
static bool sum_bus(const struct renderer *renderer, enum bus bus, float *sum)
{
    const struct buffer_kernels *buffer = renderer->plan->timeline->resources->kernels->buffer;
    bool used = false;
    for (uint32_t i = 0; i < renderer->plan->submixes; i++) {
        const struct buses *submix = ring_slot(renderer, &renderer->runners[i], renderer->summed);
        const int32_t frames = (int32_t)min_i64(submix->filled[bus], CHUNK_FRAMES);
        if (used) {
            buffer->accumulate(sum, submix->frames[bus], 1, frames);
        } else if (frames > 0) {
            memcpy(sum, submix->frames[bus], (size_t)frames * sizeof *sum);
            memset(sum + frames, 0, (size_t)(CHUNK_FRAMES - frames) * sizeof *sum);
            used = true;
        }
    }
    return used;
}

static void sum_submixes(const struct renderer *renderer, float *const sides[2],
                         struct chunk *chunk)
{
    float *const reverb = renderer->sends;
    float *const chorus = renderer->sends + SUM_FRAMES;
    for (enum bus bus = BUS_LEFT; bus <= BUS_RIGHT; bus++)
        if (!sum_bus(renderer, bus, sides[bus]))
            memset(sides[bus], 0, CHUNK_FRAMES * sizeof(float));
    *chunk = (struct chunk){
        renderer->summed * CHUNK_FRAMES,
        sum_bus(renderer, BUS_REVERB, reverb) ? reverb : NULL,
        sum_bus(renderer, BUS_CHORUS, chorus) ? chorus : NULL,
    };
}

bool renderer_next(struct renderer *renderer, float *const sides[2], struct chunk *chunk)
{
    const uint64_t mode = denormals_flush();
    bool ok = true;
    do {
        ok = wait_for_submixes(renderer);
        if (!ok)
            break;
        sum_submixes(renderer, sides, chunk);
        pthread_mutex_lock(&renderer->lock);
        renderer->summed++;
        pthread_mutex_unlock(&renderer->lock);
        pthread_cond_broadcast(&renderer->room);
    } while (chunk->frame + CHUNK_FRAMES <= renderer->selection.first_frame);
    denormals_restore(mode);
    return ok;
}

void renderer_close(struct renderer *renderer)
{
    if (!renderer)
        return;
    pthread_mutex_lock(&renderer->lock);
    renderer->stopped = true;
    pthread_mutex_unlock(&renderer->lock);
    pthread_cond_broadcast(&renderer->room);
    for (uint32_t i = 1; i < renderer->worker_count; i++)
        pthread_join(renderer->workers[i].thread, NULL);

    for (uint32_t i = 0; renderer->runners && i < renderer->plan->submixes; i++)
        submix_free(&renderer->runners[i].submix);
    pthread_cond_destroy(&renderer->done);
    pthread_cond_destroy(&renderer->room);
    pthread_mutex_destroy(&renderer->lock);
    arena_free(&renderer->arena);
    free(renderer);
}
