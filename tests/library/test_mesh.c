/* Triangulations and trapezoidations. */
#include "check.h"

#include "exact/predicates.h"
#include "mesh/trapezoids.h"

static void try_tiling(sample s, uint64_t *random)
{
    const poly_point *at = s.shape->at;
    double area = 0;
    poly_point probe = oracle_point(s.shape, random);
    int holders = 0;
    for (size_t t = 0; t < poly_mesh_triangle_count(s.mesh); t++) {
        poly_triangle triangle = poly_mesh_triangle(s.mesh, t);
        poly_point a = at[triangle.corner[0]], b = at[triangle.corner[1]],
                   c = at[triangle.corner[2]];
        CHECK(oracle_orient(a, b, c) > 0);
        CHECK(oracle_sees(s.shape, -1, a, b) && oracle_sees(s.shape, -1, b, c) &&
              oracle_sees(s.shape, -1, c, a));
        area += ((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)) / 2;
        holders += oracle_orient(a, b, probe) > 0 && oracle_orient(b, c, probe) > 0 &&
                   oracle_orient(c, a, probe) > 0;
    }
    CHECK(holders == 1);
    CHECK_NEAR(area, poly_shape_area(s.shape), 1e-13);
}

TEST(triangles_tile_the_shape)
{
    for_samples(ALL_FAMILIES, 30, 60, try_tiling);
}

static void try_delaunay(sample s, uint64_t *random)
{
    (void)random;
    const int32_t *corner = s.mesh->corner, *twin = s.mesh->twin;
    const poly_point *at = s.shape->at;
    for (int32_t h = 0; h < 3 * s.mesh->count; h++) {
        int32_t next = poly_half_next(h), back = poly_half_previous(h);
        if (twin[h] < 0)
            CHECK(s.mesh->half[~twin[h]] == h && corner[h] == ~twin[h] &&
                  corner[next] == s.shape->next[corner[h]]);
        else if (CHECK(twin[twin[h]] == h && corner[twin[h]] == corner[next]))
            CHECK(poly_in_circle(at[corner[h]], at[corner[next]], at[corner[back]],
                                 at[corner[poly_half_previous(twin[h])]]) <= 0);
    }
}

TEST(triangulations_are_linked_and_constrained_delaunay)
{
    for_samples(ALL_FAMILIES, 20, 80, try_delaunay);
}

TEST(a_mesh_that_is_flipped_in_strips_is_delaunay_and_the_same_on_any_threads)
{
    const char *families[] = {"coast", "columns", "spiral"};
    for (int i = 0; i < 3; i++) {
        trying("%s", families[i]);
        sample s = sample_of_family(families[i], 22000, 1), shared = {s.shape, NULL};
        NEED(poly_triangulate_with(s.shape, &(poly_options){.jobs = 3}, &shared.mesh, NULL));
        try_delaunay(shared, NULL);
        CHECK(memcmp(s.mesh->corner, shared.mesh->corner,
                     3 * (size_t)s.mesh->count * sizeof(int32_t)) == 0);
        poly_mesh_free(shared.mesh);
        sample_free(s);
    }
}

static void try_supplied(sample s, uint64_t *random)
{
    size_t count = poly_mesh_triangle_count(s.mesh), victim = poly_random(random) % count;
    poly_triangle *triangles = POLY_ZEROED(poly_triangle, count);
    const poly_sweep *sweep = &s.shape->sweep;
    for (size_t t = 0; t < count; t++)
        for (int k = 0; k < 3; k++) /* any corner at the right place will do */
            triangles[t].corner[k] =
                sweep->order[sweep->rank[poly_mesh_triangle(s.mesh, count - 1 - t).corner[k]]];
    sample given = {s.shape, NULL};
    NEED(poly_mesh_new(s.shape, triangles, count, &given.mesh, NULL));
    try_delaunay(given, random);
    CHECK_NEAR(beer_of(given), beer_of(s), 1e-15);
    poly_mesh_free(given.mesh);
    CHECK(poly_mesh_new(s.shape, triangles, count - 1, &given.mesh, NULL) == POLY_BAD_INPUT);
    int32_t *corner = &triangles[victim].corner[0],
            other = (int32_t)(poly_random(random) % (uint64_t)s.shape->count);
    *corner = sweep->rank[other] == sweep->rank[*corner] ? s.shape->count : other;
    CHECK(poly_mesh_new(s.shape, triangles, count, &given.mesh, NULL) == POLY_BAD_INPUT);
    free(triangles);
}

TEST(supplied_triangles_are_taken_only_if_they_tile)
{
    for_samples(ALL_FAMILIES, 20, 40, try_supplied);
}

static void try_trapezoids(sample s, uint64_t *random)
{
    double angle = 7 * poly_uniform(random);
    const poly_point directions[] = {
        poly_axis(0), poly_axis(1), {cos(angle), sin(angle)}, {M_SQRT1_2, -M_SQRT1_2}};
    for (int d = 0; d < 4; d++) {
        poly_trapezoids all;
        NEED(poly_trapezoidate(s.shape, directions[d], &all, NULL));
        double area = 0;
        int32_t roots = 0;
        for (size_t i = 0; i < all.count; i++) {
            poly_trapezoid_size size =
                poly_trapezoid_measure(s.shape, directions[d], &all.items[i]);
            CHECK(size.width > 0 && size.left >= 0 && size.right >= 0 &&
                  all.items[i].parent < (int32_t)i);
            area += size.width * (size.left + size.right) / 2;
            roots += all.items[i].parent < 0;
        }
        CHECK_NEAR(area, s.shape->area, 1e-13);
        CHECK(poly_has_holes(s.shape) || roots == s.shape->part_count);
        free(all.items);
    }
}

TEST(trapezoids_add_up_to_the_area_and_form_a_tree)
{
    for_samples(ALL_FAMILIES, 20, 60, try_trapezoids);
}
