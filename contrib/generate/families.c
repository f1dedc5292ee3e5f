/* The families that are drawn by formula or by recursion. Their proportions were chosen by eye. A
 * seed must always give the same shape, so neither they nor the order of the draws may change. */
#include "generate/families.h"

#include "common/compare.h"
#include "generate/dice.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void add(outline *out, double x, double y)
{
    outline_add(out, (poly_point){x, y});
}

static poly_point polar(double radius, double turns)
{
    return (poly_point){radius * cos(2 * M_PI * turns), radius * sin(2 * M_PI * turns)};
}

static poly_point between(poly_point a, poly_point b, double t)
{
    return (poly_point){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

static int side_of(poly_point from, poly_point to, poly_point p)
{
    return compare_doubles(poly_cross_product(from, to, from, p), 0);
}

static int at_least(int least, int count)
{
    return count > least ? count : least;
}

/* Corners at equal angles. Every other one is at `inner`, and each is up to `noise` further in. */
static void add_wheel(outline *out, int count, double inner, double noise, uint64_t *random)
{
    for (int i = 0; i < count; i++) {
        double radius = i % 2 ? inner : 1;
        radius -= noise * dice_uniform(random);
        outline_add(out, polar(radius, (double)i / count));
    }
    outline_end_ring(out, false);
}

static void make_regular(outline *out, int size, uint64_t *random)
{
    add_wheel(out, size, 1, 0, random);
}

/* Dents a tenth of an edge deep: nearly every corner still sees nearly every other. */
static void make_round(outline *out, int size, uint64_t *random)
{
    add_wheel(out, size, 1, 0.6 / size, random);
}

static void make_star(outline *out, int size, uint64_t *random)
{
    add_wheel(out, at_least(6, size - size % 2), 0.45, 0.15, random);
}

static void make_spiral(outline *out, int size, uint64_t *random)
{
    int steps = at_least(2, size / 2);
    double turns = (steps - 1) / (8 + sqrt(steps) * 4);
    double start = dice_uniform(random);
    for (int i = 0; i < steps; i++) { /* out along the outer wall */
        double along = turns * i / (steps - 1);
        outline_add(out, polar(along + 1, start + along));
    }
    for (int i = steps - 1; i >= 0; i--) { /* and back along the inner one */
        double along = turns * i / (steps - 1);
        outline_add(out, polar(along + 0.4, start + along));
    }
    outline_end_ring(out, false);
}

static void make_comb(outline *out, int size, uint64_t *random)
{
    int teeth = at_least(1, size / 4);
    for (int i = teeth - 1; i >= 0; i--) {
        double height = 3 + (double)(dice_roll(random) % 6);
        add(out, 2 * i + 1, i == teeth - 1 ? 0 : 1);
        add(out, 2 * i + 1, height);
        add(out, 2 * i, height);
        add(out, 2 * i, i == 0 ? 0 : 1);
    }
    outline_end_ring(out, false);
}

/* The paper's appendix A. The tips hang in an arc, so that a line can cut off any run of them. */
static void make_spikes(outline *out, int size, uint64_t *random)
{
    int spikes = at_least(1, (size - 4) / 3);
    double width = 4.0 * spikes + 2;
    add(out, 0, 0);
    add(out, width, 0);
    add(out, width, width);
    for (int i = spikes - 1; i >= 0; i--) {
        double x = 4.0 * i + 3;
        double off_centre = x / width - 0.5;
        add(out, x + 1, width);
        add(out, x + dice_uniform(random) - 0.5, width * (0.5 + off_centre * off_centre));
        add(out, x - 1, width);
    }
    add(out, 0, width);
    outline_end_ring(out, false);
}

static void add_box(outline *out, poly_point low, poly_point high, bool hole)
{
    add(out, low.x, low.y);
    add(out, high.x, low.y);
    add(out, high.x, high.y);
    add(out, low.x, high.y);
    outline_end_ring(out, hole);
}

static void make_columns(outline *out, int size, uint64_t *random)
{
    int count = at_least(1, size / 4 - 1);
    int across = (int)ceil(sqrt(count));
    int rows = (count + across - 1) / across;
    add_box(out, (poly_point){0, 0}, (poly_point){5 * across + 2, 5 * rows + 2}, false);
    for (int i = 0; i < count; i++) {
        int row = i / across;
        int column = i % across;
        double x = 5 * column + 2 + (double)(dice_roll(random) % 3);
        double y = 5 * row + 2 + (double)(dice_roll(random) % 3);
        add_box(out, (poly_point){x, y}, (poly_point){x + 1, y + 1}, true);
    }
}

/* A row of triangular holes at `x`, between the heights 0 and 1. */
static void add_posts(outline *out, double x, int posts, uint64_t *random)
{
    double side = 0.3 / posts;
    for (int i = 0; i < posts; i++) {
        double y = (i + 0.2 + 0.2 * dice_uniform(random)) / posts;
        add(out, x, y);
        add(out, x + side * dice_uniform(random), y + side);
        add(out, x + side, y + side / 4);
        outline_end_ring(out, true);
    }
}

/* The worst case for triangular expansion. From each corner of the first row of posts, the second
 * row cuts the view into many beams, and each beam crosses all the thin triangles of the hall. */
static void make_pickets(outline *out, int size, uint64_t *random)
{
    int posts = at_least(1, size / 12);
    int steps = 3 * posts;
    add(out, -20, 0);
    for (int i = 0; i < steps; i++)
        add(out, 1 + i / (double)steps, 0);
    for (int i = steps - 1; i >= 0; i--)
        add(out, 1 + i / (double)steps, 1);
    add(out, -20, 1);
    outline_end_ring(out, false);
    add_posts(out, -18, posts, random);
    add_posts(out, 0, posts, random);
}

/* A unit square with notches along its floor and its ceiling: every odd corner ends a pocket. */
static void make_pockets(outline *out, int size, uint64_t *random)
{
    int pockets = at_least(1, size / 4);
    for (int wall = 0; wall < 2; wall++) {
        for (int i = 0; i <= 2 * pockets; i++) {
            /* The even corners draw their numbers too, and do not use them. */
            double shift = dice_uniform(random) - 0.5;
            double reach = 0.5 + 2 * dice_uniform(random);
            bool is_tip = i % 2 == 1;
            double along = (is_tip ? i + shift : i) / (2 * pockets);
            double depth = is_tip ? reach / pockets : 0;
            add(out, wall ? 1 - along : along, wall ? 1 + depth : -depth);
        }
    }
    outline_end_ring(out, false);
}

/* Midpoint displacement. The path from a to b stays inside the kite a, outer, b, inner, and the
 * kites of its two halves do not overlap, so it never crosses itself. */
static void add_shore(outline *out, poly_point a, poly_point b, poly_point inner, poly_point outer,
                      int count, uint64_t *random)
{
    if (count < 2) {
        outline_add(out, a);
        return;
    }
    poly_point middle = between(inner, outer, 0.15 + 0.7 * dice_uniform(random));
    const double share = 0.52; /* of the way to the kite's tips, for the tips of a half's kite */
    add_shore(out, a, middle, between(a, inner, share), between(a, outer, share), count / 2,
              random);
    add_shore(out, middle, b, between(b, inner, share), between(b, outer, share), count - count / 2,
              random);
}

static void make_coast(outline *out, int size, uint64_t *random)
{
    int sides = size < 6 ? size : 6;
    for (int i = 0; i < sides; i++) {
        poly_point from = polar(1, (double)i / sides);
        poly_point to = polar(1, (double)((i + 1) % sides) / sides);
        double middle = (i + 0.5) / sides;
        add_shore(out, from, to, polar(0.2, middle), polar(1.5, middle), (size + i) / sides,
                  random);
    }
    outline_end_ring(out, false);
}

/* Moves to the front the points for which side_of gives `side`, and returns their number. */
static int partition(poly_point *points, int count, poly_point from, poly_point to, int side)
{
    int front = 0;
    for (int i = 0; i < count; i++) {
        if (side_of(from, to, points[i]) == side) {
            poly_point swapped = points[front];
            points[front++] = points[i];
            points[i] = swapped;
        }
    }
    return front;
}

/* Orders points into a path from a to b, by Auer and Held's space partitioning. */
static void order_as_path(poly_point *points, int count, poly_point a, poly_point b,
                          uint64_t *random)
{
    if (count < 2)
        return;
    int chosen = (int)(dice_roll(random) % (uint64_t)count);
    poly_point pivot = points[chosen];
    poly_point foot = between(a, b, 0.1 + 0.8 * dice_uniform(random));
    points[chosen] = points[count - 1];
    int front = partition(points, count - 1, foot, pivot, side_of(foot, pivot, a));
    points[count - 1] = points[front];
    points[front] = pivot;
    order_as_path(points, front, a, pivot, random);
    order_as_path(points + front + 1, count - front - 1, pivot, b, random);
}

static void make_random(outline *out, int size, uint64_t *random)
{
    for (int i = 0; i < size; i++) {
        double x = dice_uniform(random);
        double y = dice_uniform(random);
        add(out, x, y);
    }
    outline_end_ring(out, false);
    /* The ring goes from a to b on the right of their line, and back on the left. */
    poly_point *p = out->corners.items;
    poly_point a = p[0];
    poly_point b = p[size - 1];
    int below = partition(p + 1, size - 2, a, b, -1);
    p[size - 1] = p[1 + below];
    p[1 + below] = b;
    order_as_path(p + 1, below, a, b, random);
    order_as_path(p + 2 + below, size - 2 - below, b, a, random);
}

const family families[] = {{"regular", make_regular, LARGEST_SIZE},
                           {"round", make_round, LARGEST_SIZE},
                           {"star", make_star, LARGEST_SIZE},
                           {"spiral", make_spiral, LARGEST_SIZE},
                           {"comb", make_comb, LARGEST_SIZE},
                           {"spikes", make_spikes, LARGEST_SIZE},
                           {"random", make_random, LARGEST_SIZE},
                           {"coast", make_coast, LARGEST_SIZE},
                           {"columns", make_columns, LARGEST_SIZE},
                           {"pickets", make_pickets, LARGEST_SIZE},
                           {"pockets", make_pockets, LARGEST_SIZE},
                           {"pixels", make_pixels, 20000},
                           {"sponge", make_sponge, 1000000},
                           {"lattice", make_lattice, 300},
                           {"rubble", make_rubble, 300},
                           {NULL, NULL, 0}};

poly_status generate_shape(const char *name, int size, uint64_t seed, poly_shape **shape,
                           poly_error *error)
{
    const family *f = families;
    while (f->name && strcmp(f->name, name) != 0)
        f++;
    if (!f->name || size < 3 || size > f->largest) {
        if (f->name)
            snprintf(error->message, sizeof error->message, "the size of \"%s\" goes from 3 to %d",
                     name, f->largest);
        else
            snprintf(error->message, sizeof error->message, "there is no family called \"%s\"",
                     name);
        error->status = POLY_BAD_INPUT;
        return POLY_BAD_INPUT;
    }
    outline out = {{0}, {0}, 0};
    seed = dice_mix(seed);
    f->make(&out, size, &seed);
    poly_status status = poly_shape_new(outline_rings(&out), out.rings.count, shape, error);
    outline_free(&out);
    return status;
}
