/* Units are united in the plane, so those in degrees must first mean there what they mean on the
 * globe. */
#include "dissolve/placing.h"

#include "command.h"
#include "geography/earth.h"
#include "geography/seam.h"

typedef struct longitudes {
    double west, east;
    bool crosses, is_assumed;
} longitudes;

static ground ground_of_item(const poly_item *item)
{
    ground g = ground_of_rings(item->rings, item->ring_count);
    mend_seam(&g);
    return g;
}

static void survey(const item_list *items, longitudes *all)
{
    for (size_t i = 0; i < items->count; i++) {
        const poly_item *item = items->items[i];
        if (!item->degrees)
            continue;
        ground g = ground_of_item(item);
        all->crosses |= crosses_seam(&g);
        all->is_assumed |= item->crs.assumed;
        for (size_t k = 0; k < g.rings.corners.count; k++) {
            double x = g.rings.corners.items[k].x + g.offset;
            all->west = x < all->west ? x : all->west;
            all->east = x > all->east ? x : all->east;
        }
        ground_free(&g);
    }
}

static bool holds(poly_item *scratch, poly_weighted_point p)
{
    return poly_item_set_points(scratch, &p, 1, 0, NULL) == POLY_OK &&
           poly_item_place_points(scratch, &(poly_request){.clip = true}, NULL) == POLY_OK &&
           scratch->point_count;
}

/* A point that the reader has put in the rings as the plane shows them goes to the unit's centre,
 * or to the nearest place in the unit. `scratch` has the unit's shape, and gets its points. */
static void move_points(const poly_item *unit, const ground *g, poly_item *scratch)
{
    bool stands_in = command_line.weight && !command_line.columns && crosses_seam(g);
    poly_weighted_point *points = ZEROED(poly_weighted_point, unit->point_count);
    for (size_t i = 0; i < unit->point_count; i++) {
        points[i] = unit->points[i];
        if (fabs(points[i].at.x) > 180)
            points[i].at.x = remainder(points[i].at.x, 360);
        if (stands_in && !holds(scratch, points[i]))
            points[i].at = centre_of(g);
    }
    if (poly_item_set_points(scratch, points, unit->point_count, 0, NULL) != POLY_OK)
        die_of_memory();
    if (stands_in)
        poly_item_place_points(scratch, &(poly_request){.snap = 360}, NULL);
    free(points);
}

/* A unit that is invalid on the globe is only laid flat, so that its check finds the fault. */
static void cut_item(poly_item *item, const ground *g)
{
    outline rings = {{0}, {0}, 0};
    poly_shape *shape = NULL;
    poly_item *scratch;
    bool is_valid = is_valid_when_flat(g);
    if (is_valid || command_line.repair)
        cut_shape(g, &shape, NULL);
    if (shape && !is_valid)
        note_about(item, "were repaired", "repaired it, and cut it at the antimeridian");
    if (shape)
        outline_add_shape(&rings, shape);
    else
        lay_flat(g, 0, &rings);
    if (poly_item_new("-", shape, NULL, &scratch, NULL) != POLY_OK)
        die_of_memory();
    bool has_points = item->has_points;
    move_points(item, g, scratch);
    if (poly_item_replace(item, rings.rings.items, rings.rings.count, &item->crs, NULL) != POLY_OK)
        die_of_memory();
    if (has_points &&
        poly_item_set_points(item, scratch->points, scratch->point_count, 0, NULL) != POLY_OK)
        die_of_memory();
    poly_item_free(scratch);
    outline_free(&rings);
}

static void cut_items(const item_list *items)
{
    for (size_t i = 0; i < items->count; i++) {
        poly_item *item = items->items[i];
        if (!item->degrees || (item->failure && item->failure->status != POLY_INVALID))
            continue;
        ground g = ground_of_item(item);
        find_poles(&g);
        remark_on_edges(item, &g);
        if (crosses_seam(&g) || passes_seam(&g.rings) || g.offset != 0)
            cut_item(item, &g);
        ground_free(&g);
    }
}

/* Numbers over 180 that are only assumed to be degrees may as well be those of a drawing. */
void cut_at_antimeridian(const item_list *units, const item_list *minus)
{
    longitudes all = {INFINITY, -INFINITY, false, false};
    survey(units, &all);
    survey(minus, &all);
    bool may_be_drawing = all.is_assumed && all.west >= 0;
    if ((all.crosses || all.east - all.west > 360) && !may_be_drawing) {
        cut_items(units);
        cut_items(minus);
    }
}

static bool is_near_its_point(const poly_item *unit)
{
    const double farthest = 1000; /* a round number that is beyond any longitude */
    poly_point corner = unit->rings->points[0];
    poly_point p = unit->points->at;
    return fabs(corner.x - p.x) + fabs(corner.y - p.y) < farthest;
}

bool check_points_of_units(const item_list *units)
{
    const poly_item *example = NULL;
    for (size_t i = 0; i < units->count && command_line.columns; i++) {
        const poly_item *unit = units->items[i];
        if (!unit->shape || !unit->point_count)
            continue;
        poly_point p = unit->points->at;
        if (unit->degrees || fabs(p.x) > 360 || fabs(p.y) > 90 || is_near_its_point(unit))
            return true;
        if (!example)
            example = unit;
    }
    if (!example)
        return true;
    return fail_file(example->path, example->line,
                     "the points of --columns look like longitude and latitude, such as (%s %s), "
                     "but the units are on a map; leave out x and y to put each point in its unit",
                     poly_number(example->points->at.x).text,
                     poly_number(example->points->at.y).text);
}
