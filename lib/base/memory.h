/* Allocation that checks its sizes, and arrays that grow. */
#ifndef POLY_BASE_MEMORY_H
#define POLY_BASE_MEMORY_H

#include "base/assertion.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

/* Both return null on failure only, even for a count of zero. */
void *poly_allocate(size_t count, size_t size);
void *poly_allocate_zeroed(size_t count, size_t size);

#define POLY_NEW(type, count) ((type *)poly_allocate((size_t)(count), sizeof(type)))
#define POLY_ZEROED(type, count) ((type *)poly_allocate_zeroed((size_t)(count), sizeof(type)))

/* The number of items in an array of fixed size. */
#define POLY_LENGTH(array) (sizeof(array) / sizeof *(array))

/* Declares a function that only prefetches. Without this, gcc finds that it has no effect, and
 * drops its calls. */
#define POLY_PREFETCHER static inline __attribute__((always_inline))

void poly_free_all(void *const *blocks, size_t count);
/* Frees each of its arguments. */
#define POLY_FREE(...)                                                                             \
    poly_free_all((void *[]){__VA_ARGS__}, sizeof((void *[]){__VA_ARGS__}) / sizeof(void *))

/* Returns the array, moved so as to hold `needed` items. On failure it returns the array as it
 * was, and leaves `capacity` too small. */
void *poly_grow(void *items, size_t *capacity, size_t needed, size_t size);

/* An array that grows. It is empty when zeroed; free its `items`. */
#define POLY_ARRAY(type)                                                                           \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

#define POLY_HAS_ROOM(array, extra)                                                                \
    ((array).count + (size_t)(extra) <= (array).capacity && (array).items)

/* Makes room for `extra` more items; false if memory ran out. */
#define POLY_RESERVE(array, extra)                                                                 \
    (POLY_HAS_ROOM(array, extra) ||                                                                \
     ((array).items = poly_grow((array).items, &(array).capacity, (array).count + (size_t)(extra), \
                                sizeof *(array).items),                                            \
      POLY_HAS_ROOM(array, extra)))

/* Frees the items, and leaves the array empty. */
#define POLY_EMPTY(array)                                                                          \
    (free((array).items), (array).items = NULL, (array).count = (array).capacity = 0)

/* Appends an item; false if memory ran out. */
#define POLY_PUSH(array, ...)                                                                      \
    (POLY_RESERVE(array, 1) && ((array).items[(array).count] = (__VA_ARGS__), ++(array).count))

#endif
