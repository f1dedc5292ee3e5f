/* Places are given by t, along the wall, and by their height h in front of it. A height comes from
 * an exact cross product, so a crack shows however much thinner than the disc it is.
 *
 *          .--.
 *         /    \        A disc of diameter w touches the wall at t. It holds a place (u, h)
 *         \    * (u, h)   if |u - t| < sqrt(h (w - h)).
 *     a ---`--'------ b                                                                     */
#include "overlay/facing.h"

#include "exact/predicates.h"

/* Of the distances from a wall's start: far more than the roundings of a turned box. */
#define BOX_ROUNDING 0x1p-48

typedef struct place {
    double t, h;
} place;

typedef struct wall {
    poly_facing *facing;
    poly_point a, b, along; /* the last is a unit vector */
    double length;
    poly_stretch open; /* all of the wall that is beyond this is known to be blocked */
    bool failed;
} wall;

bool poly_facing_init(poly_facing *facing, const poly_shape *shape, double width)
{
    *facing = (poly_facing){.width = width};
    return poly_edge_tree_init(&facing->tree, shape->at, shape->next, shape->count);
}

void poly_facing_free(poly_facing *facing)
{
    poly_edge_tree_free(&facing->tree);
    free(facing->blocked.items);
}

static wall wall_of(poly_facing *facing, poly_point a, poly_point b)
{
    double length = poly_distance(a, b);
    poly_point along = {(b.x - a.x) / length, (b.y - a.y) / length};
    return (wall){facing, a, b, along, length, .open = {0, length}};
}

static double half_chord(double width, double h)
{
    return sqrt(poly_greater(h * (width - h), 0));
}

static double clamped(double x, double low, double high)
{
    return poly_lesser(poly_greater(x, low), high);
}

/* Whether anything in a box could block the open stretch. The box is turned into the wall's frame.
 */
static bool may_block(void *context, poly_box box)
{
    const wall *w = context;
    double width = w->facing->width, x = w->along.x, y = w->along.y;
    poly_point low = {box.low.x - w->a.x, box.low.y - w->a.y};
    poly_point high = {box.high.x - w->a.x, box.high.y - w->a.y};
    double rounding = BOX_ROUNDING * (fabs(low.x) + fabs(low.y) + fabs(high.x) + fabs(high.y));
    double lowest = poly_lesser(y * low.x, y * high.x) - poly_greater(x * low.y, x * high.y);
    double highest = poly_greater(y * low.x, y * high.x) - poly_lesser(x * low.y, x * high.y);
    if (highest < -rounding || lowest > width + rounding || w->open.from > w->open.to)
        return false;
    double first = poly_lesser(x * low.x, x * high.x) + poly_lesser(y * low.y, y * high.y);
    double last = poly_greater(x * low.x, x * high.x) + poly_greater(y * low.y, y * high.y);
    double widest = clamped(width / 2, lowest - rounding, highest + rounding);
    double reach = half_chord(width, widest) + rounding;
    return first - reach <= w->open.to && last + reach >= w->open.from;
}

static place place_of(const wall *w, poly_point p)
{
    return (place){(p.x - w->a.x) * w->along.x + (p.y - w->a.y) * w->along.y,
                   poly_cross(w->a, p, w->a, w->b) / w->length};
}

/* The place between two others that is nearest to a height. The first of them is the lower. */
static place at_height(place low, place high, double h)
{
    if (h <= low.h)
        return low;
    if (h >= high.h)
        return high;
    return (place){low.t + (high.t - low.t) * ((h - low.h) / (high.h - low.h)), h};
}

/* Cuts an edge to the heights from 0 to the width, and puts its lower end first. False if nothing
 * is left. */
static bool cut_to_strip(const wall *w, int32_t edge, place ends[2])
{
    const poly_edge_tree *tree = &w->facing->tree;
    place from = place_of(w, tree->at[edge]), to = place_of(w, tree->at[tree->next[edge]]);
    place low = from.h < to.h ? from : to, high = from.h < to.h ? to : from;
    if (high.h <= 0 || low.h >= w->facing->width)
        return false;
    ends[0] = at_height(low, high, 0);
    ends[1] = at_height(low, high, w->facing->width);
    if (low.h == high.h)
        ends[1] = high;
    return true;
}

/* A disc that rolls along the wall meets the edge where it is tangent to it, or else at an end. */
static void add_blocked(void *context, int32_t edge)
{
    wall *w = context;
    place ends[2];
    if (!cut_to_strip(w, edge, ends))
        return;
    double width = w->facing->width, run = ends[1].t - ends[0].t;
    double cosine = run / (hypot(run, ends[1].h - ends[0].h) + POLY_CROSS_FLOOR);
    place first = at_height(ends[0], ends[1], width / 2 * (1 - cosine));
    place last = at_height(ends[0], ends[1], width / 2 * (1 + cosine));
    poly_stretch own = {first.t - half_chord(width, first.h), last.t + half_chord(width, last.h)};
    for (int k = 0; k < 2; k++) {
        own.from = poly_lesser(own.from, ends[k].t - half_chord(width, ends[k].h));
        own.to = poly_greater(own.to, ends[k].t + half_chord(width, ends[k].h));
    }
    if (own.to < w->open.from || own.from > w->open.to)
        return;
    w->failed |= !POLY_PUSH(w->facing->blocked, own);
    if (own.from <= w->open.from)
        w->open.from = own.to;
    else if (own.to >= w->open.to)
        w->open.to = own.from;
}

static int by_start(const void *a, const void *b)
{
    double p = ((const poly_stretch *)a)->from, q = ((const poly_stretch *)b)->from;
    return (p > q) - (p < q);
}

bool poly_find_blocked(poly_facing *facing, poly_point a, poly_point b)
{
    wall w = wall_of(facing, a, b);
    facing->blocked.count = 0;
    poly_edges_where(&facing->tree, may_block, add_blocked, &w);
    poly_stretch *all = facing->blocked.items;
    if (facing->blocked.count < 2)
        return !w.failed;
    qsort(all, facing->blocked.count, sizeof *all, by_start);
    size_t last = 0;
    for (size_t i = 1; i < facing->blocked.count; i++) {
        if (all[i].from <= all[last].to)
            all[last].to = poly_greater(all[last].to, all[i].to);
        else
            all[++last] = all[i];
    }
    facing->blocked.count = last + 1;
    return !w.failed;
}

typedef struct survey {
    poly_facing *facing;
    double *slenderness;
} survey;

/* The length over which another edge faces a wall, divided by its mean distance there. */
static double slenderness_of(poly_facing *facing, int32_t own, int32_t other)
{
    const poly_edge_tree *tree = &facing->tree;
    wall w = wall_of(facing, tree->at[own], tree->at[tree->next[own]]);
    place ends[2];
    if (!cut_to_strip(&w, other, ends))
        return 0;
    double first = clamped(ends[0].t, 0, w.length), last = clamped(ends[1].t, 0, w.length);
    if (first == last)
        return 0;
    double middle = ((first + last) / 2 - ends[0].t) / (ends[1].t - ends[0].t);
    double height = ends[0].h + middle * (ends[1].h - ends[0].h);
    return height > 0 ? fabs(last - first) / height : 0;
}

/* Whether the ranges from a to b and from c to d are more than a width apart. */
static bool are_apart(double a, double b, double c, double d, double width)
{
    return poly_greater(poly_lesser(a, b) - poly_greater(c, d),
                        poly_lesser(c, d) - poly_greater(a, b)) > width;
}

static void survey_pair(void *context, int32_t first, int32_t second)
{
    const survey *s = context;
    const poly_edge_tree *tree = &s->facing->tree;
    poly_point a = tree->at[first], b = tree->at[tree->next[first]];
    poly_point c = tree->at[second], d = tree->at[tree->next[second]];
    bool opposed = (b.x - a.x) * (d.x - c.x) + (b.y - a.y) * (d.y - c.y) < 0;
    if (are_apart(a.x, b.x, c.x, d.x, s->facing->width) || !opposed ||
        are_apart(a.y, b.y, c.y, d.y, s->facing->width))
        return;
    s->slenderness[first] += slenderness_of(s->facing, first, second);
    s->slenderness[second] += slenderness_of(s->facing, second, first);
}

bool poly_facing_slenderness(poly_facing *facing, double *slenderness)
{
    return poly_edge_pairs_near(&facing->tree, facing->width, survey_pair,
                                &(survey){facing, slenderness});
}
