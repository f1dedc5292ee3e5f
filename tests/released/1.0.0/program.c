/* A program as it could be written against release 1.0.0. It calls each function of that release,
 * by its type there, and pins the layout that a compiled program relies on. It never changes. */
#include <poly.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names */
#define HAS_TYPE(function, ...)                                                                    \
    _Static_assert(_Generic(&function, __VA_ARGS__ : 1, default : 0), #function)
/* NOLINTEND(bugprone-macro-parentheses) */
#define AT(type, member, offset) _Static_assert(offsetof(type, member) == (offset), #member)

/* clang-format off */
HAS_TYPE(poly_version, const char *(*)(void));
HAS_TYPE(poly_shape_new, poly_status (*)(const poly_ring *, size_t, poly_shape **, poly_error *));
HAS_TYPE(poly_shape_parse, poly_status (*)(const char *, size_t, poly_shape **, poly_error *));
HAS_TYPE(poly_shape_free, void (*)(poly_shape *));
HAS_TYPE(poly_shape_corners, const poly_point *(*)(const poly_shape *, size_t *));
HAS_TYPE(poly_shape_ring_count, size_t (*)(const poly_shape *));
HAS_TYPE(poly_shape_ring, poly_ring (*)(const poly_shape *, size_t));
HAS_TYPE(poly_shape_area, double (*)(const poly_shape *));
HAS_TYPE(poly_triangulate, poly_status (*)(const poly_shape *, poly_mesh **, poly_error *));
HAS_TYPE(poly_mesh_new, poly_status (*)(const poly_shape *, const poly_triangle *, size_t,
                                        poly_mesh **, poly_error *));
HAS_TYPE(poly_mesh_free, void (*)(poly_mesh *));
HAS_TYPE(poly_mesh_triangle_count, size_t (*)(const poly_mesh *));
HAS_TYPE(poly_mesh_triangle, poly_triangle (*)(const poly_mesh *, size_t));
HAS_TYPE(poly_diagonals_each, poly_status (*)(const poly_mesh *, poly_diagonal_fn *, void *,
                                              poly_error *));
HAS_TYPE(poly_rotating_each, poly_status (*)(const poly_mesh *, poly_rotating_fn *, void *,
                                             poly_error *));
HAS_TYPE(poly_beer, poly_status (*)(const poly_mesh *, const poly_options *, poly_result *,
                                    poly_error *));
HAS_TYPE(poly_l1, poly_status (*)(const poly_shape *, const poly_options *, poly_result *,
                                  poly_error *));
HAS_TYPE(poly_l2, poly_status (*)(const poly_mesh *, const poly_options *, poly_result *,
                                  poly_error *));
HAS_TYPE(poly_vispairs, poly_status (*)(const poly_mesh *, const poly_point *, size_t, bool,
                                        const poly_options *, int64_t *, poly_pairs *,
                                        poly_error *));
HAS_TYPE(poly_l1_sum, poly_status (*)(const double *, size_t, size_t, double *, poly_error *));

AT(poly_error, message, 4); AT(poly_ring, count, 8); AT(poly_ring, hole, 16);
AT(poly_diagonal, to, 4); AT(poly_diagonal, successor, 8); AT(poly_diagonal, eta, 12);
AT(poly_rotating, top, 4); AT(poly_rotating, left, 8); AT(poly_rotating, right, 12);
AT(poly_rotating, first, 16); AT(poly_rotating, last, 24);
AT(poly_options, holes, 4); AT(poly_options, tolerance, 8); AT(poly_options, seed, 16);
AT(poly_options, progress, 24); AT(poly_options, progress_context, 32);
AT(poly_options, reserved, 40);
AT(poly_result, error, 8); AT(poly_result, connected, 16); AT(poly_pairs, points, 8);
/* clang-format on */

_Static_assert(sizeof(poly_error) == 384 && sizeof(poly_ring) == 24 && sizeof(poly_options) == 72 &&
                   sizeof(poly_result) == 24 && sizeof(poly_pairs) == 16 &&
                   sizeof(poly_triangle) == 12 && sizeof(poly_diagonal) == 16 &&
                   sizeof(poly_rotating) == 32,
               "sizes");
_Static_assert(POLY_OK == 0 && POLY_NO_MEMORY == 1 && POLY_INVALID == 2 && POLY_BAD_INPUT == 3 &&
                   POLY_HAS_HOLES == 4 && POLY_OVER_LIMIT == 5 && POLY_OUTSIDE == 6 &&
                   POLY_STOPPED == 7 && POLY_HOLES_FILL == 1 && POLY_HOLES_REJECT == 2,
               "codes");

static int failures;

#define EXPECT(condition) (failures += !(condition) && printf("failed: %s\n", #condition))

static bool near(double got, double expected)
{
    return fabs(got - expected) <= 1e-13 * expected;
}

static bool count_diagonals(void *total, const poly_diagonal *around, size_t count)
{
    *(size_t *)total += around->from == 3 ? count : 0;
    return true;
}

static bool count_rotating(void *total, const poly_rotating *batch, size_t count)
{
    *(size_t *)total += count;
    return batch->bottom < batch->top;
}

static void note_progress(void *last, double share)
{
    *(double *)last = share;
}

static void use_mesh(const poly_shape *l, const poly_mesh *mesh)
{
    size_t diagonals = 0, trapezoids = 0;
    EXPECT(poly_diagonals_each(mesh, count_diagonals, &diagonals, NULL) == POLY_OK &&
           diagonals == 5);
    EXPECT(poly_rotating_each(mesh, count_rotating, &trapezoids, NULL) == POLY_OK &&
           trapezoids == 24);

    double share = 0;
    poly_options options = {1, POLY_HOLES_REJECT, 0, 7, note_progress, &share, {0}};
    poly_result r;
    EXPECT(poly_beer(mesh, &options, &r, NULL) == POLY_OK && near(r.value, 8.0 / 9) && share == 1);
    EXPECT(poly_l1(l, NULL, &r, NULL) == POLY_OK && near(r.value, 34.0 / 27) && r.error == 0);
    EXPECT(poly_l2(mesh, NULL, &r, NULL) == POLY_OK && near(r.value, 0.991191362699793358) &&
           r.connected == 1);

    const poly_point points[] = {{0.5, 1.9}, {1.9, 0.5}, {0.5, 0.5}, {5, 5}};
    int64_t sees[4];
    poly_pairs pairs;
    EXPECT(poly_vispairs(mesh, points, 4, true, NULL, sees, &pairs, NULL) == POLY_OK &&
           pairs.pairs == 2 && pairs.points == 3 && sees[2] == 2 && sees[3] == -1);
    EXPECT(poly_vispairs(mesh, points, 4, false, NULL, NULL, &pairs, NULL) == POLY_OUTSIDE &&
           pairs.points == 3);
}

int main(void)
{
    const poly_point corners[] = {{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}};
    const char *text = "POLYGON((0 0,3 0,3 3,0 3),(1 1,2 1,2 2,1 2))";
    poly_shape *l, *frame;
    poly_mesh *mesh, *copy;
    poly_triangle triangles[4];
    poly_error error;
    if (poly_shape_new(&(poly_ring){corners, 6, false}, 1, &l, &error) != POLY_OK ||
        poly_shape_parse(text, strlen(text), &frame, &error) != POLY_OK ||
        poly_triangulate(l, &mesh, &error) != POLY_OK || poly_mesh_triangle_count(mesh) != 4)
        return 1;
    for (size_t i = 0; i < 4; i++)
        triangles[i] = poly_mesh_triangle(mesh, i);
    if (poly_mesh_new(l, triangles, 4, &copy, &error) != POLY_OK)
        return 1;
    use_mesh(l, copy);

    size_t count;
    poly_result r;
    double sum;
    EXPECT(poly_shape_corners(l, &count)[3].y == 1 && count == 6 && poly_shape_area(frame) == 8);
    EXPECT(poly_shape_ring_count(frame) == 2 && poly_shape_ring(frame, 1).hole);
    EXPECT(poly_l1(frame, &(poly_options){.holes = POLY_HOLES_FILL}, &r, NULL) == POLY_OK &&
           near(r.value, 2));
    EXPECT(poly_l1(frame, &(poly_options){.holes = POLY_HOLES_REJECT}, &r, &error) ==
               POLY_HAS_HOLES &&
           error.status == POLY_HAS_HOLES && *error.message);
    EXPECT(poly_l1_sum((const double[]){0, 0, 0, 1, 1, 1, 1, 2, 3}, 3, 3, &sum, NULL) == POLY_OK &&
           sum == 12);
    EXPECT(*poly_version() >= '1');
    poly_mesh_free(copy);
    poly_mesh_free(mesh);
    poly_shape_free(frame);
    poly_shape_free(l);
    return failures > 0;
}
