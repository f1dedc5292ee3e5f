/* A tile belongs to the units that hold a point well inside it. A sliver may be so thin that the
 * rounding of its corners has moved that point across an edge. It is then given to the wrong unit,
 * which may open or close a crack that is no wider than the rounding. */
#include "overlay/tiles.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "overlay/arrangement.h"
#include "points/edge_tree.h"
#include "shape/centre.h"

#include <math.h>

/* Of a unit's coordinates: how far GEOS may have moved its edges, which is 1e-12 when it snaps. */
#define MOST_MOVED 1e-11

typedef struct cutting {
    poly_tiles *tiles;
    POLY_ARRAY(poly_point) inside; /* by tile */
    POLY_ARRAY(int32_t) covered;
    poly_edge_tree tree; /* of those points, as edges of no length */
    int32_t *itself;

    /* Of the unit in hand. */
    poly_edge_tree edges;
    double area;
    bool failed;
} cutting;

void poly_tiles_free(poly_tiles *tiles)
{
    for (size_t t = 0; t < tiles->shapes.count; t++)
        poly_shape_free(tiles->shapes.items[t]);
    POLY_FREE((void *)tiles->shapes.items, tiles->first, tiles->covered);
    *tiles = (poly_tiles){.first = NULL};
}

static poly_status add_tile(cutting *c, const poly_ring_list *face, poly_error *error)
{
    poly_ring *rings = poly_ring_list_array(face);
    poly_shape *shape = NULL;
    poly_point inside = face->corners.items[0];
    poly_status status =
        rings ? poly_shape_new(rings, face->rings.count, &shape, error) : poly_no_memory(error);
    free(rings);
    POLY_TRY(status);
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    if (!POLY_PUSH(c->tiles->shapes, shape)) {
        poly_shape_free(shape);
        return poly_no_memory(error);
    }
    if (poly_inner_point(face, &inside) == POLY_NO_MEMORY || !POLY_PUSH(c->inside, inside))
        return poly_no_memory(error);
    return POLY_OK;
}

static poly_status list_tiles(cutting *c, const poly_ring_list *lines, poly_error *error)
{
    poly_arrangement a = {0};
    poly_status status = poly_arrange(&a, lines, error);
    for (size_t r = 0; status == POLY_OK && r < a.faces.rings.count; r++) {
        if (a.faces.rings.items[r].hole)
            continue;
        poly_ring_list face = {{0}, {0}};
        status =
            poly_copy_face(&a.faces, r, &face) ? add_tile(c, &face, error) : poly_no_memory(error);
        poly_ring_list_free(&face);
    }
    poly_arrangement_free(&a);
    return status == POLY_BAD_INPUT ? POLY_INVALID : status;
}

static bool index_tiles(cutting *c)
{
    int32_t count = (int32_t)c->inside.count;
    c->itself = POLY_NEW(int32_t, count);
    for (int32_t t = 0; c->itself && t < count; t++)
        c->itself[t] = t;
    return c->itself && poly_edge_tree_init(&c->tree, c->inside.items, c->itself, count);
}

static void try_tile(void *context, int32_t tile)
{
    cutting *c = context;
    if (poly_edges_locate(&c->edges, c->inside.items[tile]) < 0)
        return;
    c->failed |= !POLY_PUSH(c->covered, tile);
    c->area += poly_shape_area(c->tiles->shapes.items[tile]);
}

/* The areas must agree to within a band along the unit's boundary. */
static poly_status cover_unit(cutting *c, const poly_shape *unit, poly_error *error)
{
    poly_box box = poly_ring_box((poly_ring){unit->given, (size_t)unit->count, false});
    c->area = 0;
    c->failed = !poly_edge_tree_init(&c->edges, unit->given, unit->next, unit->count);
    if (!c->failed)
        poly_edges_near(&c->tree, box, try_tile, c);
    poly_edge_tree_free(&c->edges);
    if (c->failed)
        return poly_no_memory(error);
    double perimeter = 0;
    for (int32_t i = 0; i < unit->count; i++)
        perimeter += poly_hypot(unit->given[i], unit->given[unit->next[i]]);
    double band = MOST_MOVED * poly_box_magnitude(box) * perimeter;
    return c->area > 0 && fabs(c->area - poly_shape_area(unit)) <= band ? POLY_OK : POLY_INVALID;
}

poly_status poly_cut_tiles(const poly_shape *const *units, size_t count, poly_tiles *tiles,
                           poly_error *error)
{
    cutting c = {.tiles = tiles};
    poly_ring_list lines = {{0}, {0}};
    tiles->first = POLY_ZEROED(int32_t, count + 1);
    bool ok = tiles->first != NULL;
    for (size_t i = 0; i < count; i++)
        for (size_t r = 0; ok && r < poly_shape_ring_count(units[i]); r++)
            ok = poly_ring_list_add(&lines, poly_shape_ring(units[i], r));
    poly_status status = ok ? list_tiles(&c, &lines, error) : poly_no_memory(error);
    poly_ring_list_free(&lines);
    if (status == POLY_OK && !index_tiles(&c))
        status = poly_no_memory(error);
    for (size_t i = 0; status == POLY_OK && i < count; i++) {
        status = units[i] ? cover_unit(&c, units[i], error) : POLY_OK;
        tiles->first[i + 1] = (int32_t)c.covered.count;
    }
    tiles->covered = c.covered.items;
    poly_edge_tree_free(&c.tree);
    POLY_FREE(c.inside.items, c.itself);
    return status;
}
