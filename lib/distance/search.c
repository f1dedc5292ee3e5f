/* The search of the graph in paths.h. Dijkstra's algorithm spends most of its time in its heap.
 * Here, as in Dial's algorithm, steps wait in a ring of buckets by length, each a plain queue; a
 * corner that was taken too soon is simply taken again. */
#include "distance/search.h"

/* A bucket is a list of blocks of steps. The first entry of a block is no step: its `corner` is the
 * next block. Blocks that have been read are used again, so that they stay in the cache. */
enum { BUCKETS = 2048, BLOCK = 16 };

typedef struct queue {
    poly_steps *pool;
    int32_t read[BUCKETS], write[BUCKETS]; /* places in the pool; 0 while a bucket has no block */
    int32_t unused;                        /* a list of blocks, or -1 */
    size_t waiting;
    double per_length;
    bool failed;
} queue;

static __attribute__((noinline)) bool add_block(queue *s, size_t bucket)
{
    int32_t block = s->unused;
    if (block >= 0) {
        s->unused = s->pool->items[block].corner;
    } else if (s->pool->count < INT32_MAX - BLOCK && POLY_RESERVE(*s->pool, BLOCK)) {
        block = (int32_t)s->pool->count;
        s->pool->count += BLOCK;
    } else {
        s->failed = true;
        return false;
    }
    if (s->write[bucket])
        s->pool->items[s->write[bucket] - BLOCK].corner = block;
    else
        s->read[bucket] = block + 1;
    s->write[bucket] = block + 1;
    return true;
}

static inline void enqueue(queue *s, poly_step step)
{
    size_t bucket = (size_t)(int64_t)(step.length * s->per_length) % BUCKETS;
    if (s->write[bucket] % BLOCK == 0 && !add_block(s, bucket))
        return;
    s->pool->items[s->write[bucket]++] = step;
    s->waiting++;
}

static inline poly_step dequeue(queue *s, size_t bucket)
{
    int32_t place = s->read[bucket]++, block = place - place % BLOCK;
    poly_step step = s->pool->items[place];
    bool last = place + 1 == s->write[bucket];
    if (last || place + 1 == block + BLOCK) {
        s->read[bucket] = last ? (s->write[bucket] = 0) : s->pool->items[block].corner + 1;
        s->pool->items[block].corner = s->unused;
        s->unused = block;
    }
    s->waiting--;
    return step;
}

static inline const poly_step *first_arc(const poly_paths *paths, poly_step step)
{
    const poly_fan *fan = &paths->fans[step.corner];
    return fan->arcs + (step.onward < 0 ? fan->count + step.onward : 0);
}

static inline void go_on(const poly_paths *paths, queue *s, poly_step here, double *distance)
{
    const poly_step *arc = first_arc(paths, here), *end = arc + abs(here.onward);
    for (; arc < end; arc++) {
        poly_step next = {here.length + arc->length, arc->corner, arc->onward};
        if (next.length < distance[next.corner]) {
            distance[next.corner] = next.length;
            if (next.onward)
                enqueue(s, next);
        }
    }
}

static void empty_bucket(const poly_paths *paths, queue *s, size_t bucket, double *distance)
{
    while (s->read[bucket]) {
        /* Steps are taken a few at a time, so that the fetches of their arcs overlap. */
        poly_step taken[BLOCK];
        int count = 0;
        while (count < BLOCK && s->read[bucket]) {
            poly_step step = taken[count] = dequeue(s, bucket);
            count += step.length == distance[step.corner];
        }
        for (int i = 0; i < count; i++)
            for (int k = 0; k < 12; k += 4)
                __builtin_prefetch(first_arc(paths, taken[i]) + (k < abs(taken[i].onward) ? k : 0));
        for (int i = 0; i < count; i++)
            if (taken[i].length == distance[taken[i].corner])
                go_on(paths, s, taken[i], distance);
    }
}

/* `steps` holds the first steps, and is then used as scratch space. */
static bool spread(const poly_paths *paths, const poly_part *part, poly_steps *steps,
                   double *distance)
{
    /* No step goes right round the ring. */
    queue s = {steps, .unused = -1, .per_length = (BUCKETS - 2) / fmax(part->span, 0x1p-1000)};
    for (int32_t c = part->corners.first; c < part->corners.end; c++)
        distance[c] = INFINITY;
    size_t count = steps->count;
    if (!POLY_RESERVE(*steps, BLOCK))
        return false;
    steps->count += BLOCK - count % BLOCK;
    for (size_t i = 0; i < count; i++) {
        distance[steps->items[i].corner] = steps->items[i].length;
        enqueue(&s, steps->items[i]);
    }
    for (size_t bucket = 0; s.waiting; bucket = (bucket + 1) % BUCKETS)
        empty_bucket(paths, &s, bucket, distance);
    steps->count = 0;
    return !s.failed;
}

bool poly_search_look(poly_search *s, poly_located from)
{
    const poly_mesh *mesh = s->paths->mesh;
    return poly_visibility_from(&s->visibility, mesh, from) &&
           (!poly_expansion_gave_up(&s->visibility) ||
            poly_sweep_from(&s->visibility, mesh, from)) &&
           poly_paths_add_steps(s->paths, from, &s->visibility, &s->steps);
}

bool poly_search_from(poly_search *s, const poly_part *part, poly_located from)
{
    s->steps.count = 0;
    return (s->distance || (s->distance = POLY_NEW(double, s->paths->mesh->shape->count))) &&
           poly_search_look(s, from) && spread(s->paths, part, &s->steps, s->distance);
}

void poly_search_store(const poly_search *s, const poly_part *part, double *column, size_t width)
{
    const int32_t *node = s->paths->node;
    for (int32_t c = part->corners.first; c < part->corners.end; c++)
        if (node[c + 1] > node[c])
            column[(size_t)(node[c] - node[part->corners.first]) * width] = s->distance[c];
}

void poly_search_free(poly_search *s)
{
    poly_visibility_free(&s->visibility);
    POLY_FREE(s->steps.items, s->distance);
}
