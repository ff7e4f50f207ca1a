/* Starts the library's threads. */
#ifndef DC_ENGINE_THREADS_H
#define DC_ENGINE_THREADS_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/* False if the system refuses. Signals stay with the host's threads. */
static inline bool thread_start(pthread_t *id, void *(*run)(void *), void *argument)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(id, NULL, run, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

#endif
