/* A shape is mapped with ever shorter edges until its area is right, and once more if it has not
 * kept its topology. */
#include "project/mapping.h"

#include "project/remarks.h"

#define FIRST_STEP 0.5      /* degrees between the corners that a long edge is given */
#define AREA_TOLERANCE 2e-3 /* relative */

enum { REFINEMENTS = 5 }; /* each quarters the step */

static poly_point place(void *context, poly_point degrees)
{
    const mapping *a = context;
    return follow(a->way, PJ_FWD, (poly_point){degrees.x + a->ground.shift, degrees.y});
}

static poly_point along(void *context, poly_point start, poly_point end, double share)
{
    const mapping *a = context;
    poly_point p = follow(a->to_source, PJ_FWD, (poly_point){start.x + a->ground.shift, start.y}),
               q = follow(a->to_source, PJ_FWD, (poly_point){end.x + a->ground.shift, end.y}),
               degrees = follow(a->to_source, PJ_INV,
                                (poly_point){p.x + share * (q.x - p.x), p.y + share * (q.y - p.y)});
    return (poly_point){degrees.x - a->ground.shift, degrees.y};
}

void mapping_free(mapping *a)
{
    outline_free(&a->ground.rings);
    outline_free(&a->image.rings);
    proj_destroy(a->way);
    a->way = NULL;
}

static poly_status try_step(task *t, const crs *source, double step, mapping *a)
{
    mapping_free(a);
    if (ground_of(t, source, step, &a->ground) != POLY_OK)
        return t->error.status;
    const outline *o = &a->ground.rings;
    poly_point centre = centre_of(o->rings.items, o->rings.count);
    centre.x = remainder(centre.x + a->ground.shift, 360);
    a->centred = centred_on(centre);
    a->way = a->target ? crs_way_at(a->target, PJ_FWD, centre) : centred_way(&a->centred);
    if (!a->way)
        return task_fail(t, POLY_BAD_INPUT, "the point (%s %s) is off the map",
                         poly_number(centre.x).text, poly_number(centre.y).text);
    a->step = step;
    return globe_project(o->rings.items, o->rings.count, &a->map, step, &a->image, &t->error);
}

/* The second term is for rings whose areas cancel, and the third for rounding. */
static bool has_area(const image *mapped, double area)
{
    return fabs(fabs(mapped->area) - fabs(area)) <=
           AREA_TOLERANCE * fabs(area) + (1e-7 * mapped->extent + 1e-7) * mapped->extent;
}

static double area_of(const outline *o)
{
    double area = 0;
    for (const poly_ring *ring = o->rings.items; ring < o->rings.items + o->rings.count; ring++)
        area += fabs(true_area(*ring)) * (ring->hole ? -1 : 1);
    return area;
}

static poly_status map_centred(task *t, const crs *source, mapping *a)
{
    for (int i = 0; i <= REFINEMENTS; i++) {
        double step = ldexp(FIRST_STEP, -2 * i);
        poly_status status = try_step(t, source, step, a);
        double area = a->way ? area_of(&a->ground.rings) : 0;
        if (status != POLY_OK && (!a->way || status != POLY_BAD_INPUT))
            return status;
        if (status != POLY_OK || a->image.inside_out || a->image.torn)
            break;
        if (has_area(&a->image, area))
            return POLY_OK;
        if (a->image.extent * step < 1 || (i > 0 && a->image.extent > 4 * EQUATORIAL_RADIUS))
            break;
    }
    return task_fail(t, POLY_BAD_INPUT,
                     "the shape reaches so far round the earth that a map centred on it cannot "
                     "keep its area; --to EPSG:6933 can, but not its lengths");
}

/* The corners stay as they are, unless that changes the area. */
static poly_status map_to_target(task *t, const crs *source, mapping *a)
{
    if (try_step(t, source, FIRST_STEP, a) != POLY_OK)
        return t->error.status;
    if (a->image.torn)
        return task_fail(t, POLY_BAD_INPUT,
                         "the map's cut, near (%s %s), would tear the shape apart; without --to, "
                         "it gets a map of its own",
                         poly_number(round(remainder(a->image.tear.x + a->ground.shift, 360))).text,
                         poly_number(round(a->image.tear.y)).text);
    if (a->image.inside_out)
        return task_fail(t, POLY_BAD_INPUT,
                         "the shape holds the point opposite this map's centre, and would be "
                         "turned inside out; without --to, it gets a map of its own");
    size_t corners = 0;
    for (size_t r = 0; r < t->item->ring_count; r++)
        corners += t->item->rings[r].count;
    if (a->image.rings.corners.count <= corners)
        return POLY_OK;
    double area = a->image.area;
    if (try_step(t, source, 0, a) != POLY_OK || has_area(&a->image, area))
        return t->error.status;
    remark_on_added_corners(t->item);
    return try_step(t, source, FIRST_STEP, a);
}

/* The corners of the shape that some rings bound, or 0 if they are invalid. */
static size_t corners_if_valid(const poly_ring *rings, size_t count)
{
    poly_shape *shape;
    size_t corners = 0;
    poly_status status = poly_shape_new(rings, count, &shape, NULL);
    if (status == POLY_NO_MEMORY)
        die_of_memory();
    if (status == POLY_OK) {
        poly_shape_corners(shape, &corners);
        poly_shape_free(shape);
    }
    return corners;
}

/* Whether a corner lies inside an edge. The map would move the two apart, or across each other. */
static bool has_t_junction(const poly_item *item)
{
    size_t distinct = 0;
    for (const poly_ring *ring = item->rings; ring < item->rings + item->ring_count; ring++) {
        for (size_t i = 0; i < ring->count; i++) {
            poly_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
            distinct += a.x != b.x || a.y != b.y;
        }
    }
    return corners_if_valid(item->rings, item->ring_count) > distinct;
}

/* Maps the shape again, with more corners, if its topology has changed or may have. */
static poly_status keep_topology(task *t, const crs *source, mapping *a)
{
    if (corners_if_valid(a->image.rings.rings.items, a->image.rings.rings.count) &&
        !has_t_junction(t->item))
        return POLY_OK;
    a->to_source = source && source->metres > 0 ? way_for(t->item, source) : NULL;
    a->map = (map){place, a->to_source ? along : NULL, a, true};
    poly_status status = try_step(t, source, a->step, a);
    proj_destroy(a->to_source);
    return status;
}

poly_status map_shape(task *t, const crs *source, const crs *target, mapping *a)
{
    *a = (mapping){.target = target, .map = {place, NULL, a, false}};
    poly_status status = (target ? map_to_target : map_centred)(t, source, a);
    return status == POLY_OK ? keep_topology(t, source, a) : status;
}
