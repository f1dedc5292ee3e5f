/* To be cut, each ring is laid flat, and bounds a region of the plane. Its copies that are whole
 * turns apart are clipped to the world and united. Then the holes' regions are taken from their
 * shell's. */
#include "geography/seam.h"

#include <string.h>

typedef ARRAY(poly_shape *) shape_list;

static const poly_point world_corners[] = {{-180, -90}, {180, -90}, {180, 90}, {-180, 90}};

/* Unites the shapes, unless `status` is a failure already, and frees them in any case. */
static poly_status unite(shape_list *list, poly_status status, poly_shape **united,
                         poly_error *error)
{
    poly_units *units = NULL;
    *united = NULL;
    if (status == POLY_OK)
        status = poly_units_new((const poly_shape *const *)list->items, list->count, &units, error);
    if (status == POLY_OK)
        status = poly_units_unite(units, NULL, 0, united, error);
    poly_units_free(units);
    for (size_t i = 0; i < list->count; i++)
        poly_shape_free(list->items[i]);
    free((void *)list->items);
    return status;
}

range range_from(const outline *o, size_t first)
{
    range r = {INFINITY, -INFINITY};
    for (size_t i = first; i < o->corners.count; i++)
        r = (range){fmin(r.west, o->corners.items[i].x), fmax(r.east, o->corners.items[i].x)};
    return r;
}

/* The corner that is nearest to a pole. Of those on the pole, it is the last of a run. */
static size_t nearest_corner(poly_ring ring, int pole)
{
    size_t best = 0;
    for (size_t i = 0; i < ring.count; i++)
        if (ring.points[i].y * pole > ring.points[best].y * pole)
            best = i;
    for (size_t k = 0; k < ring.count && at_pole(edge_end(ring, best)); k++)
        best = (best + 1) % ring.count;
    return best;
}

/* A ring round a pole starts at its corner nearest to that, and so is closed without crossing
 * itself. Each longitude is rounded once at most, so that copies whole turns apart fit exactly. */
static bool lay_ring_flat(const ground *g, size_t r, double east, outline *out)
{
    poly_ring ring = g->rings.rings.items[r];
    int pole = g->poles.items[r];
    size_t start = pole ? nearest_corner(ring, pole) : 0;
    double turns = east + g->offset;
    bool turned = turns != 0;
    for (size_t k = 0; k < ring.count; k++) {
        size_t i = (start + k) % ring.count;
        poly_point a = ring.points[i];
        poly_point b = edge_end(ring, i);
        outline_add(out, (poly_point){a.x + turns, a.y});
        turns += 360 * round((eastward(ring, i) - (b.x - a.x)) / 360);
        turned |= turns != 0;
    }
    if (pole && !at_pole(ring.points[start])) {
        poly_point p = ring.points[start];
        outline_add(out, (poly_point){p.x + turns, p.y});
        outline_add(out, (poly_point){p.x + turns, 90 * pole});
        outline_add(out, (poly_point){p.x + (east + g->offset), 90 * pole});
    } else if (pole && !at_pole(ring.points[(start ? start : ring.count) - 1])) {
        outline_add(out, (poly_point){ring.points[start].x + turns, 90 * pole});
    }
    outline_end_ring(out, ring.hole);
    return turned;
}

/* A hole goes to the turn of its shell. */
bool lay_flat(const ground *g, double east, outline *out)
{
    bool turned = false;
    range shell = {0, 0};
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        poly_ring ring = g->rings.rings.items[r];
        size_t first = out->corners.count;
        double own = east;
        double x = ring.count ? ring.points->x + g->offset : 0;
        if (ring.hole && (x + east < shell.west || x + east > shell.east))
            own = 360 * round(((shell.west + shell.east) / 2 - x) / 360);
        turned |= lay_ring_flat(g, r, own, out);
        if (!ring.hole && ring.count)
            shell = range_from(out, first);
    }
    outline_rings(out);
    return turned;
}

/* The cut to a pole may pass through a hole, so there each ring is tried alone. */
bool is_valid_when_flat(const ground *g)
{
    outline flat = {{0}, {0}, 0};
    lay_flat(g, 0, &flat);
    bool is_polar = false;
    for (size_t r = 0; r < g->poles.count; r++)
        is_polar |= g->poles.items[r] != 0;
    bool valid = is_polar || corners_if_valid(flat.rings.items, flat.rings.count);
    for (size_t r = 0; is_polar && valid && r < flat.rings.count; r++) {
        poly_ring alone = {flat.rings.items[r].points, flat.rings.items[r].count, false};
        valid = corners_if_valid(&alone, 1);
    }
    outline_free(&flat);
    return valid;
}

bool crosses_seam(const ground *g)
{
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        poly_ring ring = g->rings.rings.items[r];
        for (size_t i = 0; i < ring.count; i++) {
            double written = edge_end(ring, i).x - ring.points[i].x;
            if (eastward(ring, i) != written)
                return true;
        }
    }
    return false;
}

bool passes_seam(const outline *o)
{
    for (size_t i = 0; i < o->corners.count; i++)
        if (fabs(o->corners.items[i].x) > 180)
            return true;
    return false;
}

/* The part of the world that a ring bounds when it is laid flat, `east` degrees further east. */
static poly_status clip_copy(const ground *g, size_t r, double east, const poly_shape *world,
                             poly_shape **clipped, poly_error *error)
{
    outline flat = {{0}, {0}, 0};
    lay_ring_flat(g, r, east, &flat);
    outline_rings(&flat)->hole = false;
    poly_status status = poly_shape_new(flat.rings.items, 1, clipped, error);
    if (status == POLY_INVALID)
        status = poly_shape_repair(flat.rings.items, 1, clipped, error);
    if (status == POLY_OK && passes_seam(&flat)) {
        poly_shape *whole = *clipped;
        status = poly_shape_overlay(whole, POLY_INTERSECTION, world, clipped, error);
        poly_shape_free(whole);
    }
    outline_free(&flat);
    return status;
}

/* The union of those parts, over all the turns at which the ring meets the world. */
static poly_status region_of(const ground *g, size_t r, const poly_shape *world,
                             poly_shape **region, poly_error *error)
{
    outline flat = {{0}, {0}, 0};
    lay_ring_flat(g, r, 0, &flat);
    range own = range_from(&flat, 0);
    outline_free(&flat);
    shape_list copies = {0};
    poly_status status = POLY_OK;
    int turns = own.west <= own.east ? (int)floor((-180 - own.east) / 360) + 1 : 0;
    for (; status == POLY_OK && own.west + 360 * turns < 180; turns++) {
        poly_shape *copy = NULL;
        status = clip_copy(g, r, 360 * turns, world, &copy, error);
        PUSH(copies, copy);
    }
    return unite(&copies, status, region, error);
}

/* The rings from `first` to `end` are a shell and its holes. */
static poly_status part_of(const ground *g, size_t first, size_t end, const poly_shape *world,
                           poly_shape **part, poly_error *error)
{
    shape_list regions = {0};
    poly_shape *shell = NULL;
    poly_status status = region_of(g, first, world, &shell, error);
    for (size_t r = first + 1; status == POLY_OK && r < end; r++) {
        poly_shape *hole;
        status = region_of(g, r, world, &hole, error);
        PUSH(regions, hole);
    }
    poly_shape *holes;
    *part = shell;
    status = unite(&regions, status, &holes, error);
    if (status == POLY_OK && shell && holes) {
        status = poly_shape_overlay(shell, POLY_DIFFERENCE, holes, part, error);
        poly_shape_free(shell);
    }
    poly_shape_free(holes);
    return status;
}

poly_status cut_shape(const ground *g, poly_shape **shape, poly_error *error)
{
    const poly_ring *rings = g->rings.rings.items;
    size_t count = g->rings.rings.count;
    shape_list parts = {0};
    poly_shape *world, *part;
    poly_status status = poly_shape_new(&(poly_ring){world_corners, 4, false}, 1, &world, error);
    size_t first = 0;
    while (status == POLY_OK && first < count) {
        size_t end = first + 1;
        while (end < count && rings[end].hole)
            end++;
        status = part_of(g, first, end, world, &part, error);
        PUSH(parts, part);
        first = end;
    }
    poly_shape_free(world);
    return unite(&parts, status, shape, error);
}

/* Adds a piece of a line, unless it has only one place, on the seam. */
static void end_piece(outline *pieces)
{
    if (pieces->corners.count - pieces->first > 1)
        outline_end_ring(pieces, false);
    else
        pieces->corners.count = pieces->first;
}

void cut_line(outline *line)
{
    if (!passes_seam(line))
        return;
    outline pieces = {{0}, {0}, 0};
    const poly_point *p = line->corners.items;
    double turns = 360 * round(p->x / 360);
    for (size_t i = 0; i < line->corners.count; i++) {
        while (i && fabs(p[i].x - turns) > 180) {
            double side = copysign(180, p[i].x - turns);
            double share = (turns + side - p[i - 1].x) / (p[i].x - p[i - 1].x);
            double y = p[i - 1].y + share * (p[i].y - p[i - 1].y);
            if (share > 0)
                outline_add(&pieces, (poly_point){side, y});
            end_piece(&pieces);
            outline_add(&pieces, (poly_point){-side, y});
            turns += 2 * side;
        }
        outline_add(&pieces, (poly_point){p[i].x - turns, p[i].y});
    }
    outline_end_ring(&pieces, false);
    outline_free(line);
    *line = pieces;
}

bool needs_cut(const poly_item *item)
{
    if (!item->crs.unit || strcmp(item->crs.unit, "degree") != 0)
        return false;
    ground g = ground_of_rings(item->rings, item->ring_count);
    mend_seam(&g);
    bool needs = crosses_seam(&g) || passes_seam(&g.rings) || g.offset != 0;
    ground_free(&g);
    return needs;
}
