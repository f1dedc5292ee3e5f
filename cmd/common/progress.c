/* The progress line. A thread of its own keeps it moving through steps that report nothing. */
#include "progress.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    const char *name;
    bool enabled, shared, showing;
    double total, taken, done, started, due;
} state;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void draw(double time)
{
    double share = state.done / (state.total > state.taken ? state.total : state.taken);
    share = share < 0.999 ? share : 0.999;
    double left = (time - state.started) * (1 - share) / share + 1;
    long seconds = (long)(share > 0 ? left < 1e8 ? left : 1e8 : time - state.started);
    if (share > 0)
        fprintf(stderr, "\r%s: %d%%%s, about %ld:%02ld left\033[K", state.name, (int)(100 * share),
                state.total > 0 ? "" : " of the input so far", seconds / 60, seconds % 60);
    else
        fprintf(stderr, "\r%s: 0%% after %ld:%02ld, time left not known yet\033[K", state.name,
                seconds / 60, seconds % 60);
    state.showing = true;
    state.due = time + 0.2;
}

void progress_restart(double total)
{
    pthread_mutex_lock(&lock);
    state.total = total;
    state.taken = state.done = 0;
    state.started = now();
    pthread_mutex_unlock(&lock);
}

void progress_add(double taken, double done)
{
    if (!state.enabled)
        return;
    pthread_mutex_lock(&lock);
    state.taken += taken;
    state.done += done;
    double time = now();
    if (time >= state.due && state.taken > 0 && (done > 0 || state.taken - state.done >= 1))
        draw(time);
    pthread_mutex_unlock(&lock);
}

static void *tick(void *unused)
{
    for (;;) {
        nanosleep(&(struct timespec){0, 250000000}, NULL);
        progress_add(0, 0);
    }
    return unused;
}

bool progress_start(const char *name, double total)
{
    state.name = name;
    state.enabled = isatty(STDERR_FILENO);
    state.shared = state.enabled && isatty(STDOUT_FILENO);
    state.total = total;
    state.started = now();
    state.due = state.started + 1;
    pthread_t ticker;
    if (state.enabled && pthread_create(&ticker, NULL, tick, NULL) == 0)
        pthread_detach(ticker);
    return state.enabled;
}

void progress_erase(void)
{
    if (!state.enabled)
        return;
    pthread_mutex_lock(&lock);
    if (state.showing)
        fputs("\r\033[K", stderr);
    state.showing = false;
    double soon = now() + 0.1; /* leave time for what the caller writes */
    state.due = state.due > soon ? state.due : soon;
    pthread_mutex_unlock(&lock);
}

bool progress_make_way(void)
{
    if (state.shared)
        progress_erase();
    return state.shared;
}
