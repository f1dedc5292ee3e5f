/* A map gives F(x), the integral of the distance from x. That is integrated over triangular cells,
 * which are refined where the error is largest.
 *
 * In a cell, P is a cubic through F at its corners, the middles of its sides and its centroid,
 * which neighbours and halves share. The cell's estimate is the integral of P plus a residual: the
 * area times the mean of F - P over a random point, and over some of its images under the
 * triangle's symmetries. So each estimate is unbiased, whatever F is like, and the sum of the
 * residuals' squares is on average at least the variance of the total. With all six images, the
 * residual of any cubic is zero.
 *
 * Cells are refined by guesses, and by earlier draws. A cell that was not refined may owe that to a
 * lucky draw, so each total is made of new draws only. */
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

typedef struct node {
    poly_point at; /* from the first corner of its triangle */
    int32_t triangle;
    double value;
    int32_t end[2], quarter[2]; /* for the middle of a side that has been halved: its ends, and the
                                   nodes between; or 0 */
} node;

enum { MIDDLE = 3, CENTROID = 6 };

typedef struct cell {
    int32_t
        node[7]; /* the corners, the middles of the sides that start at those, and the centroid */
    int32_t triangle;
    poly_point corner[3];
    double area, residual;
    double squares, draws; /* of its residuals so far, and of a guess that counts as a draw */
} cell;

/* A new cell's variance is guessed from the square of its bulge, and from its parent's variance. */
typedef struct rule {
    int images; /* of a random point */
    double bulge, inherited;
} rule;

static const rule coarse = {1, 0.65, 1.0 / 64}, fine = {6, 0.02, 1.0 / 256};

typedef struct cubature {
    const poly_mesh *mesh;
    const poly_options *options;
    double accuracy;
    rule rule;
    POLY_ARRAY(node) nodes;
    size_t known; /* the first nodes have their values */
    POLY_ARRAY(cell) cells;
    uint64_t seed;
    _Atomic uint64_t windows;
    bool failed;
} cubature;

typedef struct worker {
    cubature *c;
    poly_map map;
    poly_cells sums;
    poly_status status;
} worker;

/* A place that is on a side, or that rounding puts outside, is moved in a little. */
static poly_located locate(const poly_mesh *mesh, int32_t triangle, poly_point offset)
{
    const int32_t *corner = &mesh->corner[3 * triangle];
    const poly_point *at = mesh->shape->at, a = at[corner[0]], b = at[corner[1]], c = at[corner[2]],
                     inward = {((b.x - a.x) + (c.x - a.x)) / 3 - offset.x,
                               ((b.y - a.y) + (c.y - a.y)) / 3 - offset.y};
    for (int step = 0; step <= 24; step++) {
        double share = step ? ldexp(1, 2 * step - 48) : 0;
        poly_point p = {a.x + (offset.x + share * inward.x), a.y + (offset.y + share * inward.y)};
        if (poly_orient(a, b, p) > 0 && poly_orient(b, c, p) > 0 && poly_orient(c, a, p) > 0)
            return (poly_located){p, triangle, -1};
        for (int k = 0; k < 3; k++)
            if (poly_same(p, at[corner[k]]))
                return (poly_located){p, triangle, corner[k]};
    }
    return (poly_located){a, triangle, *corner};
}

static double value_at(worker *w, int32_t triangle, poly_point offset)
{
    poly_located place = locate(w->c->mesh, triangle, offset);
    poly_served served = {.area = {0, 0}};
    if (w->status == POLY_OK)
        w->status = poly_map_spread(&w->map, &place, 1)
                        ? poly_sum_cells(&w->sums, &w->map, w->c->accuracy,
                                         &(poly_options){.jobs = 1}, &served)
                        : POLY_NO_MEMORY;
    w->c->windows += w->map.windows.count;
    return poly_sum_value(served.distance);
}

/* The quadratic through the nodes on a cell's sides, at some barycentric coordinates. */
static double quadratic_at(const cubature *c, const cell *own, const double *share)
{
    double sum = 0;
    for (int k = 0; k < 3; k++)
        sum += share[k] * ((2 * share[k] - 1) * c->nodes.items[own->node[k]].value +
                           4 * share[(k + 1) % 3] * c->nodes.items[own->node[MIDDLE + k]].value);
    return sum;
}

/* How far F is above the quadratic at the centroid. */
static double bulge_of(const cubature *c, const cell *own)
{
    return c->nodes.items[own->node[CENTROID]].value -
           quadratic_at(c, own, (const double[]){1.0 / 3, 1.0 / 3, 1.0 / 3});
}

static void draw(worker *w, cell *own, uint64_t random)
{
    const poly_point *p = own->corner;
    double u = poly_uniform(&random), v = poly_uniform(&random), bulge = bulge_of(w->c, own),
           sum = 0, drawn[3] = {fmin(u, v), fabs(u - v), 1 - fmax(u, v)};
    for (int i = 0; i < w->c->rule.images; i++) {
        double s[3] = {drawn[i % 3], drawn[(i + 1 + i / 3) % 3], drawn[(i + 2 - i / 3) % 3]};
        sum += value_at(w, own->triangle,
                        (poly_point){s[0] * p[0].x + s[1] * p[1].x + s[2] * p[2].x,
                                     s[0] * p[0].y + s[1] * p[1].y + s[2] * p[2].y}) -
               quadratic_at(w->c, own, s) - 27 * s[0] * s[1] * s[2] * bulge;
    }
    own->residual = own->area * sum / w->c->rule.images;
    own->draws++;
    own->squares += own->residual * own->residual;
}

/* Works on the nodes that have no values yet; or, if there are none, draws for the cells. */
static poly_status work_stretch(void *context, size_t index)
{
    cubature *c = context;
    worker w = {c, .status = POLY_OK};
    if (!poly_map_init(&w.map, c->mesh, c->options && c->options->pinches == POLY_PINCHES_CLOSED))
        w.status = POLY_NO_MEMORY;
    size_t unknown = c->nodes.count - c->known;
    for (size_t i = index * STRETCH;
         i < (index + 1) * STRETCH && i < (unknown ? unknown : c->cells.count); i++) {
        node *own = unknown ? &c->nodes.items[c->known + i] : NULL;
        if (own)
            own->value = value_at(&w, own->triangle, own->at);
        else
            draw(&w, &c->cells.items[i], poly_hash(c->seed, i));
    }
    poly_map_free(&w.map);
    poly_cells_free(&w.sums);
    return w.status;
}

static poly_status run_stretches(cubature *c, size_t count)
{
    poly_options quiet = poly_without_progress(c->options);
    return c->failed ? POLY_NO_MEMORY
                     : poly_run_jobs(&quiet, (count + STRETCH - 1) / STRETCH, work_stretch, c);
}

/* Evaluates the new nodes, and guesses the new cells' variances from their bulges. */
static poly_status survey(cubature *c)
{
    POLY_TRY(run_stretches(c, c->nodes.count - c->known));
    c->known = c->nodes.count;
    for (cell *own = c->cells.items; own < c->cells.items + c->cells.count; own++) {
        own->squares += own->draws > 0 ? 0 : c->rule.bulge * pow(own->area * bulge_of(c, own), 2);
        own->draws = fmax(own->draws, 1);
    }
    return POLY_OK;
}

static double variance_of(const cell *own)
{
    return own->squares / own->draws;
}

static poly_point between(poly_point a, poly_point b)
{
    return (poly_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

static int32_t add_node(cubature *c, int32_t triangle, poly_point at)
{
    c->failed |= !POLY_PUSH(c->nodes, (node){at, triangle, .value = 0});
    return (int32_t)c->nodes.count - 1;
}

static void add_centroid(cubature *c, cell *own)
{
    const poly_point *p = own->corner;
    own->node[CENTROID] =
        add_node(c, own->triangle,
                 (poly_point){(p[0].x + p[1].x + p[2].x) / 3, (p[0].y + p[1].y + p[2].y) / 3});
}

/* The cell on the other side may have made it already. */
static int32_t quarter_node(cubature *c, int32_t middle, int32_t end, int32_t triangle,
                            poly_point at)
{
    const node known = c->nodes.items[middle];
    int k = known.quarter[0] && known.end[0] != end;
    if (known.quarter[k])
        return known.quarter[k];
    int32_t quarter = add_node(c, triangle, at);
    c->nodes.items[middle].end[k] = end;
    return c->nodes.items[middle].quarter[k] = quarter;
}

/* Halves a cell across its longest side. */
static void halve(cubature *c, size_t index)
{
    const cell own = c->cells.items[index];
    const poly_point *p = own.corner;
    int side = 0;
    for (int k = 1; k < 3; k++)
        side = poly_distance(p[k], p[(k + 1) % 3]) > poly_distance(p[side], p[(side + 1) % 3])
                   ? k
                   : side;
    int tip = (side + 2) % 3;
    poly_point middle = between(p[side], p[(side + 1) % 3]);
    int32_t cut = add_node(c, own.triangle, between(middle, p[tip]));
    for (int k = 0; k < 2; k++) {
        int end = (side + k) % 3;
        cell half = {{own.node[end], own.node[MIDDLE + side], own.node[tip],
                      quarter_node(c, own.node[MIDDLE + side], own.node[end], own.triangle,
                                   between(p[end], middle)),
                      cut, own.node[MIDDLE + (k ? end : tip)]},
                     own.triangle,
                     {p[end], middle, p[tip]},
                     own.area / 2,
                     .squares = own.draws > 0 ? variance_of(&own) * c->rule.inherited : 0};
        add_centroid(c, &half);
        if (k)
            c->failed |= !POLY_PUSH(c->cells, half);
        else
            c->cells.items[index] = half;
    }
}

/* `shared` has the nodes so far, from 1: by corner, and then by half-edge. */
static void add_triangle(cubature *c, int32_t t, int32_t *shared)
{
    const poly_mesh *mesh = c->mesh;
    const poly_point *at = mesh->shape->at, first = at[mesh->corner[3 * t]];
    cell own = {.triangle = t, .area = poly_triangle_area(mesh, t)};
    for (int k = 1; k < 3; k++)
        own.corner[k] = (poly_point){at[mesh->corner[3 * t + k]].x - first.x,
                                     at[mesh->corner[3 * t + k]].y - first.y};
    for (int k = 0; k < 6; k++) {
        int32_t half = 3 * t + k % 3, twin = mesh->twin[half],
                *slot = &shared[k < MIDDLE ? mesh->corner[half]
                                           : mesh->shape->count + (twin > half ? twin : half)];
        if (!*slot)
            *slot =
                1 + add_node(c, t, between(own.corner[k % 3], own.corner[(k + k / MIDDLE) % 3]));
        own.node[k] = *slot - 1;
    }
    add_centroid(c, &own);
    c->failed |= !POLY_PUSH(c->cells, own);
}

static void begin(cubature *c)
{
    const poly_mesh *mesh = c->mesh;
    int32_t *shared = POLY_ZEROED(int32_t, (size_t)mesh->shape->count + 3 * (size_t)mesh->count);
    double area = 0;
    c->failed = !shared;
    for (int32_t t = 0; shared && t < mesh->count; t++)
        if (poly_part_has_holes(poly_part_of(mesh->shape, mesh->corner[3 * t])))
            add_triangle(c, t, shared);
    free(shared);
    for (size_t i = 0; i < c->cells.count; i++)
        area += c->cells.items[i].area;
    for (size_t i = 0; i < c->cells.count; i++)
        while (c->cells.items[i].area > area / LEAST_CELLS && !c->failed)
            halve(c, i);
}

typedef struct totals {
    double value;
    double shown, expected; /* the variance by the last draws, and by all draws and guesses */
} totals;

static totals totals_of(const cubature *c)
{
    poly_sum sum = {0, 0};
    double last = 0, all = 0;
    for (const cell *own = c->cells.items; own < c->cells.items + c->cells.count; own++) {
        double mean = 0.45 * bulge_of(c, own);
        for (int k = 0; k < 3; k++)
            mean += c->nodes.items[own->node[MIDDLE + k]].value / 3;
        poly_sum_add(&sum, own->area * mean + own->residual);
        last += own->residual * own->residual;
        all += variance_of(own);
    }
    return (totals){poly_sum_value(sum), last, all};
}

/* Refines the worst cells, until they hold enough of the variance to bring it down to the share
 * `goal`, or else most of it. */
static void refine(cubature *c, double goal)
{
    poly_heap worst = {0};
    double all = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < c->cells.count; i++) {
        all += variance_of(&c->cells.items[i]);
        ok = poly_heap_push(&worst, -variance_of(&c->cells.items[i]), (int32_t)i);
    }
    for (double left = all * fmin(1.15 * (1 - goal), 0.8); ok && left > 0 && worst.count;) {
        poly_heap_entry top = poly_heap_pop(&worst);
        left += top.key;
        halve(c, (size_t)top.item);
    }
    free(worst.items);
    c->failed |= !ok;
}

static poly_status converge(cubature *c, double exact, double tolerance, poly_estimate *estimate)
{
    double trust = 1; /* the variance that the last draws showed, over that which was expected */
    begin(c);
    for (int round = 0;; round++) {
        POLY_TRY(survey(c));
        totals t = totals_of(c);
        double wanted = fmax(tolerance, 10 * ROUNDING) * (t.value + exact),
               spent = WINDOW_COST * (double)c->windows,
               goal = AIM * pow(wanted / WIDTH, 2) / (trust * t.expected),
               share = pow(fmin(goal, 1), 0.2); /* of the work that is done */
        bool hopeless = spent > POLY_CUBATURE_BUDGET / 32 && spent > POLY_CUBATURE_BUDGET * share;
        if (hopeless || goal >= 0.9 || (c->rule.images > 1 && round % 8 == 7)) {
            c->seed = poly_hash(c->seed, 3);
            POLY_TRY(run_stretches(c, c->cells.count));
            t = totals_of(c);
            *estimate =
                (poly_estimate){t.value, WIDTH * sqrt(fmax(t.shown, (t.shown + t.expected) / 2)) +
                                             ROUNDING * t.value};
            if (hopeless || estimate->error <= wanted)
                return POLY_OK;
            trust = t.shown / t.expected;
            goal = AIM * pow(wanted / estimate->error, 2);
        }
        if (c->options && c->options->progress)
            c->options->progress(c->options->progress_context, 0.8 * share);
        refine(c, goal);
    }
}

poly_status poly_cubature(const poly_mesh *mesh, double exact, double tolerance,
                          const poly_options *options, poly_estimate *estimate)
{
    cubature c = {mesh, options, fmax(tolerance / 100, 1e-12), tolerance < 3e-7 ? fine : coarse,
                  .seed = options ? options->seed : 0};
    poly_status status = converge(&c, exact, tolerance, estimate);
    POLY_FREE(c.nodes.items, c.cells.items);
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
    cost = WINDOW_COST * (cost + most * 30 / sqrt(tolerance));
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
