/* Threads claim turns from a counter. They start with a step's first loop and end with the step. If
   the system refuses them, or they are slow to wake, the node's own thread takes every turn. */
#include "engine/shared_loop.h"

#include "core/tuning.h"
#include "engine/task.h"
#include "engine/threads.h"

typedef struct loop_team {
    arena memory;
    pthread_mutex_t lock;
    pthread_cond_t begun;
    pthread_cond_t left;
    pthread_t *ids;
    int32_t thread_count;

    /* Written under the lock, and the loop only while no thread is inside. */
    bool over;
    int32_t inside;
    int64_t work;
    loop_turn take;
    void *context;
    int32_t count;
    atomic_int next;
} loop_team;

static void *take_turns(void *argument)
{
    loop_team *team = argument;
    pthread_mutex_lock(&team->lock);
    while (!team->over) {
        if (atomic_load(&team->next) >= team->count) {
            pthread_cond_wait(&team->begun, &team->lock);
            continue;
        }
        team->inside++;
        pthread_mutex_unlock(&team->lock);
        int64_t work = 0;
        for (int32_t turn = 0; (turn = atomic_fetch_add(&team->next, 1)) < team->count;) {
            work += team->take(team->context, turn);
        }
        pthread_mutex_lock(&team->lock);
        team->work += work;
        team->inside--;
        pthread_cond_signal(&team->left);
    }
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

static void start_team(search_node *node)
{
    arena memory = {0};
    loop_team *team = ARENA_NEW(&memory, loop_team, 1);
    pthread_t *ids = ARENA_NEW(&memory, pthread_t, node->spare_threads);
    if (arena_check(&memory) != DC_OK) {
        arena_free(&memory);
        return;
    }
    *team = (loop_team){.memory = memory,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .begun = PTHREAD_COND_INITIALIZER,
                        .left = PTHREAD_COND_INITIALIZER,
                        .ids = ids};
    while (team->thread_count < node->spare_threads &&
           thread_start(&ids[team->thread_count], take_turns, team)) {
        team->thread_count++;
    }
    node->loop_team = team;
}

void node_end_loop_threads(search_node *node)
{
    loop_team *team = node->loop_team;
    node->loop_team = NULL;
    node->spare_threads = 0;
    if (team == NULL) {
        return;
    }
    pthread_mutex_lock(&team->lock);
    team->over = true;
    pthread_cond_broadcast(&team->begun);
    pthread_mutex_unlock(&team->lock);
    for (int32_t i = 0; i < team->thread_count; i++) {
        pthread_join(team->ids[i], NULL);
    }
    pthread_cond_destroy(&team->begun);
    pthread_cond_destroy(&team->left);
    pthread_mutex_destroy(&team->lock);
    arena_free(&team->memory);
}

/* Goes on until the loop or the step ends. Returns the first turn that has not been taken. */
static int32_t share_turns(search_node *node, loop_turn take, void *context, int32_t first,
                           int32_t count)
{
    loop_team *team = node->loop_team;
    pthread_mutex_lock(&team->lock);
    team->take = take;
    team->context = context;
    team->count = count;
    team->work = 0;
    atomic_store(&team->next, first + 1);
    pthread_cond_broadcast(&team->begun);
    pthread_mutex_unlock(&team->lock);
    for (int32_t turn = first; turn < count; turn = atomic_fetch_add(&team->next, 1)) {
        node->work_to_poll -= take(context, turn);
        if (node->work_to_poll < 0 && node_poll(node) != DC_OK) {
            break;
        }
    }
    int32_t next = atomic_exchange(&team->next, count);
    pthread_mutex_lock(&team->lock);
    while (team->inside > 0) {
        pthread_cond_wait(&team->left, &team->lock);
    }
    node->work_to_poll -= team->work;
    pthread_mutex_unlock(&team->lock);
    return next < count ? next : count;
}

dc_status node_share_loop(search_node *node, loop_turn take, void *context, int32_t count)
{
    bool shares = node->spare_threads > 0 && count >= tuning.fewest_shared_turns;
    if (shares && node->loop_team == NULL) {
        start_team(node);
    }
    int32_t next = 0;
    TASK (node, next) {
        while (next < count) {
            if (shares && node->loop_team != NULL) {
                next = share_turns(node, take, context, next, count);
                YIELD(node);
            } else {
                node->work_to_poll -= take(context, next++);
                YIELD_AFTER(node, 0);
            }
        }
    }
    return DC_OK;
}
