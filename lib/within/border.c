/* A shape is in a border if its own boundary is, and no corner of the border is inside the shape.
 * Each of its edges is tried at its ends, and between the places where it crosses the border.
 *
 * A coast that was drawn twice, with different rounding, puts a shape's corners a hair to either
 * side of the border. Those outside show how large the hair is. Those inside by a like amount are
 * then taken to be on the border too. */
#include "within/border.h"

#include "base/error.h"
#include "points/sites.h"
#include "shape/centre.h"

/* Rounding may move a border by this share of its size: that is six decimals of a degree in a city.
 */
#define MOST_HAIR 1e-5
#define LEAST_REACH 0x1p-48 /* of the magnitude: a corner that was computed on an edge */

enum { HAIRS_IN_REACH = 4 };

poly_status poly_border_new(const poly_shape *shape, const poly_crs *crs, poly_border **border,
                            poly_error *error)
{
    poly_border *b = *border = POLY_NEW(poly_border, 1);
    if (!b)
        return poly_no_memory(error);
    *b = (poly_border){shape, crs ? *crs : (poly_crs){NULL, NULL, false},
                       .lock = PTHREAD_MUTEX_INITIALIZER};
    if (poly_edge_tree_init(&b->tree, shape->given, shape->next, shape->count))
        return POLY_OK;
    poly_border_free(b);
    *border = NULL;
    return poly_no_memory(error);
}

void poly_border_free(poly_border *b)
{
    if (!b)
        return;
    poly_edge_tree_free(&b->tree);
    poly_paths_free(&b->paths);
    poly_mesh_free(b->mesh);
    free(b);
}

poly_status poly_border_prepare(const poly_border *border, bool paths, const poly_options *options,
                                poly_error *error)
{
    poly_border *b = (poly_border *)border;
    pthread_mutex_lock(&b->lock);
    poly_status status = b->mesh ? POLY_OK : poly_triangulate(b->shape, &b->mesh, error);
    if (status == POLY_OK && paths && !b->has_paths) {
        poly_paths_free(&b->paths);
        b->has_paths =
            poly_paths_init(&b->paths, b->mesh, (poly_path_rules){.everywhere = true}, options);
        status = b->has_paths ? POLY_OK : poly_no_memory(error);
    }
    pthread_mutex_unlock(&b->lock);
    return status;
}

/* Whether a point is inside, judged at the nearest place on the boundary. Where two edges are about
 * as near, this may be wrong. */
static bool seems_inside(const poly_shape *shape, poly_nearest n)
{
    const poly_point *at = shape->given;
    int32_t corner = poly_same(n.foot, at[n.edge])                ? n.edge
                     : poly_same(n.foot, at[shape->next[n.edge]]) ? shape->next[n.edge]
                                                                  : -1;
    if (corner < 0)
        return poly_orient(at[n.edge], at[shape->next[n.edge]], n.from) >= 0;
    bool before = poly_orient(at[shape->previous[corner]], at[corner], n.from) >= 0,
         after = poly_orient(at[corner], at[shape->next[corner]], n.from) >= 0;
    return poly_is_reflex(shape, corner) ? before || after : before && after;
}

typedef struct fitting {
    const poly_border *border;
    const poly_shape *shape;
    poly_edge_tree tree; /* of the shape */
    poly_box box;
    double allowed, hair;
    poly_point from, to; /* the edge in hand */
    POLY_ARRAY(double) cuts;
    POLY_ARRAY(poly_point)
    far[2]; /* seem to be well outside the border; or well inside the shape */
    bool failed;
} fitting;

static void weigh(fitting *f, poly_nearest n, int kind)
{
    if (n.distance <= f->allowed)
        f->hair = fmax(f->hair, n.distance);
    else
        f->failed |= !POLY_PUSH(f->far[kind], n.from);
}

static poly_nearest probe(fitting *f, poly_point p)
{
    poly_nearest n = poly_nearest_edge(&f->border->tree, p, INFINITY, NULL);
    if (n.edge < 0 || !seems_inside(f->border->shape, n))
        weigh(f, n, 0);
    return n;
}

static void probe_border_corner(void *context, int32_t corner)
{
    fitting *f = context;
    poly_point p = f->border->shape->given[corner];
    poly_nearest n = poly_nearest_edge(
        &f->tree, p, poly_boxes_meet(f->box, (poly_box){p, p}) ? INFINITY : 0, NULL);
    if (n.edge >= 0 && n.distance > 0 && seems_inside(f->shape, n))
        weigh(f, n, 1);
}

static void add_cut(void *context, int32_t edge)
{
    fitting *f = context;
    const poly_shape *border = f->border->shape;
    poly_point a = border->given[edge], b = border->given[border->next[edge]];
    int sides[2] = {poly_orient(a, b, f->from), poly_orient(a, b, f->to)};
    if (sides[0] * sides[1] < 0 &&
        poly_orient(f->from, f->to, a) * poly_orient(f->from, f->to, b) <= 0) {
        double near = fabs(poly_cross(a, b, a, f->from));
        f->failed |= !POLY_PUSH(f->cuts, near / (near + fabs(poly_cross(a, b, a, f->to))));
    }
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* An edge that crosses nothing leaves the border only if an end of it is on the border. */
static void probe_edge(fitting *f, int32_t edge, bool touches)
{
    f->from = f->shape->given[edge];
    f->to = f->shape->given[f->shape->next[edge]];
    f->cuts.count = 0;
    poly_edges_near(&f->border->tree, poly_box_with((poly_box){f->from, f->from}, f->to), add_cut,
                    f);
    if ((!f->cuts.count && !touches) || (f->failed |= !POLY_PUSH(f->cuts, 1)))
        return;
    qsort(f->cuts.items, f->cuts.count, sizeof(double), by_value);
    for (size_t i = 0; i < f->cuts.count; i++) {
        double t = (f->cuts.items[i] + (i ? f->cuts.items[i - 1] : 0)) / 2;
        probe(f, (poly_point){f->from.x + t * (f->to.x - f->from.x),
                              f->from.y + t * (f->to.y - f->from.y)});
    }
}

/* Locates the doubtful points exactly, and fails at the first that is on the wrong side. */
static poly_status confirm(const fitting *f, int kind, poly_error *error)
{
    if (!f->far[kind].count)
        return POLY_OK;
    poly_mesh *own = NULL;
    POLY_TRY(kind ? poly_triangulate(f->shape, &own, error)
                  : poly_border_prepare(f->border, false, NULL, error));
    poly_sites sites;
    poly_status status = poly_sites_init(&sites, kind ? own : f->border->mesh, f->far[kind].items,
                                         (int32_t)f->far[kind].count)
                             ? POLY_OK
                             : poly_no_memory(error);
    for (size_t i = 0; status == POLY_OK && i < f->far[kind].count; i++) {
        poly_point p = f->far[kind].items[i];
        if ((sites.of_point[i] >= 0) == kind)
            status = poly_fail(
                error, POLY_BAD_INPUT, "the shape leaves the border at %s, by %.3g",
                poly_place(p).text,
                poly_nearest_edge(kind ? &f->tree : &f->border->tree, p, INFINITY, NULL).distance);
    }
    poly_sites_free(&sites);
    poly_mesh_free(own);
    return status;
}

/* A shape may be a hole of the border, with all its boundary on that. So each part's inside is
 * tried. */
static void probe_parts(fitting *f)
{
    const poly_shape *shape = f->shape;
    for (const poly_part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        poly_ring_list rings = {{0}, {0}};
        poly_point inner;
        for (int32_t r = part->rings.first; r < part->rings.end; r++)
            f->failed |= !poly_ring_list_add(&rings, poly_shape_ring(shape, (size_t)r));
        poly_status status = f->failed ? POLY_NO_MEMORY : poly_inner_point(&rings, &inner);
        f->failed |= status == POLY_NO_MEMORY;
        if (status == POLY_OK)
            probe(f, inner);
        poly_ring_list_free(&rings);
    }
}

static bool is_shared(const poly_shape *shape, int32_t corner)
{
    poly_span twins = poly_corners_at(shape, corner);
    return twins.end > twins.first + 1;
}

static void find_forced(const fitting *f, const poly_nearest *nearest, poly_fit *fit)
{
    const poly_shape *shape = f->shape, *border = f->border->shape;
    for (int32_t c = 0; c < shape->count; c++) {
        bool pinch = poly_next_twin(shape, c) != c;
        if (!(fit->forced[c] =
                  nearest[c].distance <= fit->reach && (pinch || poly_is_reflex(shape, c))))
            continue;
        int32_t edge = nearest[c].edge;
        fit->forced_count++;
        fit->round_holes |= pinch || shape->rings[shape->ring[c]].hole ||
                            border->rings[border->ring[edge]].hole || is_shared(border, edge) ||
                            is_shared(border, border->next[edge]);
    }
}

poly_status poly_fit_in(const poly_border *border, const poly_shape *shape, poly_fit *fit,
                        poly_error *error)
{
    poly_box all = border->tree.nodes.items[0].box;
    fitting f = {border, shape,
                 .box = poly_ring_box((poly_ring){shape->given, (size_t)shape->count, false}),
                 .allowed = MOST_HAIR * fmax(all.high.x - all.low.x, all.high.y - all.low.y)};
    poly_nearest *nearest = POLY_ZEROED(poly_nearest, shape->count);
    *fit = (poly_fit){.forced = POLY_ZEROED(bool, shape->count)};
    f.failed = !poly_edge_tree_init(&f.tree, shape->given, shape->next, shape->count) || !nearest ||
               !fit->forced;
    for (int32_t c = 0; !f.failed && c < shape->count; c++)
        nearest[c] = probe(&f, shape->given[c]);
    for (int32_t c = 0; !f.failed && c < shape->count; c++)
        probe_edge(&f, c, fmin(nearest[c].distance, nearest[shape->next[c]].distance) <= f.allowed);
    if (!f.failed) {
        probe_parts(&f);
        poly_edges_near(&border->tree, f.box, probe_border_corner, &f);
    }
    poly_status status = f.failed ? poly_no_memory(error) : POLY_OK;
    for (int kind = 0; status == POLY_OK && kind < 2; kind++)
        status = confirm(&f, kind, error);
    double least = LEAST_REACH * poly_box_magnitude(all);
    fit->hair = f.hair > least ? f.hair : 0;
    fit->reach = fmax(least, fmin(HAIRS_IN_REACH * f.hair, f.allowed));
    if (status == POLY_OK)
        find_forced(&f, nearest, fit);
    poly_edge_tree_free(&f.tree);
    POLY_FREE(nearest, f.cuts.items, f.far[0].items, f.far[1].items);
    return status;
}
