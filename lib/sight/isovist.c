/* An isovist is a fan of triangles. Each lies between the lines of sight through two successive
 * corners, and ends on the edge that is seen between them. Its area comes from the true places on
 * that edge, and so loses nothing to their rounding. */
#include "sight/isovist.h"

#include "base/error.h"
#include "base/jobs.h"
#include "exact/predicates.h"
#include "points/setting.h"
#include "shape/repair.h"
#include "sight/visibility.h"

/* A batch is found on all threads, and then handed over in order. */
enum { IN_A_JOB = 8, JOBS_IN_A_BATCH = 16, IN_A_BATCH = IN_A_JOB * JOBS_IN_A_BATCH };

typedef struct view {
    const poly_mesh *mesh;
    poly_point eye;
    poly_visibility visibility;
    POLY_ARRAY(poly_point) corners; /* of all its rings, in the units of the input */
    POLY_ARRAY(poly_ring) rings;
    poly_sum area;
    double farthest;
} view;

typedef struct batch {
    const poly_sites *sites;
    const poly_located *places; /* by site */
    bool with_shapes;
    size_t first, count;
    poly_isovist found[IN_A_BATCH];
    poly_error faults[IN_A_BATCH];
} batch;

static void add_corner(view *v, poly_point at)
{
    POLY_ASSERT(POLY_HAS_ROOM(v->corners, 1));
    v->corners.items[v->corners.count++] = poly_to_given(v->mesh->shape, at);
}

static void add_sector(view *v, poly_visible_corner right, int32_t left_corner)
{
    const poly_shape *shape = v->mesh->shape;
    poly_point eye = v->eye;
    poly_point through[2] = {shape->at[right.corner], shape->at[left_corner]};
    double area = poly_cross(eye, through[0], eye, through[1]) / 2;
    for (int k = 0; k < 2; k++) {
        double to_corner = poly_distance(eye, through[k]);
        poly_sighting end = {through[k], to_corner};
        if (!poly_same(through[k], shape->at[k ? shape->next[right.eta] : right.eta]))
            end = poly_sight_edge(shape, eye, through[k], right.eta);
        area *= end.distance / to_corner;
        v->farthest = poly_greater(v->farthest, end.distance);
        add_corner(v, end.at);
    }
    poly_sum_add(&v->area, area);
}

/* Adds what is seen from one wedge, or from a place that is no corner. */
static bool add_ring(view *v, poly_located eye)
{
    if (!poly_visibility_from(&v->visibility, v->mesh, eye))
        return false;
    const poly_visible_corner *seen = v->visibility.seen.items;
    size_t count = v->visibility.seen.count;
    size_t start = v->corners.count;
    if (!POLY_RESERVE(v->corners, 2 * count))
        return false;
    bool is_on_boundary = seen[0].corner != seen[count - 1].corner;
    if (is_on_boundary)
        add_corner(v, eye.at);
    for (size_t i = 0; i + 1 < count; i++)
        add_sector(v, seen[i], seen[i + 1].corner);
    return POLY_PUSH(v->rings, (poly_ring){.count = v->corners.count - start});
}

static bool look_around(view *v, poly_located eye)
{
    const poly_shape *shape = v->mesh->shape;
    v->corners.count = v->rings.count = 0;
    v->area = (poly_sum){0, 0};
    v->farthest = 0;
    v->eye = eye.at;
    if (eye.corner < 0)
        return add_ring(v, eye);
    poly_span twins = poly_corners_at(shape, eye.corner);
    for (int32_t i = twins.first; i < twins.end; i++)
        if (!add_ring(v, poly_located_corner(v->mesh, shape->sweep.order[i])))
            return false;
    return true;
}

static void move_corners(poly_point *corners, size_t count, poly_point by)
{
    for (size_t i = 0; i < count; i++)
        corners[i] = (poly_point){corners[i].x + by.x, corners[i].y + by.y};
}

/* GEOS may round all the corners to twelve digits. So it works about the eye, where those
 * digits are finer than the coordinates of a shape that is far from the origin. */
static poly_status repair(view *v, poly_shape **shape, poly_error *fault)
{
    poly_point origin = poly_to_given(v->mesh->shape, v->eye);
    poly_shape *moved = NULL;
    move_corners(v->corners.items, v->corners.count, (poly_point){-origin.x, -origin.y});
    POLY_TRY(poly_shape_mended(v->rings.items, v->rings.count, &moved, fault));
    move_corners(moved->given, (size_t)moved->count, origin);
    v->rings.count = 0;
    bool ok = true;
    for (size_t r = 0; ok && r < poly_shape_ring_count(moved); r++)
        ok = POLY_PUSH(v->rings, poly_shape_ring(moved, r));
    poly_status status =
        ok ? poly_shape_mended(v->rings.items, v->rings.count, shape, fault) : POLY_NO_MEMORY;
    poly_shape_free(moved);
    return status;
}

static poly_status make_shape(view *v, poly_shape **shape, poly_error *fault)
{
    const poly_point *next = v->corners.items;
    for (size_t r = 0; r < v->rings.count; r++) {
        v->rings.items[r].points = next;
        next += v->rings.items[r].count;
    }
    poly_status status = poly_shape_new(v->rings.items, v->rings.count, shape, fault);
    if (status == POLY_INVALID)
        status = repair(v, shape, fault);
    if (status == POLY_INVALID)
        return poly_fail(fault, POLY_OVER_LIMIT,
                         "the isovist is too thin to be written in doubles");
    return status;
}

static poly_status find_some(void *context, size_t job)
{
    batch *b = context;
    const poly_shape *shape = b->sites->mesh->shape;
    view v = {.mesh = b->sites->mesh};
    bool ok = true;
    for (size_t i = job * IN_A_JOB; ok && i < (job + 1) * IN_A_JOB && i < b->count; i++) {
        poly_isovist *own = &b->found[i];
        ok = look_around(&v, b->places[b->sites->of_point[b->first + i]]);
        double area = poly_sum_value(v.area);
        *own = (poly_isovist){.point = b->first + i,
                              .area = ldexp(area, -2 * shape->scale),
                              .share = fmin(area / shape->area, 1),
                              .farthest = ldexp(v.farthest, -shape->scale)};
        poly_status status = POLY_OK;
        if (!isnormal(own->area))
            status = poly_fail(&b->faults[i], POLY_OVER_LIMIT,
                               "the area is past the limits of a double");
        else if (ok && b->with_shapes)
            status = make_shape(&v, &own->shape, &b->faults[i]);
        own->fault = status == POLY_OK ? NULL : &b->faults[i];
        ok &= status != POLY_NO_MEMORY;
    }
    poly_visibility_free(&v.visibility);
    POLY_FREE(v.corners.items, v.rings.items);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static poly_status list_batch(batch *b, const poly_options *options, poly_isovist_fn *receive,
                              void *context)
{
    poly_options quiet = poly_without_progress(options);
    poly_status status = poly_run_jobs(&quiet, (b->count - 1) / IN_A_JOB + 1, find_some, b);
    for (poly_isovist *own = b->found; own < b->found + b->count; own++) {
        if (status != POLY_OK)
            poly_shape_free(own->shape);
        else if (!receive(context, own))
            status = POLY_STOPPED;
        own->shape = NULL;
    }
    return status;
}

poly_status poly_list_isovists(const poly_sites *sites, size_t count, bool with_shapes,
                               const poly_options *options, poly_isovist_fn *receive, void *context,
                               poly_error *error)
{
    poly_located *places = POLY_NEW(poly_located, sites->count);
    batch *b = POLY_ZEROED(batch, 1);
    poly_status status = places && b ? POLY_OK : POLY_NO_MEMORY;
    if (status == POLY_OK) {
        poly_locate_sites(sites, places);
        b->sites = sites;
        b->places = places;
        b->with_shapes = with_shapes;
    }
    while (status == POLY_OK && b->first < count) {
        b->count = count - b->first < IN_A_BATCH ? count - b->first : IN_A_BATCH;
        status = list_batch(b, options, receive, context);
        b->first += b->count;
        poly_report_progress(options, (double)b->first / (double)count);
    }
    POLY_FREE(places, b);
    return poly_explain(status, error);
}

poly_status poly_isovists_each(const poly_mesh *mesh, const poly_point *points, size_t count,
                               const poly_options *options, poly_isovist_fn *receive, void *context,
                               poly_error *error)
{
    poly_sites sites;
    poly_status status = poly_locate_all(&sites, mesh, points, count, error);
    if (status == POLY_OK)
        status = poly_list_isovists(&sites, count, true, options, receive, context, error);
    poly_sites_free(&sites);
    return status;
}
