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

#define WINDOW_COST 300.0 /* nanoseconds, as measured */

/* The half-width, in standard deviations. It is more than 1.96, since a few cells may hold much of
 * the variance. */
#define WIDTH 2.5

/* The share of the total that the half-width allows for the maps' rounding. */
#define ROUNDING 1e-13

/* A map's cells must add up within a hundredth of the tolerance, but need not do better than this.
 */
#define BEST_ACCURACY 1e-12

/* The rest of these were chosen by trial. */
#define AIM 0.75            /* of the variance that is allowed */
#define NEAR_GOAL 0.9       /* a total is drawn once the variance need fall by no more than this */
#define SPARE 1.15          /* a round refines so much more of the variance than the goal asks */
#define MOST_REFINED 0.8    /* and at most this share of it */
#define FINE_TOLERANCE 3e-7 /* below which all six images pay */
enum {
    STRETCH = 8, /* the maps or cells of one job */
    LEAST_CELLS = 48,
    ROUNDS_TO_A_DRAW = 8, /* of the fine rule, whose guesses drift */
};

/* The mean over a triangle of the cubic that is 0 on its sides, and 1 at its centroid. */
#define MEAN_BUBBLE 0.45

/* A place at which F is known. */
typedef struct node {
    poly_point at; /* from the first corner of its triangle */
    int32_t triangle;
    double value;
    /* For the middle of a side that has been halved: the side's ends, and the nodes between the
     * middle and those; or 0. */
    int32_t end[2], quarter[2];
} node;

enum { MIDDLE = 3, CENTROID = 6 };

typedef struct cell {
    /* The corners, the middles of the sides that start at those, and the centroid. */
    int32_t node[7];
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

/* A place that is on a side, or that rounding puts outside, is moved in a little: by ever larger
 * shares of the way to the centroid, from 4^-23 to all of it. */
static poly_located locate(const poly_mesh *mesh, int32_t triangle, poly_point offset)
{
    enum { STEPS = 24 };
    const int32_t *corner = &mesh->corner[3 * triangle];
    const poly_point *at = mesh->shape->at;
    poly_point a = at[corner[0]], b = at[corner[1]], c = at[corner[2]];
    poly_point inward = {((b.x - a.x) + (c.x - a.x)) / 3 - offset.x,
                         ((b.y - a.y) + (c.y - a.y)) / 3 - offset.y};
    for (int step = 0; step <= STEPS; step++) {
        double share = step ? ldexp(1, 2 * (step - STEPS)) : 0;
        poly_point p = {a.x + (offset.x + share * inward.x), a.y + (offset.y + share * inward.y)};
        if (poly_orient(a, b, p) > 0 && poly_orient(b, c, p) > 0 && poly_orient(c, a, p) > 0)
            return (poly_located){p, triangle, -1};
        for (int k = 0; k < 3; k++)
            if (poly_same(p, at[corner[k]]))
                return (poly_located){p, triangle, corner[k]};
    }
    return (poly_located){a, triangle, *corner};
}

/* F at a place. After a failure it is 0, and the worker's status tells. */
static double value_at(worker *w, int32_t triangle, poly_point offset)
{
    if (w->status != POLY_OK)
        return 0;
    poly_located place = locate(w->c->mesh, triangle, offset);
    poly_served served = {.area = {0, 0}};
    const poly_options alone = {.jobs = 1};
    w->status = POLY_NO_MEMORY;
    if (poly_map_spread(&w->map, &place, 1))
        w->status = poly_sum_cells(&w->sums, &w->map, w->c->accuracy, &alone, &served);
    w->c->windows += w->map.windows.count;
    return poly_sum_value(served.distance);
}

/* The quadratic through the nodes on a cell's sides, at some barycentric coordinates. */
static double quadratic_at(const cubature *c, const cell *own, const double *share)
{
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        double corner = c->nodes.items[own->node[k]].value;
        double middle = c->nodes.items[own->node[MIDDLE + k]].value;
        sum += share[k] * ((2 * share[k] - 1) * corner + 4 * share[(k + 1) % 3] * middle);
    }
    return sum;
}

/* How far F is above the quadratic at the centroid. */
static double bulge_of(const cubature *c, const cell *own)
{
    return c->nodes.items[own->node[CENTROID]].value -
           quadratic_at(c, own, (const double[]){1.0 / 3, 1.0 / 3, 1.0 / 3});
}

/* Sets a cell's residual from a new random point. */
static void draw(worker *w, cell *own, uint64_t random)
{
    static const int images[6][3] = {{0, 1, 2}, {1, 2, 0}, {2, 0, 1},
                                     {0, 2, 1}, {1, 0, 2}, {2, 1, 0}};
    double u = poly_uniform(&random);
    double v = poly_uniform(&random);
    double drawn[3] = {fmin(u, v), fabs(u - v), 1 - fmax(u, v)}; /* barycentric coordinates */
    const poly_point *p = own->corner;
    double bulge = bulge_of(w->c, own), sum = 0;
    for (int i = 0; i < w->c->rule.images; i++) {
        double s[3] = {drawn[images[i][0]], drawn[images[i][1]], drawn[images[i][2]]};
        poly_point place = {s[0] * p[0].x + s[1] * p[1].x + s[2] * p[2].x,
                            s[0] * p[0].y + s[1] * p[1].y + s[2] * p[2].y};
        double bubble = 27 * s[0] * s[1] * s[2];
        sum += value_at(w, own->triangle, place) - quadratic_at(w->c, own, s) - bubble * bulge;
    }
    own->residual = own->area * sum / w->c->rule.images;
    own->draws++;
    own->squares += own->residual * own->residual;
}

static worker start_worker(cubature *c)
{
    worker w = {c, .status = POLY_OK};
    bool closed = c->options && c->options->pinches == POLY_PINCHES_CLOSED;
    if (!poly_map_init(&w.map, c->mesh, closed))
        w.status = POLY_NO_MEMORY;
    return w;
}

static poly_status end_worker(worker *w)
{
    poly_map_free(&w->map);
    poly_cells_free(&w->sums);
    return w->status;
}

static poly_status evaluate_nodes(void *context, size_t index)
{
    cubature *c = context;
    worker w = start_worker(c);
    size_t first = c->known + index * STRETCH;
    for (size_t i = first; i < first + STRETCH && i < c->nodes.count; i++) {
        node *own = &c->nodes.items[i];
        own->value = value_at(&w, own->triangle, own->at);
    }
    return end_worker(&w);
}

static poly_status draw_in_cells(void *context, size_t index)
{
    cubature *c = context;
    worker w = start_worker(c);
    for (size_t i = index * STRETCH; i < (index + 1) * STRETCH && i < c->cells.count; i++)
        draw(&w, &c->cells.items[i], poly_hash(c->seed, i));
    return end_worker(&w);
}

static poly_status run_stretches(cubature *c, size_t count, poly_job_fn *job)
{
    if (c->failed)
        return POLY_NO_MEMORY;
    poly_options quiet = poly_without_progress(c->options);
    return poly_run_jobs(&quiet, (count + STRETCH - 1) / STRETCH, job, c);
}

/* Evaluates the new nodes, and guesses the new cells' variances from their bulges. */
static poly_status survey(cubature *c)
{
    POLY_TRY(run_stretches(c, c->nodes.count - c->known, evaluate_nodes));
    c->known = c->nodes.count;
    for (cell *own = c->cells.items; own < c->cells.items + c->cells.count; own++) {
        if (own->draws > 0)
            continue;
        own->squares += c->rule.bulge * pow(own->area * bulge_of(c, own), 2);
        own->draws = 1;
    }
    return POLY_OK;
}

static double variance_of(const cell *own)
{
    return own->squares / own->draws;
}

static poly_point middle_of(poly_point a, poly_point b)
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

/* The node between the middle of a side and one of its ends. The cell on the other side may have
 * made it already. */
static int32_t quarter_node(cubature *c, int32_t middle, int32_t end, int32_t triangle,
                            poly_point at)
{
    const node known = c->nodes.items[middle];
    bool first_is_other_end = known.quarter[0] && known.end[0] != end;
    int slot = first_is_other_end ? 1 : 0;
    if (known.quarter[slot])
        return known.quarter[slot];
    int32_t quarter = add_node(c, triangle, at);
    c->nodes.items[middle].end[slot] = end;
    c->nodes.items[middle].quarter[slot] = quarter;
    return quarter;
}

static int longest_side(const poly_point p[3])
{
    int side = 0;
    for (int k = 1; k < 3; k++)
        if (poly_distance(p[k], p[(k + 1) % 3]) > poly_distance(p[side], p[(side + 1) % 3]))
            side = k;
    return side;
}

/* Halves a cell across its longest side. Each half has the corners end, middle and tip.
 *
 *                 tip
 *                / | \
 *               /  cut\
 *              /   |   \
 *           end--middle--end                                                                   */
static void halve(cubature *c, size_t index)
{
    const cell own = c->cells.items[index];
    const poly_point *p = own.corner;
    int side = longest_side(p), tip = (side + 2) % 3;
    poly_point middle = middle_of(p[side], p[(side + 1) % 3]);
    int32_t middle_node = own.node[MIDDLE + side];
    int32_t cut = add_node(c, own.triangle, middle_of(middle, p[tip]));
    double inherited = own.draws > 0 ? variance_of(&own) * c->rule.inherited : 0;
    for (int k = 0; k < 2; k++) {
        int end = (side + k) % 3;
        int32_t quarter =
            quarter_node(c, middle_node, own.node[end], own.triangle, middle_of(p[end], middle));
        int32_t outer = own.node[MIDDLE + (k == 0 ? tip : end)];
        cell half = {{own.node[end], middle_node, own.node[tip], quarter, cut, outer},
                     own.triangle,
                     {p[end], middle, p[tip]},
                     own.area / 2,
                     .squares = inherited};
        add_centroid(c, &half);
        if (k == 0)
            c->cells.items[index] = half;
        else if (!POLY_PUSH(c->cells, half))
            c->failed = true;
    }
}

/* The node that a slot names, from 1. It is made if the slot is still 0. */
static int32_t shared_node(cubature *c, int32_t *slot, int32_t triangle, poly_point at)
{
    if (!*slot)
        *slot = 1 + add_node(c, triangle, at);
    return *slot - 1;
}

/* `shared` has a slot for each corner, and then one for each half-edge. */
static void add_triangle(cubature *c, int32_t t, int32_t *shared)
{
    const poly_mesh *mesh = c->mesh;
    const int32_t *corners = &mesh->corner[3 * t];
    const poly_point *at = mesh->shape->at, first = at[corners[0]];
    cell own = {.triangle = t, .area = poly_triangle_area(mesh, t)};
    for (int k = 0; k < 3; k++) {
        own.corner[k] = (poly_point){at[corners[k]].x - first.x, at[corners[k]].y - first.y};
        own.node[k] = shared_node(c, &shared[corners[k]], t, own.corner[k]);
    }
    for (int k = 0; k < 3; k++) {
        int32_t half = 3 * t + k, twin = mesh->twin[half];
        int32_t *slot = &shared[mesh->shape->count + (twin > half ? twin : half)];
        own.node[MIDDLE + k] =
            shared_node(c, slot, t, middle_of(own.corner[k], own.corner[(k + 1) % 3]));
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
        double mean = MEAN_BUBBLE * bulge_of(c, own);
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
    double left = all * fmin(SPARE * (1 - goal), MOST_REFINED);
    while (ok && left > 0 && worst.count) {
        poly_heap_entry top = poly_heap_pop(&worst);
        left += top.key;
        halve(c, (size_t)top.item);
    }
    free(worst.items);
    c->failed |= !ok;
}

/* Refines the cells in rounds. Once their expected variance is small enough, it draws a total, and
 * stops if that agrees. The work grows about as the variance to the power -1/5, which tells early
 * whether the budget will do. */
static poly_status converge(cubature *c, double exact, double tolerance, poly_estimate *estimate)
{
    double trust = 1; /* the variance that the last draws showed, over that which was expected */
    begin(c);
    for (int round = 0;; round++) {
        POLY_TRY(survey(c));
        totals t = totals_of(c);
        double wanted = fmax(tolerance, 10 * ROUNDING) * (t.value + exact);
        double goal = AIM * pow(wanted / WIDTH, 2) / (trust * t.expected);
        double share_done = pow(fmin(goal, 1), 0.2);
        double spent = WINDOW_COST * (double)c->windows;
        bool can_tell = spent > POLY_CUBATURE_BUDGET / 32;
        bool hopeless = can_tell && spent > POLY_CUBATURE_BUDGET * share_done;
        bool is_due = c->rule.images > 1 && (round + 1) % ROUNDS_TO_A_DRAW == 0;
        if (hopeless || goal >= NEAR_GOAL || is_due) {
            c->seed = poly_hash(c->seed, 3);
            POLY_TRY(run_stretches(c, c->cells.count, draw_in_cells));
            t = totals_of(c);
            double variance = fmax(t.shown, (t.shown + t.expected) / 2);
            *estimate = (poly_estimate){t.value, WIDTH * sqrt(variance) + ROUNDING * t.value};
            if (hopeless || estimate->error <= wanted)
                return POLY_OK;
            trust = t.shown / t.expected;
            goal = AIM * pow(wanted / estimate->error, 2);
        }
        poly_report_progress(c->options, 0.8 * share_done); /* the last draw is the rest */
        refine(c, goal);
    }
}

poly_status poly_cubature(const poly_mesh *mesh, double exact, double tolerance,
                          const poly_options *options, poly_estimate *estimate)
{
    cubature c = {.mesh = mesh,
                  .options = options,
                  .accuracy = fmax(tolerance / 100, BEST_ACCURACY),
                  .rule = tolerance < FINE_TOLERANCE ? fine : coarse,
                  .seed = options ? options->seed : 0};
    poly_status status = converge(&c, exact, tolerance, estimate);
    POLY_FREE(c.nodes.items, c.cells.items);
    return status;
}

/* A part needs about 8 maps for each corner, and the largest about 30 / sqrt(tolerance) more. Those
 * factors were fitted to timings. A map has at least two windows for each corner, and a trial map
 * in the largest part tells how many more. */
double poly_cubature_cost(const poly_mesh *mesh, double tolerance, double limit)
{
    const poly_shape *shape = mesh->shape;
    const poly_part *largest = NULL;
    double corners = 0, most = 0; /* the former in all the maps */
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        double size = poly_part_has_holes(part) ? poly_corner_count(part) : 0;
        corners += 8 * size * (size + shape->count / 500.0);
        if (size > most) {
            largest = part;
            most = size;
        }
    }
    double cost = WINDOW_COST * (corners + most * 30 / sqrt(tolerance));
    if (!largest || 2 * cost > limit)
        return 2 * cost;
    poly_located source = poly_located_corner(mesh, largest->corners.end - 1);
    poly_map map;
    bool ok = poly_map_init(&map, mesh, false) && poly_map_spread(&map, &source, 1);
    cost = ok ? cost * (double)map.windows.count / most : INFINITY;
    poly_map_free(&map);
    return cost;
}
