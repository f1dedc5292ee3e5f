/* Large triangles are halved into cells. A cell's place is its centroid, together with its
 * distances from the pilots, which keep the two sides of a wall apart. The cells are then divided
 * again and again at the mean of the coordinate that varies most. Of two halves, that one comes
 * first which makes the shorter way from the cells before them to those after. */
#include "estimate/strata.h"

#include "base/memory.h"

#include <math.h>

enum { AXES = 2 + POLY_PILOTS };

/* A mean may cut off only a few cells, so this bounds the recursion. */
enum { DEEPEST = 64 };

/* Added to each share, so that a group whose shares have underflowed still has a mean. */
#define LEAST_SHARE 0x1p-100

typedef struct place {
    float along[AXES]; /* in spans of the part */
} place;

typedef struct cell {
    place centre;
    float share; /* of the part's weight */
    int32_t triangle;
    uint32_t halves; /* as in poly_sampler */
} cell;

typedef struct cutting {
    POLY_ARRAY(cell) cells;
    double least_share;
} cutting;

static place between(place a, place b, float share_of_b)
{
    for (int k = 0; k < AXES; k++)
        a.along[k] += share_of_b * (b.along[k] - a.along[k]);
    return a;
}

static float distance(place a, place b)
{
    float sum = 0;
    for (int k = 0; k < AXES; k++)
        sum += (a.along[k] - b.along[k]) * (a.along[k] - b.along[k]);
    return sqrtf(sum);
}

/* Halves a cell until its share is small enough. `p` has its corners, and `at` their places. */
static bool add_cells(cutting *c, cell whole, const poly_point p[3], const place at[3])
{
    if (!(whole.share > c->least_share)) {
        whole.centre = between(between(at[0], at[1], 0.5F), at[2], 1.0F / 3);
        return POLY_PUSH(c->cells, whole);
    }
    for (uint32_t second = 0; second < 2; second++) {
        poly_point half[3] = {p[0], p[1], p[2]};
        int apex = poly_halve(half, second);
        place a = at[apex == 0 ? 1 : 0],
              b = at[apex == 2 ? 1 : 2]; /* the ends of the longest side */
        place own[3] = {second ? at[apex] : a, between(a, b, 0.5F), second ? b : at[apex]};
        cell part = {.share = whole.share / 2, whole.triangle, 2 * whole.halves + second};
        if (!add_cells(c, part, half, own))
            return false;
    }
    return true;
}

static bool add_triangle(cutting *c, const poly_mesh *mesh, const poly_part *part,
                         poly_terrain terrain, int32_t triangle)
{
    const int32_t *corners = mesh->corner + 3 * (size_t)triangle;
    poly_point origin = mesh->shape->at[part->corners.first];
    poly_point first = mesh->shape->at[corners[0]], p[3];
    place at[3];
    for (int i = 0; i < 3; i++) {
        poly_point own = mesh->shape->at[corners[i]];
        p[i] = (poly_point){own.x - first.x, own.y - first.y};
        at[i].along[0] = (float)((own.x - origin.x) / part->span);
        at[i].along[1] = (float)((own.y - origin.y) / part->span);
        for (int k = 0; k < POLY_PILOTS; k++)
            at[i].along[2 + k] = terrain.from_pilot[corners[i]][k];
    }
    double share = terrain.density[triangle] * poly_triangle_area(mesh, triangle) / part->area;
    return add_cells(c, (cell){.share = (float)fmin(share, 1), triangle, 1}, p, at);
}

typedef struct group {
    cell *first, *end;
    place mean;
    int axis; /* along which it varies most */
} group;

static group group_of(cell *first, cell *end)
{
    double weight = 0, sum[AXES] = {0}, squares[AXES] = {0}, most = 0;
    for (const cell *c = first; c < end; c++) {
        double share = (double)c->share + LEAST_SHARE;
        weight += share;
        for (int k = 0; k < AXES; k++) {
            double offset = c->centre.along[k] - first->centre.along[k];
            sum[k] += share * offset;
            squares[k] += share * offset * offset;
        }
    }
    group g = {first, end, first->centre, 0};
    for (int k = 0; k < AXES; k++) {
        g.mean.along[k] += (float)(sum[k] / weight);
        double spread = squares[k] - sum[k] * sum[k] / weight;
        if (spread > most) {
            g.axis = k;
            most = spread;
        }
    }
    return g;
}

/* Moves to the front the cells that are below the mean, and returns their end. Every cell is
 * swapped, since a branch would be mispredicted. */
static cell *partition(group g)
{
    cell *middle = g.first;
    for (cell *c = g.first; c < g.end; c++) {
        cell own = *c;
        *c = *middle;
        *middle = own;
        middle += own.centre.along[g.axis] < g.mean.along[g.axis];
    }
    return middle;
}

/* Writes a group's cells to the sampler, and returns the place of the last. */
static place put_in_order(poly_sampler *sampler, group g, place before, place after, int depth)
{
    cell *middle = partition(g);
    if (middle == g.first || middle == g.end || depth == DEEPEST) {
        for (const cell *c = g.first; c < g.end; c++) {
            sampler->triangles[sampler->count] = c->triangle;
            sampler->halves[sampler->count++] = c->halves;
        }
        return g.mean;
    }
    group sides[2] = {group_of(g.first, middle), group_of(middle, g.end)};
    bool turned = distance(before, sides[1].mean) + distance(sides[0].mean, after) <
                  distance(before, sides[0].mean) + distance(sides[1].mean, after);
    before = put_in_order(sampler, sides[turned], before, sides[!turned].mean, depth + 1);
    return put_in_order(sampler, sides[!turned], before, after, depth + 1);
}

/* Cuts the triangles of a uniform sampler into cells, and sets where each part's cells start. */
static bool cut_cells(cutting *c, poly_sampler *sampler, poly_terrain terrain, const double *share,
                      double cells)
{
    const poly_shape *shape = sampler->mesh->shape;
    for (int32_t p = 0, first = 0; p < shape->part_count; p++) {
        int32_t end = sampler->first[p + 1];
        c->least_share = 1 / (share[p] * cells);
        for (int32_t i = first; share[p] > 0 && i < end; i++)
            if (!add_triangle(c, sampler->mesh, &shape->parts[p], terrain, sampler->triangles[i]))
                return false;
        sampler->first[p + 1] = (int32_t)c->cells.count;
        first = end;
    }
    return true;
}

/* Puts the cells in the place of the sampler's triangles. */
static bool list_cells(cutting *c, poly_sampler *sampler, poly_terrain terrain)
{
    POLY_FREE(sampler->triangles, sampler->before);
    sampler->triangles = POLY_NEW(int32_t, c->cells.count);
    sampler->halves = POLY_NEW(uint32_t, c->cells.count);
    sampler->before = POLY_ZEROED(double, c->cells.count + 1);
    sampler->count = 0;
    if (!sampler->triangles || !sampler->halves || !sampler->before)
        return false;
    for (int32_t p = 0; c->cells.count && p < sampler->mesh->shape->part_count; p++) {
        const int32_t *first = &sampler->first[p];
        if (first[0] == first[1])
            continue;
        group all = group_of(c->cells.items + first[0], c->cells.items + first[1]);
        put_in_order(sampler, all, all.mean, all.mean, 0);
    }
    POLY_ASSERT((size_t)sampler->count == c->cells.count);
    for (int32_t i = 0; i < sampler->count; i++) {
        int32_t triangle = sampler->triangles[i];
        double weight = terrain.density[triangle] * poly_triangle_area(sampler->mesh, triangle);
        int halvings = ilogb(sampler->halves[i]);
        sampler->before[i + 1] = sampler->before[i] + ldexp(weight, -halvings);
    }
    return true;
}

bool poly_stratify(poly_sampler *sampler, const poly_mesh *mesh, poly_terrain terrain,
                   const double *share, double cells)
{
    cutting c = {{0}, 0};
    bool ok = poly_sampler_init(sampler, mesh) && cut_cells(&c, sampler, terrain, share, cells) &&
              list_cells(&c, sampler, terrain);
    free(c.cells.items);
    return ok;
}
