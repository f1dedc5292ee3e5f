/* Tuning of glibc's allocator. */
#include "heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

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

/* A block just under the threshold comes from this thread's heap, and stays in it when it is freed.
 * The advice is on the addresses, so the small blocks that are cut from them later get huge pages.
 */
void heap_widen(void)
{
    static _Thread_local bool done;
    if (!tuned || done)
        return;
    done = true;
    size_t size = LARGEST_KEPT - (1 << 20), page = (size_t)sysconf(_SC_PAGESIZE);
    char *block = malloc(size);
    size_t skip = -(uintptr_t)block % page;
    if (block)
        madvise(block + skip, (size - skip) / page * page, MADV_HUGEPAGE);
    free(block);
}
#else
void heap_keep(void)
{
}

void heap_widen(void)
{
}
#endif
