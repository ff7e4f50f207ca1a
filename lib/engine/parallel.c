/* Each thread dives by itself, and takes the lock only to use the pool or to share a solution. One
   that runs dry says that it is idle, and the next to finish a node moves its waiting branches to
   the pool. Any partition of the intervals gives a true bound (Theorem 4 of the 1999 paper). */
#include "engine/threads.h"
#include "engine/workers.h"

#include <stdio.h>

/* Nodes that a thread takes from the step's allowance at once. */
enum {
    MOST_NODES_AT_ONCE = 256
};

typedef struct parallel_step {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    worker_team *team;
    solution best;
    int64_t node_budget;
    int64_t thread_count;
    int64_t busy; /* threads that have an interval */
    dc_status status;
    char message[MESSAGE_SIZE];

    /* Written under the lock, and read without it as hints. */
    atomic_bool over;
    atomic_int idle_threads;
    _Atomic double best_score;
} parallel_step;

typedef struct worker_thread {
    parallel_step *shared;
    search *run;
    pthread_t id;
    int64_t node_budget;
} worker_thread;

/* The functions down to must_synchronise run under the lock. */

static void end_step(parallel_step *shared, dc_status status)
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

static void share_solution(parallel_step *shared, search_node *node)
{
    if (node->best.score > shared->best.score) {
        solution_copy(&shared->best, &node->best);
        atomic_store(&shared->best_score, node->best.score);
    }
    node_adopt(node, &shared->best);
}

static void wait_for_interval(parallel_step *shared, search *run)
{
    const pool *open = &shared->team->open;
    shared->busy--;
    while (open->count == 0 && !atomic_load(&shared->over)) {
        if (shared->busy == 0) {
            end_step(shared, DC_OK);
            return;
        }
        atomic_fetch_add(&shared->idle_threads, 1);
        pthread_cond_wait(&shared->wake, &shared->lock);
        atomic_fetch_sub(&shared->idle_threads, 1);
    }
    if (!atomic_load(&shared->over)) {
        shared->busy++;
        node_adopt(run->node, &shared->best);
        search_begin_next(run);
    }
}

static void synchronise(worker_thread *thread)
{
    parallel_step *shared = thread->shared;
    search *run = thread->run;
    share_solution(shared, run->node);
    run->known_pool_count = shared->team->open.count;
    if (thread->node_budget == 0) {
        int64_t share =
            shared->node_budget / (4 * shared->thread_count) + (shared->node_budget > 0);
        thread->node_budget = share < MOST_NODES_AT_ONCE ? share : MOST_NODES_AT_ONCE;
        shared->node_budget -= thread->node_budget;
    }
    if (thread->node_budget == 0) {
        end_step(shared, DC_OK);
    }
    if (run->working || atomic_load(&shared->over)) {
        return;
    }
    bool feed = atomic_load(&shared->idle_threads) > 0 && shared->team->open.count == 0;
    dc_status status = feed || search_dive_is_long(run) ? search_end_dive(run, feed) : DC_OK;
    if (status != DC_OK) {
        end_step(shared, status);
    } else if (run->stack_count == 0) {
        wait_for_interval(shared, run);
    }
    if (shared->team->open.count > 0 && atomic_load(&shared->idle_threads) > 0) {
        pthread_cond_broadcast(&shared->wake);
    }
}

static bool must_synchronise(const worker_thread *thread)
{
    const parallel_step *shared = thread->shared;
    const search *run = thread->run;
    if (thread->node_budget == 0 ||
        run->node->best.score != atomic_load_explicit(&shared->best_score, memory_order_relaxed)) {
        return true;
    }
    return !run->working &&
           (run->stack_count == 0 || search_dive_is_long(run) ||
            (run->stack_count > 1 &&
             atomic_load_explicit(&shared->idle_threads, memory_order_relaxed) > 0));
}

static void *run_thread(void *argument)
{
    worker_thread *thread = argument;
    parallel_step *shared = thread->shared;
    dc_status status = DC_OK;
    thread->run->node->idle_workers = &shared->idle_threads;
    thread->run->node->other_workers = (int32_t)shared->team->worker_count;
    while (status == DC_OK) {
        if (must_synchronise(thread)) {
            pthread_mutex_lock(&shared->lock);
            synchronise(thread);
            pthread_mutex_unlock(&shared->lock);
        }
        if (atomic_load_explicit(&shared->over, memory_order_relaxed)) {
            break;
        }
        if (!thread->run->working) {
            search_begin_next(thread->run);
        }
        status = search_finish_node(thread->run);
        thread->node_budget--;
    }
    thread->run->node->idle_workers = NULL;
    thread->run->node->other_workers = 0;
    pthread_mutex_lock(&shared->lock);
    end_step(shared, status);
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

/* Returns how many threads there are, the calling one included. */
static size_t start_threads(parallel_step *shared, worker_thread *threads, size_t count)
{
    pthread_mutex_lock(&shared->lock);
    size_t started = 1;
    while (started < count && thread_start(&threads[started].id, run_thread, &threads[started])) {
        started++;
    }
    shared->thread_count = (int64_t)started;
    shared->busy = (int64_t)started;
    /* Those that the system refused must not keep their intervals to themselves. */
    for (size_t i = started; i <= shared->team->worker_count; i++) {
        dc_status status = search_surrender(&shared->team->workers[i - 1]->run);
        if (status != DC_OK) {
            end_step(shared, status);
        }
    }
    pthread_mutex_unlock(&shared->lock);
    return started;
}

/* A thread that starts without an interval would otherwise wait for another's node to end. */
static dc_status supply_idle_threads(const worker_thread *threads, size_t count, const pool *open)
{
    size_t idle = 0;
    for (size_t i = 0; i < count; i++) {
        idle += search_open_count(threads[i].run) == 0;
    }
    for (size_t i = 0; i < count && open->count < idle; i++) {
        if (search_open_count(threads[i].run) > 1) {
            TRY(search_end_dive(threads[i].run, true));
        }
    }
    return DC_OK;
}

static dc_status run_threads(parallel_step *shared, worker_thread *threads, size_t count)
{
    worker_team *team = shared->team;
    solution_copy(&shared->best, &team->lead.node->best);
    atomic_init(&shared->best_score, shared->best.score);
    for (size_t i = 0; i < count; i++) {
        threads[i] = (worker_thread){.shared = shared,
                                     .run = i == 0 ? &team->lead : &team->workers[i - 1]->run};
    }
    TRY(supply_idle_threads(threads, count, &team->open));
    size_t started = start_threads(shared, threads, count);
    run_thread(&threads[0]);
    for (size_t i = 1; i < started; i++) {
        pthread_join(threads[i].id, NULL);
    }
    workers_collect(team);
    return shared->status > DC_OK ? FAIL(shared->status, "%s", shared->message) : shared->status;
}

dc_status workers_run(worker_team *team, size_t thread_count, int64_t max_nodes)
{
    dc_status status = workers_prepare(team, thread_count - 1);
    if (status != DC_OK) {
        return status;
    }
    arena memory = {0};
    parallel_step shared = {.lock = PTHREAD_MUTEX_INITIALIZER,
                            .wake = PTHREAD_COND_INITIALIZER,
                            .team = team,
                            .best = solution_allocate(&memory, team->lead.node->oracle),
                            .node_budget = max_nodes};
    worker_thread *threads = ARENA_NEW(&memory, worker_thread, thread_count);
    status = arena_check(&memory);
    if (status == DC_OK) {
        status = run_threads(&shared, threads, thread_count);
    }
    pthread_cond_destroy(&shared.wake);
    pthread_mutex_destroy(&shared.lock);
    arena_free(&memory);
    return status;
}
