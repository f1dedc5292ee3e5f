/* The families on the integer grid, where collinear corners and touching rings are the rule. */
#include "generate/families.h"

#include "generate/dice.h"

#include <math.h>
#include <string.h>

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
        /* Recent cells are preferred, which gives the blob arms. */
        int recent = frontier.count < 12 ? (int)frontier.count : 12;
        int *chosen = &frontier.items[(int)frontier.count - 1 - below(recent, random)],
            cell = *chosen;
        *chosen = frontier.items[--frontier.count];
        int x = cell % g->side, y = cell / g->side;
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
    int cell = first, heading = 0;
    do {
        int x = cell % g->side + (heading == 1 || heading == 2),
            y = cell / g->side + (heading >= 2);
        outline_add(out, (poly_point){x, y});
        traced[cell] |= heading == 0;
        int ahead = cell + steps[heading], right = (heading + 3) % 4;
        if (g->filled[ahead + steps[right]]) {
            cell = ahead + steps[right];
            heading = right;
        } else if (g->filled[ahead]) {
            cell = ahead;
        } else {
            heading = (heading + 1) % 4;
        }
    } while (cell != first || heading != 0);
    outline_end_ring(out, out->rings.count > 0);
}

static void add_blob(outline *out, int size, size_t most_rings, uint64_t *random)
{
    grid g = {.side = 8 + (int)(most_rings == 1 ? size / 4.0 : 4 * sqrt(size))};
    g.filled = ZEROED(bool, g.side *g.side);
    bool *traced = ZEROED(bool, g.side *g.side);
    grow_blob(&g, size, random);
    for (int cell = g.side; cell < g.side * g.side && out->rings.count < most_rings; cell++)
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
    return (poly_point){x, p.y + below(2 * reach + 1, random) - reach};
}

/* Starts with a triangle, and bends random edges to random grid points wherever that is valid. */
static void add_lattice(outline *out, int size, int side, uint64_t *random)
{
    const poly_point start[] = {{0, 0}, {2 * side, side}, {side, 2 * side}};
    for (int i = 0; i < 3; i++)
        outline_add(out, start[i]);
    outline_end_ring(out, false);
    for (int tries = 0; (int)out->corners.count < size && tries < 60 * size; tries++) {
        size_t count = out->corners.count, at = 1 + (size_t)below((int)count, random);
        poly_point new = near((poly_point){side, side}, side, random);
        outline_add(out, new);
        poly_point *p = out->corners.items;
        memmove(p + at + 1, p + at, (count - at) * sizeof *p);
        p[at] = new;
        out->rings.items[0].count = out->first = count + 1;
        if (!is_valid(out)) {
            memmove(p + at, p + at + 1, (count - at) * sizeof *p);
            out->rings.items[0].count = out->first = out->corners.count = count;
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
    for (int tries = 0; (int)out->corners.count < size && tries < 40 * size; tries++) {
        poly_point centre = near((poly_point){side, side}, side, random);
        for (int i = 0; i < 3; i++)
            outline_add(out, near(centre, 2, random));
        outline_end_ring(out, tries < 20 * size && (int)out->corners.count < size - 3);
        if (!is_valid(out)) {
            out->first = out->corners.count -= 3;
            out->rings.count--;
        }
    }
}
