/* The density is in equal shares uniform, in proportion to the distance from a central point, and
 * in proportion to the detour from a few points. Those are known at every corner, and so for every
 * triangle, however small or far it is. */
#include "estimate/importance.h"

#include "distance/search.h"

/* A slighter gain than this is not worth passing on. */
#define LEAST_GAIN 0.999

typedef struct survey {
    const poly_paths *paths;
    const poly_part *part;
    const int32_t *triangles, *end; /* of the part */
    /* By corner. Only the part's own stretch of each is touched. */
    double *distance, *central, *detour;
    int32_t *waiting, head, waiting_count; /* a ring, with room for each corner of the part */
    bool *is_waiting;
} survey;

static void wait_for_turn(survey *s, int32_t corner)
{
    if (s->is_waiting[corner])
        return;
    int32_t size = poly_corner_count(s->part);
    POLY_ASSERT(s->waiting_count < size);
    s->waiting[(s->head + s->waiting_count++) % size] = corner;
    s->is_waiting[corner] = true;
}

static void go_along_side(survey *s, int32_t from, int32_t to)
{
    const poly_point *at = s->paths->mesh->shape->at;
    double length = s->distance[from] + poly_paths_length(s->paths, at[from], at[to]);
    if (length < LEAST_GAIN * s->distance[to]) {
        s->distance[to] = length;
        wait_for_turn(s, to);
    }
}

/* A search reaches only the corners at which a path bends. The others get the length of a path that
 * goes on along the triangles' sides. A corner is taken again if it comes nearer. */
static void reach_all_corners(survey *s)
{
    const poly_mesh *mesh = s->paths->mesh;
    s->head = s->waiting_count = 0;
    for (int32_t c = s->part->corners.first; c < s->part->corners.end; c++) {
        s->is_waiting[c] = false;
        if (isfinite(s->distance[c]))
            wait_for_turn(s, c);
    }
    while (s->waiting_count) {
        int32_t c = s->waiting[s->head];
        for (int32_t half = mesh->half[c]; half >= 0; half = mesh->twin[poly_half_previous(half)]) {
            go_along_side(s, c, mesh->corner[poly_half_next(half)]);
            go_along_side(s, c, mesh->corner[poly_half_previous(half)]);
        }
        s->is_waiting[c] = false;
        s->head = (s->head + 1) % poly_corner_count(s->part);
        s->waiting_count--;
    }
}

static bool search_from(survey *s, poly_located pilot)
{
    poly_search search = {s->paths, .distance = s->distance};
    bool ok = poly_search_from(&search, s->part, pilot);
    for (size_t i = 0; ok && i < search.visibility.seen.count; i++) {
        int32_t corner = search.visibility.seen.items[i].corner;
        s->distance[corner] =
            poly_paths_length(s->paths, pilot.at, s->paths->mesh->shape->at[corner]);
    }
    if (ok)
        reach_all_corners(s);
    search.distance = NULL; /* it is the survey's */
    poly_search_free(&search);
    return ok;
}

static double worst_corner(const survey *s, int32_t triangle, const double *values)
{
    const int32_t *corners = s->paths->mesh->corner + 3 * (size_t)triangle;
    return fmax(fmax(values[corners[0]], values[corners[1]]), values[corners[2]]);
}

static double mean_of(const survey *s, const double *values)
{
    double sum = 0;
    for (const int32_t *t = s->triangles; t < s->end; t++)
        sum +=
            worst_corner(s, *t, values) * (poly_triangle_area(s->paths->mesh, *t) / s->part->area);
    return sum;
}

static double over_mean(const survey *s, int32_t triangle, const double *values, double mean)
{
    return mean > 0 ? worst_corner(s, triangle, values) / mean : 1;
}

/* The pilot with the least mean distance counts as the central point. */
static bool run_pilots(survey *s, const poly_sampler *sampler, poly_terrain terrain,
                       poly_remoteness *means)
{
    uint64_t random = 0;
    means->distance = INFINITY;
    for (int k = 0; k < POLY_PILOTS; k++) {
        poly_located pilot = poly_sampler_draw(sampler, s->part, (k + 0.5) / POLY_PILOTS, &random);
        if (!search_from(s, pilot))
            return false;
        for (int32_t c = s->part->corners.first; c < s->part->corners.end; c++) {
            double straight = poly_paths_length(s->paths, pilot.at, s->paths->mesh->shape->at[c]);
            if (!isfinite(s->distance[c])) /* behind a closed pinch */
                s->distance[c] = straight;
            terrain.from_pilot[c][k] = (float)(s->distance[c] / s->part->span);
            if (k == 0)
                s->detour[c] = 0;
            s->detour[c] += fmax(s->distance[c] - straight, 0) / POLY_PILOTS;
        }
        double mean = mean_of(s, s->distance);
        if (mean < means->distance) {
            double *spare = s->central;
            s->central = s->distance;
            s->distance = spare;
            means->distance = mean;
        }
    }
    means->detour = mean_of(s, s->detour);
    return true;
}

bool poly_find_importance(const poly_paths *paths, const poly_sampler *sampler,
                          const poly_part *part, poly_terrain terrain, poly_remoteness *means)
{
    const poly_shape *shape = paths->mesh->shape;
    const int32_t *first = &sampler->first[part - shape->parts];
    survey s = {paths,
                part,
                sampler->triangles + first[0],
                sampler->triangles + first[1],
                POLY_NEW(double, shape->count),
                POLY_NEW(double, shape->count),
                POLY_NEW(double, shape->count),
                POLY_NEW(int32_t, poly_corner_count(part)),
                .is_waiting = POLY_NEW(bool, shape->count)};
    bool ok = s.distance && s.central && s.detour && s.waiting && s.is_waiting &&
              run_pilots(&s, sampler, terrain, means);
    for (const int32_t *t = s.triangles; ok && t < s.end; t++) {
        double by_distance = over_mean(&s, *t, s.central, means->distance);
        double by_detour = over_mean(&s, *t, s.detour, means->detour);
        terrain.density[*t] = (1 + by_distance + by_detour) / 3;
    }
    POLY_FREE(s.distance, s.central, s.detour, s.waiting, s.is_waiting);
    return ok;
}
