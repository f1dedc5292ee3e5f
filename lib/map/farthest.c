/* Rounding can leave a beam a ray of no width, along a wall or between two rivals, that runs far
 * beyond the end of its cell. So no end of an arc is believed as it comes. It is put on doubles in
 * its triangle, and the map is asked for the distance there, which takes only exact signs. */
#include "map/farthest.h"

/* A true end is at the map's distance within this share; see MOST_CONDITION in contest.c. */
#define DISTANCE_MARGIN 0x1p-42

/* A place may be moved by so much of the size of its coordinates. A few roundings serve, except in
 * a sharp tip. */
#define LONGEST_MOVE 0x1p-40
#define FIRST_MOVE 0x1p-54 /* under one rounding */

static poly_point step_along(poly_point p, poly_point from, poly_point to, double step)
{
    double share = step / poly_distance(from, to);
    return (poly_point){p.x + share * (to.x - from.x), p.y + share * (to.y - from.y)};
}

enum { TRIES = 7 };

/* The places that are tried at one step from p: each corner that is so near, a step straight in
 * from each side, and a step towards the middle. */
static void list_tries(const poly_point corners[3], poly_point p, double step,
                       poly_point tries[TRIES])
{
    poly_point middle = {(corners[0].x + corners[1].x + corners[2].x) / 3,
                         (corners[0].y + corners[1].y + corners[2].y) / 3};
    for (int k = 0; k < 3; k++) {
        poly_point from = poly_quarter_turn(corners[k]);
        poly_point to = poly_quarter_turn(corners[(k + 1) % 3]);
        tries[k] = poly_distance(p, corners[k]) <= step ? corners[k] : p;
        tries[3 + k] = step_along(p, from, to, step);
    }
    tries[6] = poly_distance(p, middle) > step ? step_along(p, p, middle, step) : middle;
}

static double clamped(double x, double a, double b, double c)
{
    return fmin(fmax(x, fmin(a, fmin(b, c))), fmax(a, fmax(b, c)));
}

/* Finds a point of the triangle near p, in ever longer steps. `size` is that of the coordinates. */
static bool move_into(const poly_mesh *mesh, int32_t triangle, poly_point p, double size,
                      poly_located *found)
{
    poly_point c[3], tries[TRIES];
    for (int k = 0; k < 3; k++)
        c[k] = mesh->shape->at[mesh->corner[3 * triangle + k]];
    /* This puts a place exactly on a wall that runs along an axis. */
    p = (poly_point){clamped(p.x, c[0].x, c[1].x, c[2].x), clamped(p.y, c[0].y, c[1].y, c[2].y)};
    double step = FIRST_MOVE * size;
    while (step < LONGEST_MOVE * size) {
        list_tries(c, p, step, tries);
        for (int k = 0; k < TRIES; k++)
            if (poly_locate_in(mesh, triangle, tries[k], found))
                return true;
        step *= 1.5;
    }
    return false;
}

void poly_offer_farthest(const poly_map *map, poly_crowd *crowd, const poly_window *window,
                         poly_point to, poly_farthest *best)
{
    const poly_apex *apex = &map->apexes.items[window->apex];
    double radius = sqrt(to.x * to.x + to.y * to.y);
    double distance = apex->distance + radius;
    if (!poly_is_farther(distance, best))
        return;
    poly_point place = {apex->at.x + to.x, apex->at.y + to.y};
    double size = fmax(radius, fmax(fabs(place.x), fabs(place.y)));
    double most_doubt = 2 * LONGEST_MOVE * size + DISTANCE_MARGIN * distance;
    if (crowd && poly_crowd_bound(crowd, place) < distance - most_doubt)
        return;

    poly_located located;
    if (!move_into(map->mesh, window->half / 3, place, size, &located))
        return;
    double moved = hypot(located.at.x - apex->at.x - to.x, located.at.y - apex->at.y - to.y);
    double there =
        poly_crowd_distance(crowd, map, (poly_located){located.at, located.triangle, -1});
    bool agrees = fabs(there - distance) <= moved + DISTANCE_MARGIN * distance;
    if (moved <= LONGEST_MOVE * size && agrees)
        *best = (poly_farthest){distance, located};
}
