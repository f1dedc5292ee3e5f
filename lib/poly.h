/* libpoly: the Beer index, mean geodesic distances and visible pairs of polygons.
 *
 * The library holds no state of its own, never prints and never exits. A function that can fail
 * returns a poly_status and, where `error` is not null, fills it in. Shapes and meshes do not
 * change once made, so any number of threads may share one. See libpoly(3). */
#ifndef LIBPOLY_POLY_H
#define LIBPOLY_POLY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define POLY_API __attribute__((visibility("default")))
#else
#define POLY_API
#endif

/* The release, such as "1.0.0". */
POLY_API const char *poly_version(void);

/* ---- Errors ---- */

typedef enum poly_status {
    POLY_OK,
    POLY_NO_MEMORY,
    POLY_INVALID,    /* the rings do not bound a region: they cross, overlap or hold no area */
    POLY_BAD_INPUT,  /* a number that is not finite, or records that do not fit their shape */
    POLY_HAS_HOLES,  /* the method needs a shape without holes */
    POLY_OVER_LIMIT, /* past one of the limits in poly(7) */
    POLY_OUTSIDE,    /* a point is not in its shape */
    POLY_STOPPED     /* a callback asked to stop */
} poly_status;

typedef struct poly_error {
    poly_status status;
    char message[380]; /* the cause and, for geometry, the coordinates */
} poly_error;

/* ---- Shapes ---- */

typedef struct poly_point {
    double x, y;
} poly_point;

/* A ring in either orientation, closed or not. A hole belongs to the last shell before it. */
typedef struct poly_ring {
    const poly_point *points;
    size_t count;
    bool hole;
} poly_ring;

/* A valid shape. Edge i starts at corner i and has the interior on its left. */
typedef struct poly_shape poly_shape;

/* Checks the rings and copies them into a shape. poly(5) says how corners get their numbers. */
POLY_API poly_status poly_shape_new(const poly_ring *rings, size_t count, poly_shape **shape,
                                    poly_error *error);
/* The first shape in some text, which may be in any format that the commands read. */
POLY_API poly_status poly_shape_parse(const char *text, size_t length, poly_shape **shape,
                                      poly_error *error);
POLY_API void poly_shape_free(poly_shape *shape);

/* The corners of all rings, in order. The array lives as long as the shape. */
POLY_API const poly_point *poly_shape_corners(const poly_shape *shape, size_t *count);
POLY_API size_t poly_shape_ring_count(const poly_shape *shape);
/* A ring, as a stretch of poly_shape_corners. */
POLY_API poly_ring poly_shape_ring(const poly_shape *shape, size_t index);
POLY_API double poly_shape_area(const poly_shape *shape);

/* ---- Triangulation ---- */

/* A triangulation. Its shape must outlive it. */
typedef struct poly_mesh poly_mesh;

/* Three corners, counterclockwise. */
typedef struct poly_triangle {
    int32_t corner[3];
} poly_triangle;

/* Triangulates in O(n log n), and flips towards the constrained Delaunay triangulation. */
POLY_API poly_status poly_triangulate(const poly_shape *shape, poly_mesh **mesh, poly_error *error);
/* Takes the given triangles as they are, once it has checked that they tile the shape. */
POLY_API poly_status poly_mesh_new(const poly_shape *shape, const poly_triangle *triangles,
                                   size_t count, poly_mesh **mesh, poly_error *error);
POLY_API void poly_mesh_free(poly_mesh *mesh);
POLY_API size_t poly_mesh_triangle_count(const poly_mesh *mesh);
POLY_API poly_triangle poly_mesh_triangle(const poly_mesh *mesh, size_t index);

/* ---- Diagonals ---- */

/* A segment between two corners that lies in the shape and has no corner inside it. */
typedef struct poly_diagonal {
    int32_t from, to;
    int32_t successor; /* the far end of the diagonal that the whole line, turning about `from`,
                          meets next */
    int32_t eta;       /* the edge that `from` sees just counterclockwise of `to` */
} poly_diagonal;

/* Receives all the diagonals of one corner, counterclockwise, and returns false to stop. */
typedef bool poly_diagonal_fn(void *context, const poly_diagonal *around, size_t count);

/* Lists each corner's diagonals in turn, in memory linear in the corners. */
POLY_API poly_status poly_diagonals_each(const poly_mesh *mesh, poly_diagonal_fn *receive,
                                         void *context, poly_error *error);

/* ---- Rotating trapezoids ---- */

/* The chords from edge `bottom` to edge `top` that pass between the corners `left` and `right`,
 * as their direction turns counterclockwise from first[0]->first[1] to last[0]->last[1]. */
typedef struct poly_rotating {
    int32_t bottom, top, left, right, first[2], last[2];
} poly_rotating;

/* Receives some trapezoids, and returns false to stop. */
typedef bool poly_rotating_fn(void *context, const poly_rotating *batch, size_t count);

/* Lists each rotating trapezoid once, with bottom < top, in memory linear in the corners. */
POLY_API poly_status poly_rotating_each(const poly_mesh *mesh, poly_rotating_fn *receive,
                                        void *context, poly_error *error);

/* ---- Measures ---- */

/* What a mean distance does with a part that has holes. */
typedef enum poly_holes { POLY_HOLES_ESTIMATE, POLY_HOLES_FILL, POLY_HOLES_REJECT } poly_holes;

/* Told the share of the work that is done. It may be called from several threads at once. */
typedef void poly_progress_fn(void *context, double share);

/* Zero in any field, or a null pointer for the whole, gives the default. */
typedef struct poly_options {
    int jobs;         /* threads; the default is the processors available */
    poly_holes holes; /* the default is to estimate */
    double tolerance; /* relative half-width at which an estimate will do; the default is none,
                         and 1e-3 around holes */
    uint64_t seed;    /* of the estimates */
    poly_progress_fn *progress;
    void *progress_context;
    uint64_t reserved[4]; /* leave at zero */
} poly_options;

typedef struct poly_result {
    double value;
    double error;     /* 0 if computed to rounding, else the half-width of the 95% interval */
    double connected; /* the probability that two random points lie in the same part */
} poly_result;

/* The probability that two random points see each other. */
POLY_API poly_status poly_beer(const poly_mesh *mesh, const poly_options *options,
                               poly_result *result, poly_error *error);
/* The mean geodesic L1 distance between two random points of the same part. */
POLY_API poly_status poly_l1(const poly_shape *shape, const poly_options *options,
                             poly_result *result, poly_error *error);
/* The mean geodesic L2 distance between two random points of the same part. */
POLY_API poly_status poly_l2(const poly_mesh *mesh, const poly_options *options,
                             poly_result *result, poly_error *error);

/* ---- Sets of points ---- */

typedef struct poly_pairs {
    uint64_t pairs;  /* unordered, that see each other */
    uint64_t points; /* that are in the shape; after POLY_OUTSIDE, the index of one that is not */
} poly_pairs;

/* Counts the pairs of points whose segment lies in one closed part of the shape. With `clip`,
 * points outside the shape are left out. Unless it is null, `sees` gets the number of others that
 * each point sees, or -1 for one that is left out. */
POLY_API poly_status poly_vispairs(const poly_mesh *mesh, const poly_point *points, size_t count,
                                   bool clip, const poly_options *options, int64_t *sees,
                                   poly_pairs *result, poly_error *error);

/* The sum of the L1 distances over unordered pairs, of `count` points of `dimension` numbers each.
 */
POLY_API poly_status poly_l1_sum(const double *coordinates, size_t count, size_t dimension,
                                 double *sum, poly_error *error);

#ifdef __cplusplus
}
#endif

#endif
