/* Whether a point is in a shape is decided in the shape's own coordinates, in which its edges are
 * straight. On the map each edge is a chord of its true course, and may cut off a point that was
 * inside. Such a point is moved to the chord. Snapping is done on the map, where distances are
 * true. */
#include "project/carry.h"

#include "geography/earth.h"
#include "geography/ground.h"

#include <float.h>

#define METRES_IN_A_DEGREE 110000 /* of latitude: a little too few */
#define BOX_MARGIN 0.25           /* of a box's size: an edge bulges by less on another map */
#define BOX_STEP 0.5              /* degrees between the places that the box is put round */

/* These two are chosen with room to spare, and not derived. */
#define SNAP_SAFETY 4    /* how many times longer a distance may be in another system */
#define HIGHEST_BOXED 80 /* degrees of latitude, beyond which a box is not trusted */

#define LONGEST_REACH 1e100 /* keeps a reach far from overflow */

static struct moves {
    size_t count;
    double farthest;
} nudges;

/* A distance in a system that is safely more than that of --snap on the map. */
static double reach_in(const crs *system, const journey *j, double latitude)
{
    double unit = j->passage->to->projection ? j->passage->to->metres : METRES_IN_A_DEGREE;
    double metres = SNAP_SAFETY * command_line.request.snap * unit;
    if (system->projection)
        return fmin(metres / system->metres, LONGEST_REACH);
    double of_latitude = metres / METRES_IN_A_DEGREE;
    double of_longitude = of_latitude / cos(fmin(latitude + of_latitude, 90) * DEGREE);
    return fmin(of_longitude, 360) / system->degrees;
}

static double highest_latitude(const poly_ring *rings, size_t count)
{
    double latitude = 0;
    for (size_t r = 0; r < count; r++)
        for (size_t i = 0; i < rings[r].count; i++)
            latitude = fmax(latitude, fabs(rings[r].points[i].y));
    return latitude;
}

/* Sets `system` to that of the point file, or to null if its points are in the shape's. Longitudes
 * and latitudes that name no datum are taken to be on the shape's. */
static poly_status find_system(task *t, const journey *j, const crs **system)
{
    const crs *source = j->passage->from;
    poly_crs own = j->file ? j->file->crs : (poly_crs){NULL, NULL, false};
    *system = NULL;
    if (!own.name || (own.assumed && is_in_degrees(source)) || strcmp(own.name, source->name) == 0)
        return POLY_OK;
    const crs *declared = crs_kept(own.name);
    if (!declared)
        return task_fail(t, POLY_BAD_INPUT,
                         "PROJ knows no coordinate system \"%.60s\", which the point file declares",
                         own.name);
    if (!is_in_degrees(declared) || !is_in_degrees(source) ||
        needs_shift(declared->datum, source->datum))
        *system = declared;
    return POLY_OK;
}

/* The file's points that may be in the shape, whose ground `way` takes to their own system. */
static poly_status choose_in_box(task *t, const journey *j, const ground *g, const passage *way,
                                 point_list *near)
{
    const crs *system = way->to;
    poly_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    double latitude = highest_latitude(g->rings.rings.items, g->rings.rings.count);
    /* Otherwise a pole, or the edge of the map, may be inside. */
    bool bounded = latitude < HIGHEST_BOXED && (system->projection || is_in_degrees(system));
    for (size_t r = 0; r < g->poles.count; r++)
        bounded &= !g->poles.items[r];
    for (size_t i = 0; i < g->rings.corners.count; i++) {
        poly_point p = place_of(way, g->rings.corners.items[i]);
        bounded &= isfinite(p.x + p.y);
        low = (poly_point){fmin(low.x, p.x), fmin(low.y, p.y)};
        high = (poly_point){fmax(high.x, p.x), fmax(high.y, p.y)};
    }
    if (!bounded) {
        for (size_t i = 0; i < j->file->point_count; i++)
            PUSH(*near, j->file->points[i]);
        return POLY_OK;
    }
    double margin = BOX_MARGIN * (high.x - low.x + high.y - low.y) + reach_in(system, j, latitude);
    poly_point box[] = {{low.x - margin, low.y - margin},
                        {high.x + margin, low.y - margin},
                        {high.x + margin, high.y + margin},
                        {low.x - margin, high.y + margin}};
    return choose_points(&(poly_ring){box, 4, false}, 1, system->projection ? FLAT : LONGITUDES,
                         j->file, 0, near, &t->error);
}

/* Makes an item of those points, in the shape's system. */
static poly_status convert(task *t, const journey *j, const crs *system, poly_item **set)
{
    const crs *source = j->passage->from;
    ground g;
    point_list near = {0};
    size_t kept = 0;
    poly_status status = ground_of(t, t->item->rings, t->item->ring_count, source, BOX_STEP, &g);
    if (status == POLY_OK) {
        poly_point centre = centre_of(&g);
        passage there = passage_between(source, system, centre);
        passage back = passage_between(system, source, centre);
        there.offset = g.offset;
        status = choose_in_box(t, j, &g, &there, &near);
        for (size_t i = 0; i < near.count; i++) {
            poly_weighted_point p = near.items[i];
            p.at = convert_point(&back, p.at);
            p.moved = 0;
            if (isfinite(p.at.x + p.at.y))
                near.items[kept++] = p;
        }
    }
    if (status == POLY_OK)
        status = poly_item_new("-", NULL, NULL, set, &t->error);
    if (status == POLY_OK)
        status = poly_item_set_points(*set, near.items, kept, 0, &t->error);
    ground_free(&g);
    free(near.items);
    return status;
}

/* The points in the shape or near it, on the map. */
static poly_status map_chosen(task *t, const journey *j, const poly_item *set, point_list *chosen)
{
    const poly_item *item = t->item;
    const crs *source = j->passage->from;
    double reach = reach_in(source, j, highest_latitude(item->rings, item->ring_count));
    if (choose_points(item->rings, item->ring_count, is_in_degrees(source) ? GLOBE : FLAT, set,
                      reach, chosen, &t->error) != POLY_OK)
        return t->error.status;
    size_t kept = 0;
    for (size_t i = 0; i < chosen->count; i++) {
        poly_weighted_point p = chosen->items[i];
        if (source != j->passage->to)
            p.at = convert_point(j->passage, p.at);
        if (isfinite(p.at.x + p.at.y))
            chosen->items[kept++] = p;
        else if (p.moved == 0)
            return task_fail(t, POLY_BAD_INPUT, "the point (%s %s) is off the map",
                             poly_number(chosen->items[i].at.x).text,
                             poly_number(chosen->items[i].at.y).text);
    }
    chosen->count = kept;
    return POLY_OK;
}

/* Places points in the shape on the map, and adds them to `points`. Those that `were_inside` are
 * moved in from any distance, and the others only as far as --snap allows. */
static poly_status place_on_map(task *t, poly_item *on_map, const point_list *given,
                                bool were_inside, point_list *points)
{
    poly_request request = {.clip = !were_inside,
                            .snap = were_inside ? FLT_MAX : command_line.request.snap};
    poly_status status = poly_item_set_points(on_map, given->items, given->count, 0, &t->error);
    if (status == POLY_OK)
        status = poly_item_place_points(on_map, &request, &t->error);
    if (status != POLY_OK)
        return status;
    const poly_weighted_point *original = given->items;
    for (size_t i = 0; i < on_map->point_count; i++) {
        poly_weighted_point p = on_map->points[i];
        while (original->index != p.index)
            original++;
        p.name = original->name;
        if (were_inside) {
            if (p.moved > 0)
                nudges.count++;
            nudges.farthest = fmax(nudges.farthest, p.moved);
            p.moved = 0;
        }
        PUSH(*points, p);
    }
    return POLY_OK;
}

/* Does so for the chosen points that were inside, or else for those that were not. */
static poly_status settle(task *t, poly_item *on_map, const point_list *chosen, bool inside,
                          point_list *points)
{
    point_list own = {0};
    for (size_t i = 0; i < chosen->count; i++) {
        if ((chosen->items[i].moved == 0) == inside) {
            PUSH(own, chosen->items[i]);
            own.items[own.count - 1].moved = 0;
        }
    }
    poly_status status = own.count ? place_on_map(t, on_map, &own, inside, points) : POLY_OK;
    free(own.items);
    return status;
}

/* The names are taken from the set itself, since any copy of it is freed first. */
static poly_status check_and_name(task *t, const journey *j, const poly_item *set,
                                  point_list *points)
{
    const poly_request *request = &command_line.request;
    if (!request->clip && points->count < set->point_count) {
        size_t i = 0;
        while (i < points->count && points->items[i].index == set->points[i].index)
            i++;
        return poly_point_outside(j->input ? j->input : poly_input_name(set->path), &set->points[i],
                                  request->snap > 0, &t->error);
    }
    for (size_t i = 0, k = 0; i < points->count; i++) {
        while (set->points[k].index != points->items[i].index)
            k++;
        points->items[i].name = set->points[k].name;
    }
    return POLY_OK;
}

static poly_status carry_set(task *t, const journey *j, poly_item *on_map, point_list *points)
{
    const poly_item *set = j->file ? j->file : t->item;
    const crs *system;
    if (find_system(t, j, &system) != POLY_OK)
        return t->error.status;
    poly_item *converted = NULL;
    point_list chosen = {0};
    bool ok = (!system || convert(t, j, system, &converted) == POLY_OK) &&
              map_chosen(t, j, converted ? converted : set, &chosen) == POLY_OK &&
              settle(t, on_map, &chosen, true, points) == POLY_OK &&
              settle(t, on_map, &chosen, false, points) == POLY_OK;
    sort_points(points);
    poly_item_free(converted);
    free(chosen.items);
    return ok ? check_and_name(t, j, set, points) : t->error.status;
}

static poly_status lay_grid(task *t, poly_item *on_map, point_list *points)
{
    poly_error cause;
    if (poly_item_place_points(on_map, &(poly_request){.grid = command_line.request.grid},
                               &cause) != POLY_OK)
        return task_fail(t, cause.status, "%s%s", cause.message,
                         cause.status == POLY_OVER_LIMIT ? "; STEP is in the unit of the map" : "");
    for (size_t i = 0; i < on_map->point_count; i++)
        PUSH(*points, on_map->points[i]);
    return POLY_OK;
}

/* A shape's own points are nearly always inside it on the map too. Returns whether they are, and
 * then nothing is left to do. */
static bool carry_quickly(const task *t, const journey *j, point_list *points)
{
    const poly_request *request = &command_line.request;
    if (j->file || request->grid > 0 || request->clip || request->snap > 0 ||
        j->passage->from == j->passage->to)
        return false;
    bool on_map = true;
    for (size_t i = 0; i < t->item->point_count; i++) {
        poly_weighted_point p = t->item->points[i];
        p.at = convert_point(j->passage, p.at);
        p.moved = 0;
        on_map &= isfinite(p.at.x + p.at.y) != 0;
        PUSH(*points, p);
    }
    if (on_map && points->count && holds_all(j->rings, j->ring_count, points))
        return true;
    points->count = 0;
    return false;
}

poly_status carry_points(task *t, const journey *j, point_list *points)
{
    if (carry_quickly(t, j, points))
        return POLY_OK;
    poly_item *on_map = NULL;
    struct moves before = nudges;
    poly_status status = scratch_item(j->rings, j->ring_count, &on_map, &t->error);
    if (status == POLY_INVALID) { /* No repair will help, and the place is on the map. */
        status = POLY_BAD_INPUT;
        t->error.status = status;
    }
    bool is_grid = !j->file && command_line.request.grid > 0;
    if (status == POLY_OK)
        status = is_grid ? lay_grid(t, on_map, points) : carry_set(t, j, on_map, points);
    if (status != POLY_OK)
        nudges = before;
    poly_item_free(on_map);
    return status;
}

void carry_finish(void)
{
    if (nudges.count)
        say(NULL, 0, NULL,
            "kept %zu points inside by moving them, by at most %.3g on the map, since edges are "
            "straight there",
            nudges.count, nudges.farthest);
}
