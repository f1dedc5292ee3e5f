/* Rounding can leave a beam a ray of no width, along a wall or between two rivals, that runs far
 * beyond the end of its cell. So no end of an arc is believed as it comes. It is put on doubles in
 * its triangle, and the map is asked for the distance there, which takes only exact signs. */
#include "map/farthest.h"

/* A true end is at the map's distance within this share; see MOST_CONDITION in contest.c. */
#define DISTANCE_MARGIN 0x1p-42

/* A place may be moved by so much of the size of its coordinates. A few roundings serve, except in
 * a sharp tip. */
#define LONGEST_MOVE 0x1p-40

static bool is_in_triangle(const poly_point corners[3], poly_point p)
{
    return poly_orient(corners[0], corners[1], p) >= 0 &&
           poly_orient(corners[1], corners[2], p) >= 0 &&
           poly_orient(corners[2], corners[0], p) >= 0;
}

static poly_point step_along(poly_point p, poly_point from, poly_point to, double step)
{
    double share = step / poly_distance(from, to);
    return (poly_point){p.x + share * (to.x - from.x), p.y + share * (to.y - from.y)};
}

/* Looks for a point of the triangle at this step from p: a corner, or one that is straight in from
 * a side, or towards the middle. */
static bool try_step(const poly_point corners[3], double step, poly_point *p)
{
    poly_point middle = {(corners[0].x + corners[1].x + corners[2].x) / 3,
                         (corners[0].y + corners[1].y + corners[2].y) / 3};
    poly_point tries[7];
    for (int k = 0; k < 3; k++) {
        poly_point from = poly_quarter_turn(corners[k]);
        poly_point to = poly_quarter_turn(corners[(k + 1) % 3]);
        tries[k] = poly_distance(*p, corners[k]) <= step ? corners[k] : *p;
        tries[3 + k] = step_along(*p, from, to, step);
    }
    tries[6] = poly_distance(*p, middle) > step ? step_along(*p, *p, middle, step) : middle;
    for (int k = 0; k < 7; k++) {
        if (is_in_triangle(corners, tries[k])) {
            *p = tries[k];
            return true;
        }
    }
    return false;
}

static double clamped(double x, double a, double b, double c)
{
    return fmin(fmax(x, fmin(a, fmin(b, c))), fmax(a, fmax(b, c)));
}

/* False if no point of the triangle was found near p. `size` is that of the coordinates. */
static bool move_into(const poly_point c[3], double size, poly_point *p)
{
    /* This puts a place exactly on a wall that runs along an axis. */
    *p = (poly_point){clamped(p->x, c[0].x, c[1].x, c[2].x), clamped(p->y, c[0].y, c[1].y, c[2].y)};
    double step = 0x1p-54 * size;
    while (step < LONGEST_MOVE * size) {
        if (try_step(c, step, p))
            return true;
        step *= 1.5;
    }
    return false;
}

void poly_offer_farthest(const poly_map *map, const poly_crowd *crowd, const poly_window *window,
                         poly_point to, poly_farthest *best)
{
    const poly_apex *apex = &map->apexes.items[window->apex];
    double radius = sqrt(to.x * to.x + to.y * to.y), distance = apex->distance + radius;
    if (!poly_is_farther(distance, best))
        return;
    int32_t triangle = window->half / 3;
    poly_point corners[3], place = {apex->at.x + to.x, apex->at.y + to.y};
    for (int k = 0; k < 3; k++)
        corners[k] = map->mesh->shape->at[map->mesh->corner[3 * triangle + k]];
    double size = fmax(radius, fmax(fabs(place.x), fabs(place.y)));
    if (!move_into(corners, size, &place))
        return;
    double moved = hypot(place.x - apex->at.x - to.x, place.y - apex->at.y - to.y);
    double there = poly_crowd_distance(crowd, map, (poly_located){place, triangle, -1});
    if (moved <= LONGEST_MOVE * size &&
        fabs(there - distance) <= moved + DISTANCE_MARGIN * distance &&
        poly_locate_in(map->mesh, triangle, place, &best->place))
        best->distance = distance;
}
