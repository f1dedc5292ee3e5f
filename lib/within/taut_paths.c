/* A taut path that bends only on the border's outer ring is the one shortest path there, even with
 * the holes filled. So such paths can be counted with no lengths at all.
 *
 * At a forced corner u, a path comes in along a spoke on one side and leaves along a spoke on the
 * other. Each spoke leads to a site or to another forced corner. With each side sorted from its
 * wall outwards, the spokes that a given one can go on to are a prefix of the other side. So the
 * weight that a path can reach by way of a spoke follows from sums over prefixes, much as the
 * paper's M_u does.
 *
 *              .  u  .
 *           .  . /#\ .  .
 *     side 1  . /###\ .  side 0                                                              */
#include "within/counts.h"

#include "base/jobs.h"
#include "base/sort.h"

/* Far more than the few roundings of a key for sorting. Nearer keys are compared exactly. */
#define KEY_ERROR 0x1p-46

typedef struct spoke {
    poly_point to;
    int32_t corner; /* that it leads to; or ~member */
    int32_t onward; /* how many of the other side's spokes to corners it can go on to */
    double sites;   /* the weight of the sites that it can go on to */
    double beyond;  /* the weight that this and the earlier spokes to corners lead to */
} spoke;

/* Once the sites are summed, only the spokes to corners are left. */
typedef struct side {
    spoke *spokes;
    int32_t count, known; /* `beyond` is set in so many */
    bool waiting;
} side;

typedef struct counter {
    const poly_around *around;
    const poly_shape *shape;
    side *sides;       /* two for each corner */
    long double *once; /* by corner: the pairs that bend only there */
} counter;

/* -1 if no path can bend along this spoke. */
static int side_of(const poly_shape *shape, int32_t u, poly_point to)
{
    const poly_point *at = shape->at;
    if (poly_orient(at[shape->previous[u]], at[u], to) < 0)
        return 0;
    return poly_orient(at[u], at[shape->next[u]], to) < 0 ? 1 : -1;
}

/* The sign of a turn about a corner that leads away from the wall of one side. */
static int outwards(int k)
{
    return k == 0 ? 1 : -1;
}

static void add_spoke(counter *c, int32_t u, poly_point to, int32_t corner)
{
    int k = side_of(c->shape, u, to);
    if (k < 0)
        return;
    side *s = &c->sides[2 * u + k];
    if (s->spokes)
        s->spokes[s->count] = (spoke){.to = to, .corner = corner};
    s->count++;
}

/* Just counts them, while the sides have no room. */
static void add_spokes(counter *c)
{
    const poly_members *m = c->around->members;
    for (int32_t i = 0; i < m->count; i++)
        for (int32_t k = 0; m->weight[i] > 0 && k < c->around->last_steps[i].count; k++)
            add_spoke(c, c->around->last_steps[i].arcs[k].corner, poly_member_at(m, i), ~i);
    for (int32_t u = 0; u < c->shape->count; u++) {
        poly_fan fan = c->around->paths->fans[u];
        for (int32_t k = 0; k < fan.count; k++)
            add_spoke(c, u, c->shape->at[fan.arcs[k].corner], fan.arcs[k].corner);
    }
}

typedef struct fan_order {
    poly_point centre;
    const spoke *spokes;
    int sign;
} fan_order;

static int from_the_wall(const void *context, int32_t a, int32_t b)
{
    const fan_order *o = context;
    return o->sign * poly_orient(o->centre, o->spokes[a].to, o->spokes[b].to);
}

/* It grows with the angle from the wall, which is under a half turn. */
static double key_of(poly_point centre, poly_point wall, poly_point to)
{
    poly_point a = {wall.x - centre.x, wall.y - centre.y};
    poly_point b = {to.x - centre.x, to.y - centre.y};
    double along = a.x * b.x + a.y * b.y;
    double across = a.x * b.y - a.y * b.x;
    return -along / (fabs(along) + fabs(across) + POLY_CROSS_FLOOR);
}

/* Sorts one side's spokes from its wall outwards. */
static bool sort_side(const counter *c, int32_t u, int k)
{
    const side *s = &c->sides[2 * u + k];
    const poly_shape *shape = c->shape;
    poly_point centre = shape->at[u], wall = shape->at[k ? shape->previous[u] : shape->next[u]];
    double *key = POLY_NEW(double, s->count);
    int32_t *order = POLY_NEW(int32_t, s->count);
    spoke *given = POLY_NEW(spoke, s->count);
    bool ok = key && order && given;
    for (int32_t i = 0; ok && i < s->count; i++) {
        given[i] = s->spokes[i];
        key[i] = key_of(centre, wall, given[i].to);
    }
    fan_order exactly = {centre, s->spokes, -outwards(k)};
    ok = ok && poly_sort_keyed(order, (size_t)s->count, key, KEY_ERROR, from_the_wall, &exactly);
    for (int32_t i = 0; ok && i < s->count; i++)
        s->spokes[i] = given[order[i]];
    POLY_FREE(key, order, given);
    return ok;
}

/* Sets `onward` and `sites` in one side. A spoke nearer to its wall can go on to more of the other
 * side, so they are taken from the outside in. */
static void sum_prefixes(counter *c, int32_t u, int k)
{
    const double *weight = c->around->members->weight;
    const side *own = &c->sides[2 * u + k], *other = &c->sides[2 * u + !k];
    int32_t taken = 0, corners = 0;
    long double sites = 0;
    for (int32_t i = own->count - 1; i >= 0; i--) {
        spoke *in = &own->spokes[i];
        for (; taken < other->count; taken++) {
            const spoke *out = &other->spokes[taken];
            bool is_taut = poly_orient(c->shape->at[u], in->to, out->to) == -outwards(k);
            if (!is_taut)
                break;
            if (out->corner >= 0)
                corners++;
            else
                sites += weight[~out->corner];
        }
        in->onward = corners;
        in->sites = (double)sites;
        if (in->corner < 0)
            c->once[u] += weight[~in->corner] * sites;
    }
}

static void drop_sites(side *s)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < s->count; i++)
        if (s->spokes[i].corner >= 0)
            s->spokes[kept++] = s->spokes[i];
    s->count = kept;
}

static poly_status sum_sites(void *context, size_t index)
{
    counter *c = context;
    int32_t u = (int32_t)index;
    side *sides = &c->sides[2 * index];
    if (!sides[0].count && !sides[1].count)
        return POLY_OK;
    if (!sort_side(c, u, 0) || !sort_side(c, u, 1))
        return POLY_NO_MEMORY;
    sum_prefixes(c, u, 0);
    sum_prefixes(c, u, 1);
    drop_sites(&sides[0]);
    drop_sites(&sides[1]);
    return POLY_OK;
}

/* The spoke from a corner back to u, and the side of that corner that a path from u goes on to. */
static const spoke *find_return(const counter *c, int32_t corner, int32_t u, int32_t *onward_side)
{
    poly_point centre = c->shape->at[corner], back = c->shape->at[u];
    int k = side_of(c->shape, corner, back);
    if (k < 0)
        return NULL;
    const side *s = &c->sides[2 * corner + k];
    int32_t low = 0;
    for (int32_t high = s->count; low < high;) {
        int32_t middle = low + (high - low) / 2;
        bool earlier = poly_orient(centre, s->spokes[middle].to, back) == outwards(k);
        if (earlier)
            low = middle + 1;
        else
            high = middle;
    }
    while (low < s->count && s->spokes[low].corner != u)
        low++;
    *onward_side = 2 * corner + !k;
    return low < s->count ? &s->spokes[low] : NULL;
}

/* A side whose first `count` spokes must have `beyond` set. */
typedef struct request {
    int32_t side, count;
} request;

/* The weight that a path reaches once it has come in by a spoke. */
static double weight_beyond(const spoke *in, const side *onward_side)
{
    return in->sites + (in->onward ? onward_side->spokes[in->onward - 1].beyond : 0);
}

/* Sets `beyond` in all of one side, after the prefixes that it rests on, and adds the pairs that
 * bend first at a corner and then at further ones. If a side rests on itself, paths go in a circle.
 */
static poly_status settle(counter *c, int32_t first, request *stack, long double *total)
{
    size_t depth = 0;
    stack[depth++] = (request){first, c->sides[first].count};
    while (depth) {
        request top = stack[depth - 1];
        side *s = &c->sides[top.side];
        s->waiting = s->known < top.count;
        if (!s->waiting) {
            depth--;
            continue;
        }
        spoke *own = &s->spokes[s->known];
        int32_t next = 0;
        const spoke *back = find_return(c, own->corner, top.side / 2, &next);
        if (back && c->sides[next].known < back->onward) {
            if (c->sides[next].waiting)
                return POLY_HAS_HOLES;
            POLY_ASSERT(depth < 2 * (size_t)c->shape->count); /* no side waits twice */
            stack[depth++] = (request){next, back->onward};
            continue;
        }
        double reached = back ? weight_beyond(back, &c->sides[next]) : 0;
        own->beyond = reached + (s->known > 0 ? own[-1].beyond : 0);
        s->known++;
        *total += (long double)own->sites * reached;
    }
    return POLY_OK;
}

/* Counts the spokes, and then lists them in one block, which it returns. */
static spoke *list_spokes(counter *c)
{
    size_t sides = 2 * (size_t)c->shape->count, count = 0;
    add_spokes(c);
    for (size_t i = 0; i < sides; i++)
        count += (size_t)c->sides[i].count;
    spoke *block = POLY_NEW(spoke, count);
    if (!block)
        return NULL;
    spoke *unused = block;
    for (size_t i = 0; i < sides; i++) {
        c->sides[i].spokes = unused;
        unused += c->sides[i].count;
        c->sides[i].count = 0;
    }
    add_spokes(c);
    return block;
}

poly_status poly_weigh_taut_paths(const poly_around *around, const poly_options *options,
                                  long double *total)
{
    const poly_shape *shape = around->paths->mesh->shape;
    size_t sides = 2 * (size_t)shape->count;
    counter c = {around, shape, POLY_ZEROED(side, sides), POLY_ZEROED(long double, shape->count)};
    request *stack = POLY_NEW(request, sides);
    spoke *spokes = c.sides && c.once && stack ? list_spokes(&c) : NULL;
    poly_options quiet = poly_without_progress(options);
    poly_status status =
        spokes ? poly_run_jobs(&quiet, (size_t)shape->count, sum_sites, &c) : POLY_NO_MEMORY;
    for (int32_t u = 0; status == POLY_OK && u < shape->count; u++) {
        *total += c.once[u];
        for (int k = 0; status == POLY_OK && k < 2; k++)
            status = settle(&c, 2 * u + k, stack, total);
    }
    POLY_FREE(c.sides, c.once, stack, spokes);
    return status;
}
