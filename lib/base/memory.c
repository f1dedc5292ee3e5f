/* Allocation that checks its sizes, and arrays that grow. */
#include "base/memory.h"

#include <stdint.h>

void *poly_allocate(size_t count, size_t size)
{
    return count > PTRDIFF_MAX / size ? NULL : malloc(count ? count * size : size);
}

void *poly_allocate_zeroed(size_t count, size_t size)
{
    return count > PTRDIFF_MAX / size ? NULL : calloc(count ? count : 1, size);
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
