/* Each thread dives by itself, and takes the lock only to use the pool or to share a solution. One
   that runs dry says that it is hungry, and the next to finish a node moves its waiting branches to
   the pool. Any partition of the intervals gives a true bound (Theorem 4 of the 1999 paper). */
#include "engine/parallel.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>

/* Nodes that a thread takes from the step's allowance at once. */
enum {
    MOST_TICKETS = 256
};

typedef struct shift {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    crew *team;
    solution best;
    int64_t tickets;
    int64_t thread_count;
    int64_t busy; /* threads that have an interval */
    dc_status status;
    char message[MESSAGE_SIZE];

    /* Written under the lock, and read without it as hints. */
    atomic_bool over;
    atomic_int hungry;
    _Atomic double best_score;
} shift;

typedef struct hand {
    shift *shared;
    search *run;
    pthread_t thread;
    int64_t tickets;
} hand;

/* The functions down to needs_others run under the lock. */

static void end_shift(shift *shared, dc_status status)
{
    bool graver = shared->status == DC_OK || (shared->status == STATUS_PAUSED && status != DC_OK) ||
                  (shared->status < DC_OK && status > DC_OK);
    if (graver) {
        shared->status = status;
        (void)snprintf(shared->message, sizeof shared->message, "%s", dc_last_error());
    }
    atomic_store(&shared->over, true);
    pthread_cond_broadcast(&shared->wake);
}

static void share_solution(shift *shared, node *at)
{
    if (at->best.score > shared->best.score) {
        solution_copy(&shared->best, &at->best);
        atomic_store(&shared->best_score, at->best.score);
    }
    node_adopt(at, &shared->best);
}

static void wait_for_interval(shift *shared, search *run)
{
    const pool *open = &shared->team->open;
    shared->busy--;
    while (open->count == 0 && !atomic_load(&shared->over)) {
        if (shared->busy == 0) {
            end_shift(shared, DC_OK);
            return;
        }
        atomic_fetch_add(&shared->hungry, 1);
        pthread_cond_wait(&shared->wake, &shared->lock);
        atomic_fetch_sub(&shared->hungry, 1);
    }
    if (!atomic_load(&shared->over)) {
        shared->busy++;
        node_adopt(run->at, &shared->best);
        search_begin_next(run);
    }
}

static void meet_others(hand *own)
{
    shift *shared = own->shared;
    search *run = own->run;
    share_solution(shared, run->at);
    if (own->tickets == 0) {
        int64_t share = shared->tickets / (4 * shared->thread_count) + (shared->tickets > 0);
        own->tickets = share < MOST_TICKETS ? share : MOST_TICKETS;
        shared->tickets -= own->tickets;
    }
    if (own->tickets == 0) {
        end_shift(shared, DC_OK);
    }
    if (run->working || atomic_load(&shared->over)) {
        return;
    }
    bool feed = atomic_load(&shared->hungry) > 0 && shared->team->open.count == 0;
    dc_status status = feed || search_dive_is_long(run) ? search_end_dive(run, feed) : DC_OK;
    if (status != DC_OK) {
        end_shift(shared, status);
    } else if (run->stack_count == 0) {
        wait_for_interval(shared, run);
    }
    if (shared->team->open.count > 0 && atomic_load(&shared->hungry) > 0) {
        pthread_cond_broadcast(&shared->wake);
    }
}

static bool needs_others(const hand *own)
{
    const shift *shared = own->shared;
    const search *run = own->run;
    if (own->tickets == 0 ||
        run->at->best.score != atomic_load_explicit(&shared->best_score, memory_order_relaxed)) {
        return true;
    }
    return !run->working && (run->stack_count == 0 || search_dive_is_long(run) ||
                             (run->stack_count > 1 &&
                              atomic_load_explicit(&shared->hungry, memory_order_relaxed) > 0));
}

static void *work_shift(void *argument)
{
    hand *own = argument;
    shift *shared = own->shared;
    dc_status status = DC_OK;
    while (status == DC_OK) {
        if (needs_others(own)) {
            pthread_mutex_lock(&shared->lock);
            meet_others(own);
            pthread_mutex_unlock(&shared->lock);
        }
        if (atomic_load_explicit(&shared->over, memory_order_relaxed)) {
            break;
        }
        if (!own->run->working) {
            search_begin_next(own->run);
        }
        status = search_finish_node(own->run);
        own->tickets--;
    }
    pthread_mutex_lock(&shared->lock);
    end_shift(shared, status);
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

/* Returns how many threads there are, the calling one included. Signals stay with the host's. */
static size_t start_threads(shift *shared, hand *hands, size_t count)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_mutex_lock(&shared->lock);
    size_t started = 1;
    while (started < count &&
           pthread_create(&hands[started].thread, NULL, work_shift, &hands[started]) == 0) {
        started++;
    }
    shared->thread_count = (int64_t)started;
    shared->busy = (int64_t)started;
    /* Those that the system refused must not keep their intervals to themselves. */
    for (size_t i = started; i <= shared->team->helper_count; i++) {
        dc_status status = search_surrender(&shared->team->helpers[i - 1]->run);
        if (status != DC_OK) {
            end_shift(shared, status);
        }
    }
    pthread_mutex_unlock(&shared->lock);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

static dc_status run_shift(shift *shared, hand *hands, size_t count)
{
    crew *team = shared->team;
    solution_copy(&shared->best, &team->lead.at->best);
    atomic_init(&shared->best_score, shared->best.score);
    for (size_t i = 0; i < count; i++) {
        hands[i] =
            (hand){.shared = shared, .run = i == 0 ? &team->lead : &team->helpers[i - 1]->run};
    }
    size_t started = start_threads(shared, hands, count);
    work_shift(&hands[0]);
    for (size_t i = 1; i < started; i++) {
        pthread_join(hands[i].thread, NULL);
    }
    crew_debrief(team);
    return shared->status > DC_OK ? FAIL(shared->status, "%s", shared->message) : shared->status;
}

dc_status crew_work(crew *team, size_t thread_count, int64_t max_nodes)
{
    TRY(crew_brief(team, thread_count - 1));
    arena memory = {0};
    shift shared = {.lock = PTHREAD_MUTEX_INITIALIZER,
                    .wake = PTHREAD_COND_INITIALIZER,
                    .team = team,
                    .best.items = ARENA_NEW(&memory, int32_t, team->open.n),
                    .tickets = max_nodes};
    hand *hands = ARENA_NEW(&memory, hand, thread_count);
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        status = run_shift(&shared, hands, thread_count);
    }
    pthread_cond_destroy(&shared.wake);
    pthread_mutex_destroy(&shared.lock);
    arena_free(&memory);
    return status;
}
