/* The search of the graph in paths.h. Dijkstra's algorithm spends most of its time in its heap.
 * Here, as in Dial's algorithm, steps wait in a ring of buckets by length, each a plain queue; a
 * corner that was taken too soon is simply taken again.
 *
 * A path goes on only along the arcs that keep it taut, which depend on where it came from. So two
 * arrivals at a corner whose lengths agree within a slack both count: the corner keeps the lesser
 * length and the arcs of both. Then rounding changes a length only by rounding, and loses no path.
 *
 * Proof. An arc's length is off by at most 3 roundings, and each of the at most n additions adds
 * one. So the computed length of a path is within a share g = (n + 3) 2^-53 of the true one, and
 * the slack is over 2 g. Let L be the true distance of a corner v. Every arrival at v follows a
 * real path, and so is at least L (1 - g). Take a true shortest path to v, which is taut. By
 * induction along it, the corner before v is left by the arc to v, with a length that is at most
 * the computed length of the path so far. So that arrival is at most L (1 + g), and it is within
 * the slack of every other. Its arcs, which include the path's next one, are therefore taken on and
 * never dropped. */
#include "distance/search.h"

/* A bucket is a list of blocks of steps. The first entry of a block is no step: its `corner` is the
 * next block. Blocks that have been read are used again, so that they stay in the cache. */
enum { BUCKETS = 2048, BLOCK = 16 };

/* It keeps the buckets' width from being 0. */
#define LEAST_SPAN 0x1p-1000

typedef struct queue {
    poly_steps *pool;
    int32_t read[BUCKETS], write[BUCKETS]; /* places in the pool; 0 while a bucket has no block */
    int32_t unused;                        /* a list of blocks, or -1 */
    size_t waiting;
    double per_length;
    double tie; /* 1 less the slack */
    double *distance;
    int32_t *onward;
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
    POLY_ASSERT(s->waiting > 0 && s->read[bucket] > 0);
    int32_t place = s->read[bucket]++;
    int32_t block = place - place % BLOCK;
    poly_step step = s->pool->items[place];
    bool empties_bucket = place + 1 == s->write[bucket];
    if (empties_bucket || place + 1 == block + BLOCK) {
        int32_t *next_block = &s->pool->items[block].corner;
        if (empties_bucket)
            s->read[bucket] = s->write[bucket] = 0;
        else
            s->read[bucket] = *next_block + 1;
        *next_block = s->unused;
        s->unused = block;
    }
    s->waiting--;
    return step;
}

static __attribute__((noinline)) void join_tie(const poly_paths *paths, queue *s, poly_step step)
{
    double *distance = &s->distance[step.corner];
    int32_t *onward = &s->onward[step.corner];
    step.onward = poly_either_way(step.onward, *onward, paths->fans[step.corner].count);
    if (step.length >= *distance && step.onward == *onward)
        return;
    step.length = fmin(step.length, *distance);
    *distance = step.length;
    *onward = step.onward;
    if (step.onward)
        enqueue(s, step);
}

static inline void arrive(const poly_paths *paths, queue *s, poly_step step)
{
    double known = s->distance[step.corner];
    bool is_clearly_longer = step.length * s->tie > known;
    if (is_clearly_longer)
        return;
    if (step.length >= known * s->tie) {
        join_tie(paths, s, step);
        return;
    }
    s->distance[step.corner] = step.length;
    s->onward[step.corner] = step.onward;
    if (step.onward)
        enqueue(s, step);
}

static inline void go_on(const poly_paths *paths, queue *s, poly_step here)
{
    const poly_step *arc = poly_first_arc(paths, here), *end = arc + abs(here.onward);
    for (; arc < end; arc++)
        arrive(paths, s, (poly_step){here.length + arc->length, arc->corner, arc->onward});
}

/* Asks for the first three cache lines of the arcs that a step goes on along. */
POLY_PREFETCHER void prefetch_arcs(const poly_paths *paths, poly_step step)
{
    enum { ARCS_IN_A_LINE = 4 };
    for (int k = 0; k < 3 * ARCS_IN_A_LINE; k += ARCS_IN_A_LINE)
        __builtin_prefetch(poly_first_arc(paths, step) + (k < abs(step.onward) ? k : 0));
}

/* Steps are taken a few at a time, so that the fetches of their arcs overlap. A step is stale if
 * its corner has had a shorter one since. */
static void empty_bucket(const poly_paths *paths, queue *s, size_t bucket)
{
    const double *distance = s->distance;
    while (s->read[bucket]) {
        poly_step taken[BLOCK];
        int count = 0;
        while (count < BLOCK && s->read[bucket]) {
            poly_step step = dequeue(s, bucket);
            taken[count] = step;
            count += step.length == distance[step.corner]; /* with no branch */
        }
        for (int i = 0; i < count; i++)
            prefetch_arcs(paths, taken[i]);
        for (int i = 0; i < count; i++)
            if (taken[i].length == distance[taken[i].corner])
                go_on(paths, s, taken[i]);
    }
}

/* The search's `steps` are the first steps, and are then used as scratch space. */
static bool spread(poly_search *search, const poly_part *part)
{
    const poly_paths *paths = search->paths;
    poly_steps *steps = &search->steps;
    /* No step goes right round the ring. */
    queue s = {steps,
               .unused = -1,
               .per_length = (BUCKETS - 2) / fmax(part->span, LEAST_SPAN),
               .tie = poly_tie_share(part),
               .distance = search->distance,
               .onward = search->onward};
    for (int32_t c = part->corners.first; c < part->corners.end; c++)
        s.distance[c] = INFINITY;
    size_t count = steps->count;
    if (!POLY_RESERVE(*steps, BLOCK))
        return false;
    steps->count += BLOCK - count % BLOCK; /* the blocks start after the first steps */
    for (size_t i = 0; i < count; i++)
        arrive(paths, &s, steps->items[i]);
    for (size_t bucket = 0; s.waiting; bucket = (bucket + 1) % BUCKETS)
        empty_bucket(paths, &s, bucket);
    steps->count = 0;
    return !s.failed;
}

static bool look_in_wedge(poly_search *s, poly_located from)
{
    const poly_mesh *mesh = s->pruned && from.corner < 0 ? s->pruned : s->paths->mesh;
    if (!poly_visibility_from(&s->visibility, mesh, from))
        return false;
    if (poly_expansion_gave_up(&s->visibility) &&
        !poly_sweep_from(&s->visibility, s->paths->mesh, from))
        return false;
    return poly_paths_add_steps(s->paths, from, &s->visibility, &s->steps);
}

/* No arc leads from wedge to wedge at a closed pinch, or where no path may bend. So there each
 * wedge is looked into, and the point's own comes last. */
bool poly_search_look(poly_search *s, poly_located from)
{
    const poly_paths *paths = s->paths;
    int32_t own = from.corner;
    bool each_wedge =
        own >= 0 && (paths->closed || (paths->rules.bends && !paths->rules.bends[own]));
    if (!each_wedge)
        return look_in_wedge(s, from);
    do {
        from.corner = poly_next_twin(paths->mesh->shape, from.corner);
        if (!look_in_wedge(s, from))
            return false;
    } while (from.corner != own);
    return true;
}

bool poly_search_from(poly_search *s, const poly_part *part, poly_located from)
{
    int32_t corners = s->paths->mesh->shape->count;
    if (!s->distance)
        s->distance = POLY_NEW(double, corners);
    if (!s->onward)
        s->onward = POLY_NEW(int32_t, corners);
    s->steps.count = 0;
    return s->distance && s->onward && poly_search_look(s, from) && spread(s, part);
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
    POLY_FREE(s->steps.items, s->distance, s->onward);
}
