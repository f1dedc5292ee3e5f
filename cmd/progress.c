/* The progress line. */
#include "progress.h"

#include "command.h"

#include <pthread.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct {
    bool enabled, shared, showing;
    double total, taken, done, started, due;
} state;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

bool progress_start(double total)
{
    state.enabled = isatty(STDERR_FILENO);
    state.shared = state.enabled && isatty(STDOUT_FILENO);
    state.total = total;
    state.started = now();
    state.due = state.started + 1;
    return state.enabled;
}

static void draw(double time)
{
    double share = state.done / (state.total > state.taken ? state.total : state.taken);
    share = share < 0.999 ? share : 0.999;
    double left = (time - state.started) * (1 - share) / share + 1;
    long seconds = left < 1e8 ? (long)left : 100000000;
    fprintf(stderr, "\r%s: %d%%%s, about %ld:%02ld left\033[K", self->name, (int)(100 * share),
            state.total > 0 ? "" : " of the input so far", seconds / 60, seconds % 60);
    state.showing = true;
    state.due = time + 0.2;
}

void progress_add(double taken, double done)
{
    if (!state.enabled)
        return;
    pthread_mutex_lock(&lock);
    state.taken += taken;
    state.done += done;
    double time = now();
    if (time >= state.due && state.done > 0)
        draw(time);
    pthread_mutex_unlock(&lock);
}

void progress_erase(void)
{
    if (!state.enabled)
        return;
    pthread_mutex_lock(&lock);
    if (state.showing)
        fputs("\r\033[K", stderr);
    state.showing = false;
    pthread_mutex_unlock(&lock);
}

bool progress_make_way(void)
{
    if (state.shared)
        progress_erase();
    return state.shared;
}
