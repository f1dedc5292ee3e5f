/* A piece's corners are on the sides of its triangle. So two pieces do not overlap if one lies on
 * an arc of the boundary that is beside the other.
 *
 * A triangle may hold thousands of pieces, from a round column or from many sources. They are then
 * put in a k-d tree by their apexes. The beams from a stretch of a column lie side by side, so one
 * test can show that none of them overlaps a piece. Sources do overlap, but a bisector comes no
 * nearer than c - A, so the nodes are opened in the order of that bound. */
#include "map/crowd.h"

/* A source is no rival if its bisector cuts only this share of the radius into another's cell. Else
 * all the sources on a circle would be rivals at its centre. */
#define SHALLOWEST_CUT 0x1p-48

/* These were chosen by trial. */
enum {
    FEW_PIECES = 32,
    IN_A_LEAF = 6,
    FEW_LEAVES = 5,
    FEW_ENDS = 24,
    FIRST_RIVALS = 16,
    MORE_RIVALS = 4 /* times as many */
};

/* What the pieces of a node have in common. */
typedef struct poly_group {
    double low[3], high[3]; /* of their places on each side; low > high if there are none */
    double distance;        /* the least of their apexes' */
    bool has_inner;
} group;

void poly_crowd_free(poly_crowd *crowd)
{
    POLY_FREE(crowd->pieces.items, crowd->rivals.items, crowd->nodes.items, crowd->items.items,
              crowd->groups.items, crowd->waiting.items);
}

static void widen(group *g, int side, double low, double high)
{
    g->low[side] = poly_lesser(g->low[side], low);
    g->high[side] = poly_greater(g->high[side], high);
}

static void add_group(group *g, const group *child)
{
    for (int side = 0; side < 3; side++)
        widen(g, side, child->low[side], child->high[side]);
    g->distance = poly_lesser(g->distance, child->distance);
    g->has_inner |= child->has_inner;
}

static void add_piece(group *g, const poly_placed *p)
{
    for (int k = 0; k < 4; k++) {
        bool is_in = k == POLY_RIGHT_IN || k == POLY_LEFT_IN;
        widen(g, is_in ? p->entry : p->exit, p->ends[k], p->ends[k]);
    }
    g->distance = poly_lesser(g->distance, p->piece.apex->distance);
    g->has_inner |= p->inner;
}

/* The groups of the node's children are known. */
static group group_of(const poly_crowd *crowd, const poly_kd_node *node)
{
    group g = {{3, 3, 3}, {0, 0, 0}, INFINITY, false};
    if (node->children) {
        add_group(&g, &crowd->groups.items[node->children]);
        add_group(&g, &crowd->groups.items[node->children + 1]);
        return g;
    }
    for (int32_t i = node->items.first; i < node->items.end; i++)
        add_piece(&g, &crowd->pieces.items[crowd->items.items[i].id]);
    return g;
}

static bool grow_tree(poly_crowd *crowd)
{
    int32_t count = (int32_t)crowd->pieces.count;
    if (!POLY_RESERVE(crowd->items, count) ||
        !POLY_PUSH(crowd->nodes, (poly_kd_node){.items = {0, count}}))
        return false;
    for (int32_t i = 0; i < count; i++)
        crowd->items.items[i] = (poly_kd_item){crowd->pieces.items[i].piece.apex->at, i};
    if (!poly_kd_grow(&crowd->nodes, crowd->items.items, IN_A_LEAF) ||
        !POLY_RESERVE(crowd->groups, crowd->nodes.count))
        return false;
    for (size_t i = crowd->nodes.count; i-- > 0;)
        crowd->groups.items[i] = group_of(crowd, &crowd->nodes.items[i]);
    return true;
}

/* Whether a place is on the arc of the triangle's boundary that has this start and length. */
static inline bool is_on_arc(double place, double start, double length)
{
    double along = place - start + POLY_BLUR;
    along += along < 0 ? 3 : 0;
    along -= along >= 3 ? 3 : 0;
    return along <= length + 2 * POLY_BLUR;
}

static inline bool piece_is_on(const poly_placed *p, double start, double length)
{
    bool all = true;
    for (int k = 0; k < 4; k++)
        all &= is_on_arc(p->ends[k], start, length);
    return all;
}

static inline bool group_is_on(const group *g, double start, double length)
{
    for (int side = 0; side < 3; side++)
        if (g->low[side] <= g->high[side] &&
            !(is_on_arc(g->low[side], start, length) && is_on_arc(g->high[side], start, length)))
            return false;
    return true;
}

/* Adds the beam of another piece, if the two pieces overlap and the beam is not a rival already. */
static inline void add_if_rival(poly_crowd *crowd, const poly_placed *own, const poly_placed *other)
{
    bool inner = own->inner || other->inner;
    if (poly_same(other->piece.apex->at, own->piece.apex->at))
        return;
    if (!inner && (piece_is_on(other, own->ends[POLY_RIGHT_IN], own->beside[0]) ||
                   piece_is_on(other, own->ends[POLY_LEFT_OUT], own->beside[1])))
        return;
    poly_placed *right = &crowd->pieces.items[other->outermost[0]];
    const poly_placed *left = &crowd->pieces.items[other->outermost[1]];
    if (right->last_met == own->window)
        return;
    right->last_met = own->window;

    /* An inner source sees the whole triangle. */
    poly_rival rival = {other->piece.apex, {NULL, NULL}, {NULL, NULL}, 0};
    if (!inner) {
        rival.parts[0] = &right->piece;
        rival.parts[1] = &left->piece;
    }
    if (!other->inner) {
        if (own->inner || !piece_is_on(own, right->ends[POLY_RIGHT_OUT], 3 - right->beside[0]))
            rival.sides[0] = &right->piece.sides[0];
        if (own->inner || !piece_is_on(own, left->ends[POLY_LEFT_IN], 3 - left->beside[1]))
            rival.sides[1] = &left->piece.sides[1];
    }
    POLY_ASSERT(crowd->rivals.count < crowd->rivals.capacity);
    crowd->rivals.items[crowd->rivals.count++] = rival;
}

static inline double distance_to_box(poly_point p, poly_box box)
{
    return poly_distance(p, poly_nearest_in(box, p));
}

/* No beam of a node gives a place less than this distance. */
static inline double least_distance(const poly_crowd *crowd, int32_t node, poly_point p)
{
    return crowd->groups.items[node].distance + distance_to_box(p, crowd->nodes.items[node].box);
}

/* The far end of what is left of a piece's cell. Along a ray, a beam never wins again once it is
 * beaten. So a rival that loses all over that end loses everywhere. */
typedef struct tip {
    poly_point middle;
    double distance;        /* a rival that gives the middle more than this loses */
    const poly_point *hull; /* from the apex, the corners of a polygon that holds that end */
    size_t hull_count;      /* 0 if no such polygon is known */
} tip;

static tip tip_of(const poly_placed *own, double radius)
{
    const poly_apex *apex = own->piece.apex;
    poly_way exit = own->piece.exit;
    double right = own->ends[POLY_RIGHT_OUT] - own->exit;
    double left = own->ends[POLY_LEFT_OUT] - own->exit;
    poly_point middle = poly_between(exit.from, exit.to, (right + left) / 2);
    double reach = poly_distance(apex->at, middle);
    if (radius < reach) {
        middle = poly_between(apex->at, middle, radius / reach);
        reach = radius;
    }
    double length = poly_distance(exit.from, exit.to);
    double size = apex->distance + reach + length + fabs(middle.x) + fabs(middle.y);
    return (tip){middle,
                 apex->distance + reach + fabs(left - right) * length + POLY_SURE_MARGIN * size,
                 NULL, 0};
}

/* Whether all the apexes in a box lose all over the hull, given the least of their distances. If a
 * rival's distance is taken as no greater than the piece's own, then it loses in a convex region.
 * So the hull's corners tell. */
static bool box_loses(const poly_apex *apex, tip end, poly_box box, double distance)
{
    poly_point low = {box.low.x - apex->at.x, box.low.y - apex->at.y};
    poly_point high = {box.high.x - apex->at.x, box.high.y - apex->at.y};
    double lead = poly_greater(apex->distance - distance, 0);
    for (size_t i = 0; i < end.hull_count; i++) {
        poly_point p = end.hull[i];
        double own = poly_distance((poly_point){0, 0}, p);
        double margin = POLY_SURE_MARGIN * (apex->distance + own);
        if (distance_to_box(p, (poly_box){low, high}) < own + lead + margin)
            return false;
    }
    return end.hull_count > 0;
}

/* The same for one apex. Two sources have a line for their bisector. */
static bool apex_loses(const poly_apex *apex, tip end, const poly_apex *other)
{
    if (apex->distance > 0 || other->distance > 0)
        return box_loses(apex, end, (poly_box){other->at, other->at}, other->distance);
    poly_point origin = {0, 0}, to = {other->at.x - apex->at.x, other->at.y - apex->at.y};
    double length = poly_distance(origin, to);
    for (size_t i = 0; i < end.hull_count; i++) {
        poly_point p = end.hull[i];
        double beyond = (p.x * to.x + p.y * to.y) / length - length / 2;
        if (!(beyond <= SHALLOWEST_CUT * poly_distance(origin, p)))
            return false;
    }
    return end.hull_count > 0;
}

static void add_rivals_of_leaf(poly_crowd *crowd, const poly_placed *own, tip end, int32_t leaf)
{
    poly_span items = crowd->nodes.items[leaf].items;
    for (int32_t i = items.first; i < items.end; i++) {
        const poly_placed *other = &crowd->pieces.items[crowd->items.items[i].id];
        const poly_apex *apex = other->piece.apex;
        if (apex->distance + poly_distance(apex->at, end.middle) > end.distance)
            continue;
        if (!end.hull_count || !apex_loses(own->piece.apex, end, apex))
            add_if_rival(crowd, own, other);
    }
}

/* Puts a node on the heap, unless all its pieces lie beside this one. */
static bool put_off(poly_crowd *crowd, const poly_placed *own, int32_t node)
{
    const group *g = &crowd->groups.items[node];
    const poly_apex *apex = own->piece.apex;
    bool is_beside = !own->inner && !g->has_inner &&
                     (group_is_on(g, own->ends[POLY_RIGHT_IN], own->beside[0]) ||
                      group_is_on(g, own->ends[POLY_LEFT_OUT], own->beside[1]));
    if (is_beside)
        return true;
    double nearest = (least_distance(crowd, node, apex->at) - apex->distance) / 2;
    return poly_heap_push(&crowd->waiting, nearest, node);
}

/* Adds rivals, the nearest first, until there are as many as are wanted or none comes within a
 * radius.
 */
static bool open_nodes(poly_crowd *crowd, const poly_placed *own, tip end, double radius,
                       size_t wanted)
{
    while (crowd->rivals.count < wanted && crowd->waiting.count > 0 &&
           crowd->waiting.items[0].key <= radius) {
        int32_t node = poly_heap_pop(&crowd->waiting).item;
        int32_t children = crowd->nodes.items[node].children;
        if (least_distance(crowd, node, end.middle) > end.distance)
            continue;
        if (end.hull_count && box_loses(own->piece.apex, end, crowd->nodes.items[node].box,
                                        crowd->groups.items[node].distance))
            continue;
        if (!children)
            add_rivals_of_leaf(crowd, own, end, node);
        else if (!put_off(crowd, own, children) || !put_off(crowd, own, children + 1))
            return false;
    }
    return true;
}

/* The leaves whose pieces may overlap those of one leaf, which crosses two sides of the triangle.
 */
typedef struct neighbours {
    double starts[2], lengths[2]; /* of the arcs beside that leaf */
    int32_t leaves[FEW_LEAVES];
    int count;
} neighbours;

/* False if there are more than a few. */
static bool add_neighbours(const poly_crowd *crowd, int32_t index, neighbours *near)
{
    const group *g = &crowd->groups.items[index];
    if (!g->has_inner && (group_is_on(g, near->starts[0], near->lengths[0]) ||
                          group_is_on(g, near->starts[1], near->lengths[1])))
        return true;
    int32_t children = crowd->nodes.items[index].children;
    if (children)
        return add_neighbours(crowd, children, near) && add_neighbours(crowd, children + 1, near);
    if (near->count == FEW_LEAVES)
        return false;
    near->leaves[near->count++] = index;
    return true;
}

static bool find_neighbours(const poly_crowd *crowd, int32_t leaf, neighbours *near)
{
    const group *g = &crowd->groups.items[leaf];
    int sides[3], count = 0;
    for (int side = 0; side < 3; side++)
        if (g->low[side] <= g->high[side])
            sides[count++] = side;
    if (count != 2 || g->has_inner)
        return false;
    *near = (neighbours){.starts = {g->high[sides[0]], g->high[sides[1]]}};
    near->lengths[0] = g->low[sides[1]] - near->starts[0];
    near->lengths[1] = g->low[sides[0]] + 3 - near->starts[1];
    return add_neighbours(crowd, 0, near);
}

static bool contest_leaf(poly_crowd *crowd, int32_t leaf, poly_contested_fn *contest, void *context)
{
    neighbours near;
    bool has_few = find_neighbours(crowd, leaf, &near);
    poly_span items = crowd->nodes.items[leaf].items;
    for (int32_t i = items.first; i < items.end; i++) {
        const poly_placed *own = &crowd->pieces.items[crowd->items.items[i].id];
        crowd->rivals.count = crowd->waiting.count = 0;
        tip end = tip_of(own, INFINITY);
        if (has_few) {
            for (int k = 0; k < near.count; k++)
                add_rivals_of_leaf(crowd, own, end, near.leaves[k]);
        } else if (!put_off(crowd, own, 0) ||
                   !open_nodes(crowd, own, end, INFINITY, FIRST_RIVALS)) {
            return false;
        }
        if (crowd->rivals.count && !contest(context, own))
            return false;
    }
    return true;
}

bool poly_contested_each(poly_crowd *crowd, poly_contested_fn *contest, void *context)
{
    const poly_placed *pieces = crowd->pieces.items;
    size_t count = crowd->pieces.count;
    crowd->nodes.count = crowd->waiting.count = 0;
    crowd->checked_distance = INFINITY;
    if (!POLY_RESERVE(crowd->rivals, count))
        return false;
    if (count > FEW_PIECES) {
        bool ok = grow_tree(crowd);
        for (size_t i = 0; ok && i < crowd->nodes.count; i++)
            if (!crowd->nodes.items[i].children)
                ok = contest_leaf(crowd, (int32_t)i, contest, context);
        return ok;
    }
    for (size_t i = 0; i < count; i++) {
        crowd->rivals.count = 0;
        for (size_t k = 0; k < count; k++)
            add_if_rival(crowd, &pieces[i], &pieces[k]);
        if (crowd->rivals.count && !contest(context, &pieces[i]))
            return false;
    }
    return true;
}

bool poly_more_rivals(poly_crowd *crowd, const poly_placed *own, const poly_contest *contest)
{
    if (!crowd->waiting.count || contest->radius < 0)
        return true;
    tip end = tip_of(own, contest->radius);
    if (contest->ends_are_hull && contest->ends.count <= FEW_ENDS) {
        end.hull = contest->ends.items;
        end.hull_count = contest->ends.count;
    }
    return open_nodes(crowd, own, end, contest->radius, MORE_RIVALS * crowd->rivals.count);
}

/* The least distance that the beams of a node give a place, if that is under `best`. */
static double distance_within(const poly_crowd *crowd, const poly_map *map, int32_t index,
                              poly_point p, double best)
{
    const poly_kd_node *node = &crowd->nodes.items[index];
    if (least_distance(crowd, index, p) >= best)
        return best;
    if (node->children) {
        int32_t first = node->children;
        bool swapped = least_distance(crowd, first + 1, p) < least_distance(crowd, first, p);
        best = distance_within(crowd, map, first + swapped, p, best);
        return distance_within(crowd, map, first + !swapped, p, best);
    }
    for (int32_t i = node->items.first; i < node->items.end; i++) {
        const poly_placed *own = &crowd->pieces.items[crowd->items.items[i].id];
        const poly_apex *apex = own->piece.apex;
        if (poly_window_covers(map, &map->windows.items[own->window], p))
            best = poly_lesser(best, apex->distance + poly_distance(apex->at, p));
    }
    return best;
}

double poly_crowd_distance(poly_crowd *crowd, const poly_map *map, poly_located place)
{
    if (!crowd || !crowd->nodes.count)
        return poly_map_look_up(map, place).distance;
    crowd->checked = place.at;
    crowd->checked_distance = distance_within(crowd, map, 0, place.at, INFINITY);
    return crowd->checked_distance;
}
