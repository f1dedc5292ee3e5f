/* Tuning of glibc's allocator. */
#include "heap.h"

#include "base/memory.h"

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/resource.h>

enum { LARGEST_KEPT = 32 << 20 };

static bool tuned; /* not under a cap on memory, which the spare room would count against */

void heap_keep(void)
{
    struct rlimit space, data;
    tuned = !getrlimit(RLIMIT_AS, &space) && space.rlim_cur == RLIM_INFINITY &&
            !getrlimit(RLIMIT_DATA, &data) && data.rlim_cur == RLIM_INFINITY;
    if (!tuned)
        return;
    mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT);
    mallopt(M_TRIM_THRESHOLD, 8 * LARGEST_KEPT);
    mallopt(M_TOP_PAD, 2 * LARGEST_KEPT);
}

/* The library marks a large block for huge pages, and the mark outlives the block. */
void heap_widen(void)
{
    static _Thread_local bool done;
    if (tuned && !done)
        free(poly_allocate(LARGEST_KEPT - (1 << 20), 1));
    done = true;
}
#else
void heap_keep(void)
{
}

void heap_widen(void)
{
}
#endif
