/* Each ring bounds a region of the plane. Its copies that are whole turns apart are clipped to the
 * world and united. Then the holes' regions are taken from their shell's. */
#include "geojson/seam.h"

#include <math.h>

typedef ARRAY(poly_shape *) shape_list;

static const poly_point world_corners[] = {{-180, -90}, {180, -90}, {180, 90}, {-180, 90}};

/* Takes over the shapes. */
static poly_status unite(shape_list *list, poly_status status, poly_shape **united,
                         poly_error *error)
{
    poly_units *units = NULL;
    *united = NULL;
    if (status == POLY_OK && (status = poly_units_new((const poly_shape *const *)list->items,
                                                      list->count, &units, error)) == POLY_OK)
        status = poly_units_unite(units, NULL, 0, united, error);
    poly_units_free(units);
    for (size_t i = 0; i < list->count; i++)
        poly_shape_free(list->items[i]);
    free((void *)list->items);
    return status;
}

/* How many degrees east of its start an unwrapped ring ends. */
static double turn_of(poly_ring ring)
{
    return 360 * round((ring.points[ring.count - 1].x - ring.points[0].x) / 360);
}

/* A ring round a pole is closed by way of the nearer pole, from its corner that is nearest to it.
 */
static void lay_flat(poly_ring ring, double turn, double shift, outline *out)
{
    double latitudes = 0;
    size_t start = 0;
    for (size_t i = 1; turn != 0 && i < ring.count; i++)
        latitudes += ring.points[i].y * (ring.points[i].x - ring.points[i - 1].x) / turn;
    for (size_t i = 0; turn != 0 && i < ring.count; i++)
        start = ring.points[i].y * latitudes > ring.points[start].y * latitudes ? i : start;
    for (size_t i = start; i < start + ring.count + (turn != 0); i++)
        outline_add(out, (poly_point){ring.points[i % ring.count].x +
                                          (shift + (i >= ring.count ? turn : 0)),
                                      ring.points[i % ring.count].y});
    for (int k = 1; turn != 0 && k >= 0; k--)
        outline_add(
            out, (poly_point){ring.points[start].x + (shift + k * turn), copysign(90, latitudes)});
    outline_end_ring(out, false);
}

static poly_status region_of(poly_ring ring, bool unwrapped, const poly_shape *world,
                             poly_shape **region, poly_error *error)
{
    double turn = unwrapped ? turn_of(ring) : 0, low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < ring.count; i++) {
        low = fmin(low, ring.points[i].x + fmin(turn, 0));
        high = fmax(high, ring.points[i].x + fmax(turn, 0));
    }
    shape_list copies = {0};
    *region = NULL;
    if (!ring.count)
        return POLY_OK;
    poly_status status = POLY_OK;
    for (int k = (int)floor((-180 - high) / 360) + 1; status == POLY_OK && low + 360 * k < 180;
         k++) {
        outline flat = {{0}, {0}, 0};
        poly_shape *whole, *clipped = NULL;
        lay_flat(ring, turn, 360 * k, &flat);
        if ((status = poly_shape_new(outline_rings(&flat), 1, &whole, error)) == POLY_INVALID)
            status = poly_shape_repair(flat.rings.items, 1, &whole, error);
        bool inside = low + 360 * k >= -180 && high + 360 * k <= 180;
        if (status == POLY_OK && !inside)
            status = poly_shape_overlay(whole, POLY_INTERSECTION, world, &clipped, error);
        PUSH(copies, inside ? whole : clipped);
        poly_shape_free(inside ? NULL : whole);
        outline_free(&flat);
    }
    return unite(&copies, status, region, error);
}

static poly_status part_of(const poly_ring *rings, size_t count, bool unwrapped,
                           const poly_shape *world, poly_shape **part, poly_error *error)
{
    shape_list regions = {0};
    poly_shape *shell = NULL, *holes;
    poly_status status = region_of(*rings, unwrapped, world, &shell, error);
    for (size_t r = 1; status == POLY_OK && r < count; r++) {
        status = region_of(rings[r], unwrapped, world, &holes, error);
        PUSH(regions, holes);
    }
    *part = shell;
    if ((status = unite(&regions, status, &holes, error)) == POLY_OK && shell && holes) {
        status = poly_shape_overlay(shell, POLY_DIFFERENCE, holes, part, error);
        poly_shape_free(shell);
    }
    poly_shape_free(holes);
    return status;
}

poly_status cut_rings(outline *o, bool unwrapped, poly_error *error)
{
    const poly_ring *rings = outline_rings(o);
    bool crosses = false;
    for (size_t i = 0; i < o->corners.count; i++)
        crosses |= fabs(o->corners.items[i].x) > 180;
    for (size_t r = 0; r < o->rings.count; r++)
        crosses |= unwrapped && turn_of(rings[r]) != 0;
    if (!crosses)
        return POLY_OK;
    shape_list parts = {0};
    poly_shape *world, *all;
    poly_status status = poly_shape_new(&(poly_ring){world_corners, 4, false}, 1, &world, error);
    for (size_t first = 0, end; status == POLY_OK && first < o->rings.count; first = end) {
        for (end = first + 1; end < o->rings.count && rings[end].hole;)
            end++;
        status = part_of(rings + first, end - first, unwrapped, world, &all, error);
        PUSH(parts, all);
    }
    poly_shape_free(world);
    if ((status = unite(&parts, status, &all, error)) != POLY_OK)
        return status;
    outline_free(o);
    for (size_t r = 0; all && r < poly_shape_ring_count(all); r++)
        outline_add_ring(o, poly_shape_ring(all, r));
    poly_shape_free(all);
    return POLY_OK;
}

void cut_line(outline *line)
{
    outline pieces = {{0}, {0}, 0};
    const poly_point *p = line->corners.items;
    double shift = 360 * round(p->x / 360);
    for (size_t i = 0; i < line->corners.count; i++) {
        while (i && fabs(p[i].x - shift) > 180) {
            double side = copysign(180, p[i].x - shift),
                   y = p[i - 1].y +
                       (p[i].y - p[i - 1].y) * (shift + side - p[i - 1].x) / (p[i].x - p[i - 1].x);
            outline_add(&pieces, (poly_point){side, y});
            outline_end_ring(&pieces, false);
            outline_add(&pieces, (poly_point){-side, y});
            shift += 2 * side;
        }
        outline_add(&pieces, (poly_point){p[i].x - shift, p[i].y});
    }
    outline_end_ring(&pieces, false);
    outline_free(line);
    *line = pieces;
}
