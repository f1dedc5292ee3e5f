/* A map gives F(x), the integral of the distance from x. That is integrated over triangular cells,
 * which are refined where the error is largest.
 *
 * A cell has fixed nodes, and a polynomial P through them whose integral is known. Its estimate is
 * that integral plus a residual: the area times the mean of F - P over a random point and its
 * images under the triangle's symmetries. So each estimate is unbiased, whatever F is like, and the
 * sum of the residuals' squares is on average at least the variance of the total.
 *
 *     coarse cell   the centroid, and 3 random points   exact to degree 1
 *     fine cell     Radon's 7 nodes, and 6 random points   exact to degree 3
 *
 * A cell that is not refined may owe that to a lucky residual. So before a total is believed, each
 * such cell draws again. */
#include "estimate/cubature.h"

#include "base/error.h"
#include "base/jobs.h"
#include "base/random.h"
#include "map/cells.h"

#define WINDOW_COST 300.0 /* nanoseconds */
#define WIDTH                                                                                      \
    2.5 /* standard deviations: more than 1.96, since a few cells may hold much of the variance */
#define AIM 0.75 /* of the variance that is allowed */
#define ROUNDING 1e-13

enum { STRETCH = 8, LEAST_CELLS = 48 };

typedef struct cell {
    poly_point corner[3]; /* from the first corner of its triangle */
    double area;
    int32_t triangle;
    int nodes; /* of the three classes of fixed nodes, how many have been evaluated */
    bool fine, fresh;
    double mean[3]; /* of F over each class */
    double residual;
    double squares, draws; /* of its residuals so far, and a guess from its parent */
} cell;

typedef struct cubature {
    const poly_mesh *mesh;
    const poly_options *options;
    double accuracy;
    POLY_ARRAY(cell) cells;
    POLY_ARRAY(size_t) due; /* cells that are to draw */
    uint64_t seed;
    _Atomic uint64_t windows;
} cubature;

/* The nodes have the barycentric coordinates (a, a, 1 - 2 a), for a = 1/3 and (6 -+ sqrt 15) / 21.
 */
static const double node_at[3] = {1.0 / 3, 0.10128650732345633880, 0.47014206410511508977},
                    node_weight[3] = {9.0 / 40, 0.37781754163448145779, 0.39718245836551854221};

typedef struct worker {
    cubature *c;
    poly_map map;
    poly_cells sums;
    poly_status status;
} worker;

/* A node that rounding puts outside a sliver is replaced by a corner. */
static double value_at(worker *w, const cell *own, double u, double v)
{
    const poly_mesh *mesh = w->c->mesh;
    const int32_t *corner = &mesh->corner[3 * own->triangle];
    const poly_point *at = mesh->shape->at, *p = own->corner;
    poly_located place = {
        {at[*corner].x + (p[0].x + u * (p[1].x - p[0].x) + v * (p[2].x - p[0].x)),
         at[*corner].y + (p[0].y + u * (p[1].y - p[0].y) + v * (p[2].y - p[0].y))},
        own->triangle,
        -1};
    bool inside = true;
    int32_t nearest = *corner;
    for (int k = 0; k < 3; k++) {
        inside &= poly_orient(at[corner[k]], at[corner[(k + 1) % 3]], place.at) > 0;
        nearest = poly_distance(at[corner[k]], place.at) < poly_distance(at[nearest], place.at)
                      ? corner[k]
                      : nearest;
    }
    place = inside ? place : (poly_located){at[nearest], own->triangle, nearest};
    poly_served served = {.farthest = 0};
    if (w->status == POLY_OK)
        w->status = poly_map_spread(&w->map, &place, 1)
                        ? poly_sum_cells(&w->sums, &w->map, w->c->accuracy,
                                         &(poly_options){.jobs = 1}, &served)
                        : POLY_NO_MEMORY;
    w->c->windows += w->map.windows.count;
    return poly_sum_value(served.distance);
}

static double mean_of_turns(worker *w, const cell *own, double u, double v)
{
    return (value_at(w, own, u, v) + value_at(w, own, v, 1 - u - v) +
            value_at(w, own, 1 - u - v, u)) /
           3;
}

/* The symmetric polynomials up to degree 3 are linear in these two. */
static poly_point invariants(double u, double v)
{
    return (poly_point){u * v + (u + v) * (1 - u - v) - 1.0 / 3, u * v * (1 - u - v) - 1.0 / 27};
}

static double polynomial_at(const cell *own, double u, double v)
{
    poly_point a = invariants(node_at[1], node_at[1]), b = invariants(node_at[2], node_at[2]),
               p = invariants(u, v);
    return own->mean[0] + ((own->mean[1] - own->mean[0]) * (p.x * b.y - p.y * b.x) +
                           (own->mean[2] - own->mean[0]) * (a.x * p.y - a.y * p.x)) /
                              (a.x * b.y - a.y * b.x);
}

static void draw(worker *w, cell *own, uint64_t random)
{
    for (; own->nodes < (own->fine ? 3 : 1); own->nodes++)
        own->mean[own->nodes] = (own->nodes ? mean_of_turns : value_at)(w, own, node_at[own->nodes],
                                                                        node_at[own->nodes]);
    double u = poly_uniform(&random), v = poly_uniform(&random);
    if (u + v > 1)
        u = 1 - u, v = 1 - v;
    double turns = mean_of_turns(w, own, u, v);
    own->residual = own->area * (own->fine ? (turns + mean_of_turns(w, own, v, u)) / 2 -
                                                 polynomial_at(own, u, v)
                                           : turns - own->mean[0]);
    own->squares += own->residual * own->residual;
    own->draws++;
    own->fresh = true;
}

static poly_status draw_stretch(void *context, size_t index)
{
    cubature *c = context;
    worker w = {c, .status = POLY_OK};
    if (!poly_map_init(&w.map, c->mesh, c->options && c->options->pinches == POLY_PINCHES_CLOSED))
        w.status = POLY_NO_MEMORY;
    for (size_t i = index * STRETCH;
         w.status == POLY_OK && i < (index + 1) * STRETCH && i < c->due.count; i++)
        draw(&w, &c->cells.items[c->due.items[i]], poly_hash(c->seed, i));
    poly_map_free(&w.map);
    poly_cells_free(&w.sums);
    return w.status;
}

/* Draws for the cells that are new; or for `all` that are not fresh. */
static poly_status draw_cells(cubature *c, bool all)
{
    c->due.count = 0;
    c->seed = poly_hash(c->seed, 3);
    for (size_t i = 0; i < c->cells.count; i++)
        if ((all ? !c->cells.items[i].fresh : c->cells.items[i].draws < 1) && !POLY_PUSH(c->due, i))
            return POLY_NO_MEMORY;
    poly_options quiet = poly_without_progress(c->options);
    return poly_run_jobs(&quiet, (c->due.count + STRETCH - 1) / STRETCH, draw_stretch, c);
}

static double variance_of(const cell *own)
{
    return own->squares / own->draws;
}

/* Halves a cell across its longest side. At a kink, each half has a 16th of its variance. */
static bool halve(cubature *c, size_t index)
{
    cell own = c->cells.items[index];
    int side = 0;
    for (int k = 1; k < 3; k++)
        side = poly_distance(own.corner[k], own.corner[(k + 1) % 3]) >
                       poly_distance(own.corner[side], own.corner[(side + 1) % 3])
                   ? k
                   : side;
    poly_point a = own.corner[side], b = own.corner[(side + 1) % 3],
               tip = own.corner[(side + 2) % 3], middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
    cell half = {{a, middle, tip},
                 own.area / 2,
                 own.triangle,
                 .fine = own.fine,
                 .squares = own.draws > 0 ? variance_of(&own) / 64 : 0,
                 .draws = own.draws > 0 ? 0.5 : 0};
    c->cells.items[index] = half;
    half.corner[0] = b;
    return POLY_PUSH(c->cells, half);
}

static bool begin(cubature *c)
{
    const poly_mesh *mesh = c->mesh;
    double area = 0;
    for (int32_t t = 0; t < mesh->count; t++) {
        if (!poly_part_has_holes(poly_part_of(mesh->shape, mesh->corner[3 * t])))
            continue;
        cell own = {.area = poly_triangle_area(mesh, t), .triangle = t};
        poly_point first = mesh->shape->at[mesh->corner[3 * t]];
        for (int k = 1; k < 3; k++) {
            poly_point p = mesh->shape->at[mesh->corner[3 * t + k]];
            own.corner[k] = (poly_point){p.x - first.x, p.y - first.y};
        }
        area += own.area;
        if (!POLY_PUSH(c->cells, own))
            return false;
    }
    for (size_t i = 0; i < c->cells.count; i++)
        while (c->cells.items[i].area > area / LEAST_CELLS)
            if (!halve(c, i))
                return false;
    return true;
}

/* The variance is the larger of what the last draws show, and what all have shown. */
static poly_estimate total_of(const cubature *c)
{
    poly_sum sum = {0, 0};
    double last = 0, all = 0;
    for (const cell *own = c->cells.items; own < c->cells.items + c->cells.count; own++) {
        double mean = own->mean[0];
        for (int k = 1; own->fine && k < 3; k++)
            mean += node_weight[k] * (own->mean[k] - own->mean[0]);
        poly_sum_add(&sum, own->area * mean + own->residual);
        last += own->residual * own->residual;
        all += variance_of(own);
    }
    return (poly_estimate){poly_sum_value(sum),
                           WIDTH * sqrt(fmax(last, all)) + ROUNDING * poly_sum_value(sum)};
}

/* Refines the worst cells, until they hold enough of the variance to bring it down to the share
 * `goal`, or else most of it. */
static bool refine(cubature *c, double goal)
{
    poly_heap worst = {0};
    double all = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < c->cells.count; i++) {
        c->cells.items[i].fresh = false;
        all += variance_of(&c->cells.items[i]);
        ok = poly_heap_push(&worst, -variance_of(&c->cells.items[i]), (int32_t)i);
    }
    for (double left = all * fmin(1.15 * (1 - goal), 0.8); ok && left > 0 && worst.count;) {
        poly_heap_entry top = poly_heap_pop(&worst);
        cell *own = &c->cells.items[top.item];
        left += top.key;
        if (own->fine) {
            ok = halve(c, (size_t)top.item);
        } else {
            own->fine = true;
            own->squares = variance_of(own) / 2048;
            own->draws = 0.5;
        }
    }
    free(worst.items);
    return ok;
}

static poly_status converge(cubature *c, double exact, double tolerance, poly_estimate *estimate)
{
    if (!begin(c))
        return POLY_NO_MEMORY;
    for (;;) {
        POLY_TRY(draw_cells(c, false));
        *estimate = total_of(c);
        double wanted = fmax(tolerance, 10 * ROUNDING) * (estimate->value + exact),
               spent = WINDOW_COST * (double)c->windows,
               share = pow(fmin(wanted / estimate->error, 1), 0.4); /* of the work that is done */
        bool hopeless = spent > POLY_CUBATURE_BUDGET / 32 && spent > POLY_CUBATURE_BUDGET * share;
        if (hopeless || estimate->error <= 0.95 * wanted) {
            POLY_TRY(draw_cells(c, true));
            *estimate = total_of(c);
            if (hopeless || estimate->error <= wanted)
                return POLY_OK;
        }
        if (c->options && c->options->progress)
            c->options->progress(c->options->progress_context, 0.8 * share);
        if (!refine(c, AIM * pow(wanted / estimate->error, 2)))
            return POLY_NO_MEMORY;
    }
}

poly_status poly_cubature(const poly_mesh *mesh, double exact, double tolerance,
                          const poly_options *options, poly_estimate *estimate)
{
    cubature c = {mesh, options, fmax(tolerance / 100, 1e-12), .seed = options ? options->seed : 0};
    poly_status status = converge(&c, exact, tolerance, estimate);
    POLY_FREE(c.cells.items, c.due.items);
    return status;
}

/* A trial map in the largest part tells how many windows a triangle has. */
double poly_cubature_cost(const poly_mesh *mesh, double tolerance, double limit)
{
    const poly_shape *shape = mesh->shape;
    const poly_part *largest = NULL;
    double cost = 0, most = 0;
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        double size = poly_part_has_holes(part) ? part->corners.end - part->corners.first : 0;
        cost += 8 * size * (size + shape->count / 500.0);
        largest = size > most ? part : largest;
        most = fmax(most, size);
    }
    cost = WINDOW_COST * (cost + most * 12 / sqrt(tolerance));
    if (!largest || 2 * cost > limit)
        return 2 * cost;
    int32_t corner = largest->corners.end - 1;
    poly_map map;
    bool ok = poly_map_init(&map, mesh, false) &&
              poly_map_spread(
                  &map, &(poly_located){shape->at[corner], mesh->half[corner] / 3, corner}, 1);
    cost = ok ? cost * (double)map.windows.count / most : INFINITY;
    poly_map_free(&map);
    return cost;
}
