/* Allocation that checks its sizes, and arrays that grow. */
#include "base/memory.h"

#include <stdint.h>
#include <sys/mman.h>

/* Large arrays are read out of order and soon freed: small pages would cost them more in faults
 * and address translation than the work itself. */
static void *with_huge_pages(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t page = 4096, large = 4 << 20;
    size_t skip = -(uintptr_t)block % page;
    if (block && size >= large)
        madvise((char *)block + skip, (size - skip) / page * page, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return block;
}

void *poly_allocate(size_t count, size_t size)
{
    return count > PTRDIFF_MAX / size
               ? NULL
               : with_huge_pages(malloc(count ? count * size : size), count * size);
}

void *poly_allocate_zeroed(size_t count, size_t size)
{
    return count > PTRDIFF_MAX / size
               ? NULL
               : with_huge_pages(calloc(count ? count : 1, size), count * size);
}

void poly_free_all(void *const *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(blocks[i]);
}

void *poly_grow(void *items, size_t *capacity, size_t needed, size_t size)
{
    size_t wanted = *capacity * 2 + 16;
    if (wanted < needed)
        wanted = needed;
    void *moved = wanted > PTRDIFF_MAX / size ? NULL : realloc(items, wanted * size);
    if (!moved)
        return items;
    *capacity = wanted;
    return moved;
}
