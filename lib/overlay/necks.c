/* A neck starts at a reflex corner, and meets the walls at both of its ends at 90 degrees or more.
 * The disc that has it as a diameter is empty. */
#include "overlay/necks.h"

#include "exact/predicates.h"
#include "overlay/cracks.h"
#include "points/edge_tree.h"

/* The cosine by which an angle may fall short of 90 degrees, as between the jambs of a door whose
 * corners are rounded. */
#define SQUARE_SLACK 1e-3

enum { REMEMBERED = 8 }; /* obstacles, which spare most searches of the tree */

typedef struct search {
    const poly_floor *floor;
    const poly_point *at;
    poly_edge_tree tree;
    int32_t *walk;  /* by corner */
    double *length; /* of its walk, up to each corner */
    double *area;   /* twice that which a ray from the walk's start sweeps, up to each corner */
    double width, noise;
    bool has_frame;
    poly_neck_list *necks;
    bool failed;

    int32_t corner;                   /* in hand */
    poly_point obstacles[REMEMBERED]; /* places on walls that were in the way of its other necks */
    size_t obstacle_count;
} search;

/* Whether the way from a corner to q leans towards neither of its edges. */
static bool is_square(const search *s, int32_t corner, poly_point q)
{
    poly_point p = s->at[corner], before = s->at[s->floor->previous[corner]],
               after = s->at[s->floor->next[corner]];
    double slack = SQUARE_SLACK * poly_hypot(p, q) + 2 * s->noise;
    bool is_in_front =
        poly_orient(before, p, q) > 0 || poly_orient(p, after, q) > 0 || poly_same(before, after);
    return is_in_front && poly_dot(p, before, p, q) <= slack * poly_hypot(p, before) &&
           poly_dot(p, after, p, q) <= slack * poly_hypot(p, after);
}

/* Whether a box is near enough, and not wholly on the side of one of the corner's edges. */
static bool may_hold_neck(void *context, poly_box box)
{
    const search *s = context;
    poly_point p = s->at[s->corner];
    double distance = poly_hypot(p, poly_nearest_in(box, p));
    if (distance > s->width)
        return false;
    double slack = SQUARE_SLACK * (distance + poly_hypot(box.low, box.high)) + 2 * s->noise;
    const int32_t neighbours[] = {s->floor->previous[s->corner], s->floor->next[s->corner]};
    for (int k = 0; k < 2; k++) {
        poly_point n = s->at[neighbours[k]];
        poly_point least = {n.x > p.x ? box.low.x : box.high.x, n.y > p.y ? box.low.y : box.high.y};
        if (poly_dot(p, n, p, least) > slack * poly_hypot(p, n))
            return false;
    }
    return true;
}

/* Whether the disc on the diameter from p to q holds no wall. */
static bool is_clear(search *s, poly_point p, poly_point q)
{
    poly_point middle = {p.x / 2 + q.x / 2, p.y / 2 + q.y / 2};
    double radius = poly_hypot(p, q) / 2 * (1 - SQUARE_SLACK) - s->noise;
    for (size_t k = 0; k < s->obstacle_count && k < REMEMBERED; k++)
        if (poly_hypot(middle, s->obstacles[k]) < radius)
            return false;
    poly_nearest nearest = poly_nearest_edge(&s->tree, middle, radius, NULL);
    if (nearest.edge >= 0)
        s->obstacles[s->obstacle_count++ % REMEMBERED] = nearest.foot;
    return nearest.edge < 0;
}

/* The lesser of the two stretches into which a neck cuts one walk, and the area that it cuts off
 * with that stretch. */
typedef struct pocket {
    double length, area;
} pocket;

static pocket pocket_of(const search *s, int32_t edge, poly_point foot)
{
    const poly_ring_list *walks = &s->floor->walks;
    size_t ring = (size_t)s->walk[edge];
    int32_t last = (int32_t)walks->rings.items[ring].end - 1;
    poly_point start = s->at[s->floor->next[last]], p = s->at[s->corner];
    double whole_length = s->length[last] + poly_hypot(s->at[last], start);
    double length = s->length[edge] + poly_hypot(s->at[edge], foot) - s->length[s->corner];
    double twice = s->area[edge] + poly_cross(start, s->at[edge], start, foot) +
                   poly_cross(start, foot, start, p) - s->area[s->corner];
    if (length < 0) {
        length = -length;
        twice = -twice;
    }
    if (2 * length <= whole_length)
        return (pocket){length, fabs(twice) / 2};
    return (pocket){whole_length - length, fabs(s->area[last] - twice) / 2};
}

/* Adds the neck from the corner in hand to an edge's inside or its start, if there is one. */
static void try_edge(void *context, int32_t edge)
{
    search *s = context;
    if (s->has_frame && s->walk[edge] == 0)
        return;
    poly_point p = s->at[s->corner], a = s->at[edge], b = s->at[s->floor->next[edge]];
    double length = poly_hypot(a, b);
    double along = poly_dot(a, b, a, p) / length;
    double near_end = fmax(s->noise, SQUARE_SLACK / 4 * fabs(poly_cross(a, b, a, p)) / length);
    if (along >= length - near_end)
        return; /* the next edge has that corner */
    bool ends_inside = along > near_end;
    poly_neck neck = {p, a, a, 0, true, s->corner, edge};
    if (ends_inside) {
        neck.to = poly_between(a, b, along / length);
        neck.beyond = poly_just_across(a, b, neck.to, 1, s->noise);
    }
    neck.width = poly_hypot(p, neck.to);
    if (neck.width == 0 || neck.width > s->width || !is_square(s, s->corner, neck.to))
        return;
    bool meets_front = ends_inside ? poly_orient(a, b, p) > 0 : is_square(s, edge, p);
    if (!meets_front)
        return;
    if (s->walk[edge] == s->walk[s->corner]) {
        pocket behind = pocket_of(s, edge, neck.to);
        if (POLY_WALL_PRICE * behind.length < neck.width)
            return;
        neck.is_passage = behind.area > neck.width * behind.length;
    }
    if (is_clear(s, p, neck.to))
        s->failed |= !POLY_PUSH(*s->necks, neck);
}

static void measure_walks(search *s)
{
    const poly_ring_list *walks = &s->floor->walks;
    int32_t first = 0;
    for (size_t r = 0; r < walks->rings.count; r++) {
        int32_t end = (int32_t)walks->rings.items[r].end;
        for (int32_t c = first; c < end; c++) {
            s->walk[c] = (int32_t)r;
            if (c == first)
                continue;
            s->length[c] = s->length[c - 1] + poly_hypot(s->at[c - 1], s->at[c]);
            s->area[c] =
                s->area[c - 1] + poly_cross(s->at[first], s->at[c - 1], s->at[first], s->at[c]);
        }
        first = end;
    }
}

static int by_width(const void *first, const void *second)
{
    const poly_neck *a = first, *b = second;
    if (a->width != b->width)
        return (a->width > b->width) - (a->width < b->width);
    int order = poly_compare_points(a->from, b->from);
    return order ? order : poly_compare_points(a->to, b->to);
}

bool poly_find_necks(const poly_floor *floor, double width, bool has_frame, poly_neck_list *necks)
{
    int32_t count = (int32_t)floor->walks.corners.count;
    search s = {.floor = floor,
                .at = floor->walks.corners.items,
                .walk = POLY_ZEROED(int32_t, count),
                .length = POLY_ZEROED(double, count),
                .area = POLY_ZEROED(double, count),
                .width = width,
                .noise = POLY_DRAWING_NOISE * poly_box_magnitude(poly_ring_list_box(&floor->walks)),
                .has_frame = has_frame,
                .necks = necks};
    s.failed =
        !s.walk || !s.length || !s.area || !poly_edge_tree_init(&s.tree, s.at, floor->next, count);
    if (!s.failed)
        measure_walks(&s);
    for (s.corner = 0; !s.failed && s.corner < count; s.corner++) {
        poly_point before = s.at[floor->previous[s.corner]], after = s.at[floor->next[s.corner]];
        s.obstacle_count = 0;
        if (poly_orient(before, s.at[s.corner], after) < 0 || poly_same(before, after))
            poly_edges_where(&s.tree, may_hold_neck, try_edge, &s);
    }
    if (necks->count)
        qsort(necks->items, necks->count, sizeof *necks->items, by_width);
    poly_edge_tree_free(&s.tree);
    POLY_FREE(s.walk, s.length, s.area);
    return !s.failed;
}
