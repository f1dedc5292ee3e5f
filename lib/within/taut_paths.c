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

typedef struct spoke {
    poly_point to;
    int32_t corner; /* that it leads to; or ~member */
    int32_t onward; /* how many of the other side's spokes to corners it can go on to */
    double sites;   /* the weight of the sites that it can go on to */
    double
        beyond; /* by way of this and the earlier spokes to corners, the weight that is reached */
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
    return poly_orient(at[shape->previous[u]], at[u], to) < 0 ? 0
           : poly_orient(at[u], at[shape->next[u]], to) < 0   ? 1
                                                              : -1;
}

static void add_spoke(counter *c, int32_t u, poly_point to, int32_t corner)
{
    int k = side_of(c->shape, u, to);
    side *s = k < 0 ? NULL : &c->sides[2 * u + k];
    if (s && s->spokes)
        s->spokes[s->count] = (spoke){.to = to, .corner = corner};
    if (s)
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

/* The key grows with the angle from the wall, which is under a half turn, and is off by a few
 * roundings. */
static spoke *sorted(const counter *c, int32_t u, int k)
{
    const side *s = &c->sides[2 * u + k];
    poly_point centre = c->shape->at[u],
               wall = c->shape->at[k ? c->shape->previous[u] : c->shape->next[u]];
    double *key = POLY_NEW(double, s->count);
    int32_t *order = POLY_NEW(int32_t, s->count);
    spoke *all = key && order ? POLY_ZEROED(spoke, s->count) : NULL;
    for (int32_t i = 0; all && i < s->count; i++) {
        poly_point a = {wall.x - centre.x, wall.y - centre.y},
                   b = {s->spokes[i].to.x - centre.x, s->spokes[i].to.y - centre.y};
        double along = a.x * b.x + a.y * b.y;
        key[i] = -along / (fabs(along) + fabs(a.x * b.y - a.y * b.x) + POLY_CROSS_FLOOR);
    }
    if (all && !poly_sort_keyed(order, (size_t)s->count, key, 0x1p-46, from_the_wall,
                                &(fan_order){centre, s->spokes, k ? 1 : -1})) {
        free(all);
        all = NULL;
    }
    for (int32_t i = 0; all && i < s->count; i++)
        all[i] = s->spokes[order[i]];
    POLY_FREE(key, order);
    return all;
}

static poly_status sum_sites(void *context, size_t index)
{
    counter *c = context;
    int32_t u = (int32_t)index;
    side *sides = &c->sides[2 * index];
    if (!sides[0].count && !sides[1].count)
        return POLY_OK;
    const double *weight = c->around->members->weight;
    spoke *all[2] = {sorted(c, u, 0), sorted(c, u, 1)};
    bool ok = all[0] && all[1];
    for (int k = 0; ok && k < 2; k++) {
        long double sites = 0;
        for (int32_t i = sides[k].count - 1, taken = 0, corners = 0; i >= 0; i--) {
            spoke *own = &all[k][i];
            for (; taken < sides[!k].count &&
                   poly_orient(c->shape->at[u], own->to, all[!k][taken].to) == (k ? 1 : -1);
                 taken++) {
                corners += all[!k][taken].corner >= 0;
                sites += all[!k][taken].corner < 0 ? weight[~all[!k][taken].corner] : 0;
            }
            own->onward = corners;
            own->sites = (double)sites;
            c->once[u] += own->corner < 0 ? weight[~own->corner] * sites : 0;
        }
    }
    for (int k = 0; ok && k < 2; k++) {
        int32_t kept = 0;
        for (int32_t i = 0; i < sides[k].count; i++)
            if (all[k][i].corner >= 0)
                sides[k].spokes[kept++] = all[k][i];
        sides[k].count = kept;
    }
    POLY_FREE(all[0], all[1]);
    return ok ? POLY_OK : POLY_NO_MEMORY;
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
        bool earlier = poly_orient(centre, s->spokes[middle].to, back) == (k ? -1 : 1);
        *(earlier ? &low : &high) = middle + earlier;
    }
    while (low < s->count && s->spokes[low].corner != u)
        low++;
    *onward_side = 2 * corner + !k;
    return low < s->count ? &s->spokes[low] : NULL;
}

typedef struct wish {
    int32_t side, known;
} wish;

/* Sets `beyond` in all of one side, after the prefixes that it rests on, and adds the pairs that
 * bend first at a corner and then at further ones. */
static poly_status settle(counter *c, int32_t first, wish *stack, long double *total)
{
    size_t depth = 0;
    stack[depth++] = (wish){first, c->sides[first].count};
    while (depth) {
        wish w = stack[depth - 1];
        side *s = &c->sides[w.side];
        if (!(s->waiting = s->known < w.known)) {
            depth--;
            continue;
        }
        spoke *own = &s->spokes[s->known];
        int32_t next = 0;
        const spoke *back = find_return(c, own->corner, w.side / 2, &next);
        if (back && c->sides[next].known < back->onward) {
            if (c->sides[next].waiting)
                return POLY_HAS_HOLES;
            stack[depth++] = (wish){next, back->onward};
            continue;
        }
        double reached =
            !back
                ? 0
                : back->sites + (back->onward ? c->sides[next].spokes[back->onward - 1].beyond : 0);
        own->beyond = reached + (s->known++ ? own[-1].beyond : 0);
        *total += (long double)own->sites * reached;
    }
    return POLY_OK;
}

poly_status poly_weigh_taut_paths(const poly_around *around, const poly_options *options,
                                  long double *total)
{
    const poly_shape *shape = around->paths->mesh->shape;
    size_t count = 2 * (size_t)shape->count, spokes = 0;
    counter c = {around, shape, POLY_ZEROED(side, count), POLY_ZEROED(long double, shape->count)};
    wish *stack = POLY_NEW(wish, count + 1);
    if (c.sides)
        add_spokes(&c);
    for (size_t i = 0; c.sides && i < count; i++)
        spokes += (size_t)c.sides[i].count;
    spoke *room = c.sides && c.once && stack ? POLY_NEW(spoke, spokes) : NULL;
    for (size_t i = count; room && i-- > 0;)
        c.sides[i] = (side){.spokes = room + (spokes -= (size_t)c.sides[i].count)};
    if (room)
        add_spokes(&c);
    poly_options quiet = poly_without_progress(options);
    poly_status status =
        room ? poly_run_jobs(&quiet, (size_t)shape->count, sum_sites, &c) : POLY_NO_MEMORY;
    for (size_t i = 0; status == POLY_OK && i < count; i++) {
        *total += i % 2 ? 0 : c.once[i / 2];
        status = settle(&c, (int32_t)i, stack, total);
    }
    POLY_FREE(c.sides, c.once, stack, room);
    return status;
}
