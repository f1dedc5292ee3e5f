/* Memory for the helper filters. They end, with a message, if it runs out. */
#ifndef COMMON_ARRAYS_H
#define COMMON_ARRAYS_H

#include "output.h"

#include <stdlib.h>

static inline void *checked(void *block)
{
    if (!block)
        die_of_memory();
    return block;
}

#define ZEROED(type, count) ((type *)checked(calloc((size_t)(count) + 1, sizeof(type))))

/* An array that grows. It is empty when zeroed; free its `items`. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

static inline void *with_room(void *items, size_t count, size_t *capacity, size_t size)
{
    if (items && count < *capacity)
        return items;
    *capacity = 2 * count + 16;
    return checked(reallocarray(items, *capacity, size));
}

#define PUSH(array, ...)                                                                           \
    ((array).items = with_room((array).items, (array).count, &(array).capacity,                    \
                               sizeof(__typeof__(*(array).items)[1])),                             \
     (array).items[(array).count] = (__VA_ARGS__), (void)(array).count++)

#endif
