/* The families on the integer grid, where collinear corners and touching rings are the rule. */
#include "generate/families.h"

#include "base/random.h"

#include <math.h>

static int below(int limit, uint64_t *random)
{
    return (int)(poly_random(random) % (uint64_t)limit);
}

typedef struct grid {
    int side;
    bool *filled;
} grid;

/* Fills random neighbours of a blob until its outline has `size` unit edges. */
static bool grow_blob(grid *g, int size, uint64_t *random)
{
    const int steps[4] = {1, g->side, -1, -g->side};
    POLY_ARRAY(int) frontier = {0};
    bool ok = POLY_PUSH(frontier, g->side / 2 * (g->side + 1));
    for (int edges = 0; ok && edges < size && frontier.count;) {
        /* Recent cells are preferred, which gives the blob arms. */
        int recent = frontier.count < 12 ? (int)frontier.count : 12;
        int *chosen = &frontier.items[(int)frontier.count - 1 - below(recent, random)],
            cell = *chosen;
        *chosen = frontier.items[--frontier.count];
        int x = cell % g->side, y = cell / g->side;
        if (g->filled[cell] || x == 0 || y == 0 || x == g->side - 1 || y == g->side - 1)
            continue;
        g->filled[cell] = true;
        for (int i = 0; ok && i < 4; i++) {
            edges += g->filled[cell + steps[i]] ? -1 : 1;
            ok = POLY_PUSH(frontier, cell + steps[i]);
        }
    }
    free(frontier.items);
    return ok;
}

/* Follows an outline from the lower side of a cell, with the blob on the left. Where two cells
 * meet at a corner it turns right, so that no ring touches itself. `traced` marks lower sides. */
static void trace(const grid *g, int first, bool *traced, poly_draft *draft)
{
    const int steps[4] = {1, g->side, -1, -g->side};
    int cell = first, heading = 0;
    do {
        int x = cell % g->side + (heading == 1 || heading == 2),
            y = cell / g->side + (heading >= 2);
        poly_draft_add_corner(draft, (poly_point){x, y});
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
    poly_draft_end_ring(draft, draft->rings.count > 0);
}

static void add_blob(poly_draft *draft, int size, size_t most_rings, uint64_t *random)
{
    grid g = {.side = 8 + (int)(most_rings == 1 ? size / 4.0 : 4 * sqrt(size))};
    g.filled = POLY_ZEROED(bool, g.side *g.side);
    bool *traced = POLY_ZEROED(bool, g.side *g.side);
    if (!g.filled || !traced || !grow_blob(&g, size, random))
        poly_draft_no_memory(draft);
    for (int cell = g.side;
         g.filled && traced && cell < g.side * g.side && draft->rings.count < most_rings; cell++)
        if (g.filled[cell] && !g.filled[cell - g.side] && !traced[cell])
            trace(&g, cell, traced, draft);
    free(g.filled);
    free(traced);
}

void make_pixels(poly_draft *draft, int size, uint64_t *random)
{
    add_blob(draft, size, 1, random);
}

void make_sponge(poly_draft *draft, int size, uint64_t *random)
{
    add_blob(draft, size, SIZE_MAX, random);
}

/* Whether the draft is valid with just the rings that it has. */
static bool is_valid(poly_draft *draft)
{
    poly_shape *shape;
    poly_status status = poly_draft_build(draft, &shape, NULL);
    bool valid = status == POLY_OK && poly_shape_ring_count(shape) == draft->rings.count;
    poly_shape_free(shape);
    return status == POLY_NO_MEMORY ? poly_draft_no_memory(draft) : valid;
}

static poly_point near(poly_point p, int reach, uint64_t *random)
{
    double x = p.x + below(2 * reach + 1, random) - reach;
    return (poly_point){x, p.y + below(2 * reach + 1, random) - reach};
}

/* Starts with a triangle, and bends random edges to random grid points wherever that is valid. */
static void add_lattice(poly_draft *draft, int size, int side, uint64_t *random)
{
    const poly_point start[] = {{0, 0}, {2 * side, side}, {side, 2 * side}};
    for (int i = 0; i < 3; i++)
        poly_draft_add_corner(draft, start[i]);
    if (!poly_draft_end_ring(draft, false))
        return;
    for (int tries = 0; (int)draft->corners.count < size && tries < 60 * size; tries++) {
        size_t count = draft->corners.count, at = 1 + (size_t)below((int)count, random);
        poly_point new = near((poly_point){side, side}, side, random);
        if (!poly_draft_add_corner(draft, new))
            return;
        poly_point *p = draft->corners.items;
        memmove(p + at + 1, p + at, (count - at) * sizeof *p);
        p[at] = new;
        draft->rings.items[0].end = count + 1;
        if (!is_valid(draft)) {
            memmove(p + at, p + at + 1, (count - at) * sizeof *p);
            draft->rings.items[0].end = draft->corners.count = count;
        }
    }
}

void make_lattice(poly_draft *draft, int size, uint64_t *random)
{
    add_lattice(draft, size, 1 + (int)sqrt(size), random);
}

/* Then drops small triangles on it, first as holes and then as parts, wherever they are valid. */
void make_rubble(poly_draft *draft, int size, uint64_t *random)
{
    int side = 1 + (int)sqrt(size) * 2 / 3;
    add_lattice(draft, size / 4, side, random);
    for (int tries = 0; (int)draft->corners.count < size && tries < 40 * size; tries++) {
        poly_point centre = near((poly_point){side, side}, side, random);
        for (int i = 0; i < 3; i++)
            poly_draft_add_corner(draft, near(centre, 2, random));
        if (!poly_draft_end_ring(draft, tries < 20 * size && (int)draft->corners.count < size - 3))
            return;
        if (!is_valid(draft)) {
            draft->corners.count -= 3;
            draft->rings.count--;
        }
    }
}
