/* The wedges and the multipoles in each vector width, against plain versions. The other kernels are
 * tried beside the measures that they serve. */
#include "check.h"

#include "exact/predicates.h"
#include "integral/multipole.h"
#include "sight/tangents.h"

#include <stdio.h>

/* The pieces must merge two stretches of the corner's visibility polygon. */
static void check_pieces(const poly_mesh *mesh, int32_t u, const poly_pieces *pieces)
{
    const poly_shape *shape = mesh->shape;
    const poly_point *at = shape->at;
    poly_visibility plain = {0};
    CHECK(poly_visibility_from_corner(&plain, mesh, u));
    const poly_visible_corner *ahead = plain.seen.items, *behind = plain.seen.items;
    while (poly_orient(at[u], at[shape->next[u]], at[behind[1].corner]) >= 0)
        behind++;
    for (int32_t i = 0; i < pieces->count; i++) {
        if (i > 0 && pieces->through[i] == ahead[1].corner)
            ahead++;
        else if (i > 0 && CHECK(pieces->through[i] == behind[1].corner))
            behind++;
        CHECK(pieces->ahead[i] == ahead->eta && pieces->behind[i] == behind->eta);
    }
    CHECK(behind[1].corner == shape->previous[u]);
    CHECK(poly_orient(at[shape->previous[u]], at[u], at[ahead[1].corner]) >= 0);
    poly_visibility_free(&plain);
}

static void try_wedges(sample s, uint64_t *random)
{
    (void)random;
    for (poly_width width = POLY_WIDTH_PORTABLE; width <= poly_widest(); width++) {
        poly_tangents tangents;
        poly_pieces pieces = {0};
        CHECK(poly_tangents_init(&tangents, s.mesh, NULL));
        tangents.kernel = poly_wedge_kernel_for(width);
        for (int32_t u = 0; u < s.shape->count; u++)
            if (poly_is_reflex(s.shape, u) &&
                CHECK(poly_find_pieces(&tangents, (poly_span){u, s.shape->count}, &pieces)) &&
                !pieces.tied)
                check_pieces(s.mesh, u, &pieces);
        poly_pieces_free(&pieces);
        poly_tangents_free(&tangents);
    }
}

TEST(the_wedges_of_each_width_see_what_a_plain_expansion_sees)
{
    for_samples(ALL_FAMILIES, seeds_for(2), 300, try_wedges);
}

enum { EDGES = 7 };

/* A chain that runs from left to right, within 1 of a centre. */
static void draw_chain(poly_point centre, uint64_t *random, poly_segment *edges)
{
    poly_point last = {centre.x - 0.7, centre.y};
    for (int i = 0; i < EDGES; i++) {
        poly_point next = {last.x + 1.4 / EDGES, centre.y + poly_uniform(random) - 0.5};
        edges[i] = (poly_segment){last, next, poly_distance(last, next)};
        last = next;
    }
}

TEST(the_multipoles_of_each_width_sum_what_the_edge_pairs_do)
{
    static poly_series series;
    poly_series_init(&series);
    for (int seed = 0; seed < seeds_for(20); seed++) {
        uint64_t random = (uint64_t)seed;
        double angle = 7 * poly_uniform(&random);
        poly_point centres[2] = {{0, 0}, {9 * cos(angle), 9 * sin(angle)}};
        poly_segment edges[2][EDGES];
        draw_chain(centres[0], &random, edges[0]);
        draw_chain(centres[1], &random, edges[1]);
        poly_noisy plain = {{0, 0}, 0};
        for (int i = 0; i < EDGES * EDGES; i++)
            poly_add_edge_pair(&edges[0][i / EDGES], &edges[1][i % EDGES], 0, &plain);
        for (poly_width width = POLY_WIDTH_PORTABLE; width <= poly_widest(); width++) {
            const poly_multipole_kernels *kernels = POLY_FOR_WIDTH(poly_multipoles, width);
            double moments[3][POLY_MOMENT_ROOM] = {{0}};
            poly_multipole first = {centres[0], 1, moments[0]},
                           second = {centres[1], 1, moments[1]};
            poly_multipole parent = {{0.3, -0.4}, 1.5, moments[2]};
            kernels->add_edges(&first, edges[0], EDGES, 0);
            kernels->add_edges(&second, edges[1], EDGES, 0);
            kernels->add_cluster(&series, &parent, &first);
            double one_order = poly_sum_value(plain.value) / 2;
            CHECK_NEAR(kernels->sum_pair(&series, &first, &second, POLY_DEGREES), one_order, 1e-13);
            CHECK_NEAR(kernels->sum_pair(&series, &parent, &second, POLY_DEGREES), one_order,
                       1e-13);
        }
    }
}

TEST(the_environment_can_narrow_the_vectors_and_cannot_widen_them)
{
    const char *given = getenv("LIBPOLY_VECTORS");
    char before[16];
    snprintf(before, sizeof before, "%s", given ? given : "");
    setenv("LIBPOLY_VECTORS", "", 1);
    poly_width widest = poly_widest();
    setenv("LIBPOLY_VECTORS", "portable", 1);
    CHECK(poly_widest() == POLY_WIDTH_PORTABLE);
    setenv("LIBPOLY_VECTORS", "avx512", 1);
    CHECK(poly_widest() == widest);
    setenv("LIBPOLY_VECTORS", before, 1);
}
