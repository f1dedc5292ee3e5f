/* The families on the integer grid, where collinear corners and touching rings are the rule. */
#include "generate/families.h"

#include "generate/dice.h"

#include <math.h>
#include <string.h>

/* These are a matter of taste. A change to any of them changes the shapes of all seeds. */
enum {
    RECENT_CELLS = 12,  /* a blob grows at one of its latest cells, which gives it arms */
    LATTICE_TRIES = 60, /* for each corner that is asked for */
    RUBBLE_TRIES = 40,
    HOLE_TRIES = 20 /* of the RUBBLE_TRIES */
};

enum { EAST, NORTH, WEST, SOUTH };

static int below(int limit, uint64_t *random)
{
    return (int)(dice_roll(random) % (uint64_t)limit);
}

typedef struct grid {
    int side;
    bool *filled;
} grid;

/* Fills random neighbours of a blob until its outline has `size` unit edges. */
static void grow_blob(grid *g, int size, uint64_t *random)
{
    const int steps[4] = {1, g->side, -1, -g->side};
    ARRAY(int) frontier = {0};
    PUSH(frontier, g->side / 2 * (g->side + 1));
    for (int edges = 0; edges < size && frontier.count;) {
        int count = (int)frontier.count;
        int recent = count < RECENT_CELLS ? count : RECENT_CELLS;
        int chosen = count - 1 - below(recent, random);
        int cell = frontier.items[chosen];
        frontier.items[chosen] = frontier.items[count - 1];
        frontier.count--;
        int x = cell % g->side;
        int y = cell / g->side;
        if (g->filled[cell] || x == 0 || y == 0 || x == g->side - 1 || y == g->side - 1)
            continue;
        g->filled[cell] = true;
        for (int i = 0; i < 4; i++) {
            edges += g->filled[cell + steps[i]] ? -1 : 1;
            PUSH(frontier, cell + steps[i]);
        }
    }
    free(frontier.items);
}

/* Follows an outline from the lower side of a cell, with the blob on the left. Where two cells
 * meet at a corner it turns right, so that no ring touches itself. `traced` marks lower sides. */
static void trace(const grid *g, int first, bool *traced, outline *out)
{
    const int steps[4] = {1, g->side, -1, -g->side};
    int cell = first;
    int heading = EAST;
    do {
        /* The corner of the cell at which its side with this heading starts. */
        static const int right_of_cell[4] = {[NORTH] = 1, [WEST] = 1};
        static const int above_cell[4] = {[WEST] = 1, [SOUTH] = 1};
        int x = cell % g->side + right_of_cell[heading];
        int y = cell / g->side + above_cell[heading];
        outline_add(out, (poly_point){x, y});
        if (heading == EAST)
            traced[cell] = true;
        int ahead = cell + steps[heading];
        int right = (heading + 3) % 4;
        if (g->filled[ahead + steps[right]]) {
            cell = ahead + steps[right];
            heading = right;
        } else if (g->filled[ahead]) {
            cell = ahead;
        } else {
            heading = (heading + 1) % 4;
        }
    } while (cell != first || heading != EAST);
    outline_end_ring(out, out->rings.count > 0);
}

static void add_blob(outline *out, int size, size_t most_rings, uint64_t *random)
{
    grid g = {.side = 8 + (int)(most_rings == 1 ? size / 4.0 : 4 * sqrt(size))};
    int cells = g.side * g.side;
    g.filled = ZEROED(bool, cells);
    bool *traced = ZEROED(bool, cells);
    grow_blob(&g, size, random);
    for (int cell = g.side; cell < cells && out->rings.count < most_rings; cell++)
        if (g.filled[cell] && !g.filled[cell - g.side] && !traced[cell])
            trace(&g, cell, traced, out);
    free(g.filled);
    free(traced);
}

void make_pixels(outline *out, int size, uint64_t *random)
{
    add_blob(out, size, 1, random);
}

void make_sponge(outline *out, int size, uint64_t *random)
{
    add_blob(out, size, SIZE_MAX, random);
}

/* Whether the outline is valid with just the rings that it has. */
static bool is_valid(outline *out)
{
    poly_shape *shape;
    poly_status status = poly_shape_new(outline_rings(out), out->rings.count, &shape, NULL);
    bool valid = status == POLY_OK && poly_shape_ring_count(shape) == out->rings.count;
    poly_shape_free(shape);
    if (status == POLY_NO_MEMORY)
        die_of_memory();
    return valid;
}

static poly_point near(poly_point p, int reach, uint64_t *random)
{
    double x = p.x + below(2 * reach + 1, random) - reach;
    double y = p.y + below(2 * reach + 1, random) - reach;
    return (poly_point){x, y};
}

/* Gives the one ring of an outline so many of its corners. */
static void resize_ring(outline *out, size_t count)
{
    out->corners.count = count;
    out->rings.items[0].count = count;
    out->first = count;
}

/* Starts with a triangle, and bends random edges to random grid points wherever that is valid. */
static void add_lattice(outline *out, int size, int side, uint64_t *random)
{
    const poly_point start[] = {{0, 0}, {2 * side, side}, {side, 2 * side}};
    for (int i = 0; i < 3; i++)
        outline_add(out, start[i]);
    outline_end_ring(out, false);
    for (int tries = 0; (int)out->corners.count < size && tries < LATTICE_TRIES * size; tries++) {
        size_t count = out->corners.count;
        size_t at = 1 + (size_t)below((int)count, random);
        poly_point new = near((poly_point){side, side}, side, random);
        outline_add(out, new);
        poly_point *p = out->corners.items;
        memmove(p + at + 1, p + at, (count - at) * sizeof *p);
        p[at] = new;
        resize_ring(out, count + 1);
        if (!is_valid(out)) {
            memmove(p + at, p + at + 1, (count - at) * sizeof *p);
            resize_ring(out, count);
        }
    }
}

void make_lattice(outline *out, int size, uint64_t *random)
{
    add_lattice(out, size, 1 + (int)sqrt(size), random);
}

/* Then drops small triangles on it, first as holes and then as parts, wherever they are valid. */
void make_rubble(outline *out, int size, uint64_t *random)
{
    int side = 1 + (int)sqrt(size) * 2 / 3;
    add_lattice(out, size / 4, side, random);
    for (int tries = 0; (int)out->corners.count < size && tries < RUBBLE_TRIES * size; tries++) {
        poly_point centre = near((poly_point){side, side}, side, random);
        for (int i = 0; i < 3; i++)
            outline_add(out, near(centre, 2, random));
        bool is_hole = tries < HOLE_TRIES * size && (int)out->corners.count < size - 3;
        outline_end_ring(out, is_hole);
        if (!is_valid(out)) {
            out->corners.count -= 3;
            out->first = out->corners.count;
            out->rings.count--;
        }
    }
}
