/* Diagonals, the paper's sweep over them, and its corner terms. */
#include "check.h"

#include "exact/predicates.h"
#include "integral/chords.h"
#include "integral/corner_terms.h"
#include "sight/visibility.h"

static poly_diagonal_list diagonals_of(sample s)
{
    poly_diagonal_list list = {0};
    NEED(poly_diagonals_each(s.mesh, poly_collect_diagonals, &list, NULL));
    return list;
}

static bool is_diagonal(const poly_shape *shape, int32_t part, poly_point a, poly_point b)
{
    poly_span corners = shape->parts[part].corners;
    for (const poly_point *p = shape->at + corners.first; p < shape->at + corners.end; p++)
        if (oracle_orient(a, b, *p) == 0 &&
            poly_compare_points(a, *p) * poly_compare_points(*p, b) > 0)
            return false;
    return !poly_same(a, b) && oracle_sees(shape, part, a, b);
}

/* Corners that coincide share their diagonals out, so pairs of places are counted. */
static void try_brute_force(sample s, uint64_t *random)
{
    (void)random;
    const poly_shape *shape = s.shape;
    poly_diagonal_list list = diagonals_of(s);
    for (size_t i = 0; i < list.count; i++)
        CHECK(is_diagonal(shape, shape->rings[shape->ring[list.items[i].from]].part,
                          shape->at[list.items[i].from], shape->at[list.items[i].to]));
    size_t expected = 0;
    for (int32_t part = 0; part < shape->part_count; part++) {
        poly_point places[200];
        int count = 0;
        for (int32_t c = shape->parts[part].corners.first; c < shape->parts[part].corners.end;
             c++) {
            int known = 0;
            while (known < count && !poly_same(places[known], shape->at[c]))
                known++;
            for (int i = 0; known == count && i < count; i++)
                expected += is_diagonal(shape, part, places[i], shape->at[c]) ? 2 : 0;
            places[count] = shape->at[c];
            count += known == count;
        }
    }
    CHECK(list.count == expected);
    free(list.items);
}

TEST(diagonals_equal_brute_force)
{
    for_samples(ALL_FAMILIES, 12, 40, try_brute_force);
}

static void try_both_views(sample s, uint64_t *random)
{
    (void)random;
    for (int32_t c = 0; c < s.shape->count; c++) {
        poly_visibility expanded = {0}, swept = {0};
        if (CHECK(poly_visibility_from_corner(&expanded, s.mesh, c) &&
                  poly_visibility_by_sweep(&swept, s.shape, c)))
            CHECK(expanded.seen.items && swept.seen.items &&
                  expanded.seen.count == swept.seen.count &&
                  !memcmp(expanded.seen.items, swept.seen.items,
                          swept.seen.count * sizeof(poly_visible_corner)));
        poly_visibility_free(&expanded);
        poly_visibility_free(&swept);
    }
}

TEST(expansion_and_the_rotational_sweep_see_the_same)
{
    for_samples(ALL_FAMILIES, 20, 50, try_both_views);
    for_samples("rubble sponge", 150, 60, try_both_views);
}

typedef struct digest {
    poly_chords chords;
    poly_sum sum;
    uint64_t hash; /* of the set, in any order */
} digest;

static bool add_to_digest(void *context, const poly_rotating *batch, size_t count)
{
    digest *d = context;
    poly_chords_add(&d->chords, batch, count, &d->sum);
    for (const poly_rotating *t = batch; t < batch + count; t++) {
        const int32_t fields[] = {t->bottom,   t->top,      t->left,    t->right,
                                  t->first[0], t->first[1], t->last[0], t->last[1]};
        uint64_t hash = 0;
        for (int i = 0; i < 8; i++)
            hash = poly_hash(hash, (uint64_t)fields[i]);
        d->hash += hash;
    }
    return true;
}

static poly_status sweep_into(const poly_shape *shape, const poly_diagonal_list *list, digest *d)
{
    poly_graph graph;
    poly_chords_init(&d->chords, shape, POLY_INTEGRAL_BEER);
    poly_status status = poly_graph_init(&graph, shape, list, NULL);
    if (status == POLY_OK)
        status = poly_graph_rotating(&graph, add_to_digest, d, NULL);
    poly_graph_free(&graph);
    return status;
}

static bool both_routes_give_one_set(sample s)
{
    poly_diagonal_list list = diagonals_of(s);
    digest swept = {.hash = 0}, walked = {.hash = 0};
    NEED(sweep_into(s.shape, &list, &swept));
    walked.chords = swept.chords;
    NEED(poly_rotating_each(s.mesh, add_to_digest, &walked, NULL));
    CHECK_NEAR(poly_sum_value(swept.sum), poly_sum_value(walked.sum), 1e-13);
    free(list.items);
    return swept.hash == walked.hash;
}

static void try_general_position(sample s, uint64_t *random)
{
    (void)random;
    CHECK(both_routes_give_one_set(s));
}

static void try_degenerate(sample s, uint64_t *random)
{
    (void)random;
    both_routes_give_one_set(s);
}

TEST(the_sweep_and_the_walk_give_the_same_trapezoids)
{
    for_samples("random star", 60, 60, try_general_position);
    for_samples(ALL_FAMILIES, 25, 50, try_degenerate);
}

static void try_damage(sample s, uint64_t *random)
{
    poly_diagonal_list list = diagonals_of(s);
    for (int trial = 0; trial < 8; trial++) {
        poly_diagonal *d = &list.items[poly_random(random) % list.count], kept = *d;
        int32_t *field = (int32_t *[]){&d->from, &d->to, &d->successor, &d->eta}[trial % 4];
        *field = (*field + 1 + (int32_t)(poly_random(random) % (uint64_t)(s.shape->count - 1))) %
                 s.shape->count;
        CHECK(sweep_into(s.shape, &list, &(digest){.hash = 0}) == POLY_BAD_INPUT);
        *d = kept;
    }
    free(list.items);
}

TEST(any_changed_diagonal_is_an_error)
{
    for_samples(ALL_FAMILIES, 15, 40, try_damage);
}

static double *terms_of(sample s)
{
    poly_diagonal_list list = diagonals_of(s);
    poly_graph graph;
    double *terms = POLY_ZEROED(double, s.shape->count);
    NEED(poly_graph_init(&graph, s.shape, &list, NULL));
    CHECK(poly_corner_terms(&graph, &(poly_options){.jobs = 1}, terms));
    poly_graph_free(&graph);
    free(list.items);
    return terms;
}

static void try_corner_terms(sample s, uint64_t *random)
{
    (void)random;
    poly_chords chords;
    poly_sum sum;
    poly_chords_init(&chords, s.shape, POLY_INTEGRAL_VISIBLE);
    NEED(poly_chords_integrate(&chords, s.mesh, POLY_ALL, &(poly_options){.jobs = 1}, &sum));
    double *terms = terms_of(s);
    for (int32_t c = 0; c < s.shape->count; c++) {
        CHECK(poly_is_reflex(s.shape, c) ? terms[c] > 0 : terms[c] == 0);
        poly_sum_add(&sum, terms[c]);
    }
    CHECK_NEAR(poly_sum_value(sum), l2_of(s) * s.shape->area * s.shape->area, 1e-12);
    free(terms);
}

TEST(corner_terms_and_visible_pairs_add_up_to_l2)
{
    for_samples(SIMPLE_FAMILIES, 30, 60, try_corner_terms);
    for_samples("spiral", 1, 20000, try_corner_terms);
}

/* The two corners of a U share the paths that bend at both, each taking those that start on its
 * side. Here the arms differ, so the terms do too. */
TEST(each_corner_term_agrees_with_sampling)
{
    enum { PAIRS = 200000 };
    sample s = sample_of_text("POLYGON((0 0,4 0,4 2,2 2,2 1,1 1,1 4,0 4))");
    poly_point bends[2] = {{2, 1}, {1, 1}};
    double sampled[2] = {0, 0}, *terms = terms_of(s);
    uint64_t random = 9;
    for (int i = 0; i < PAIRS; i++) {
        poly_point p = oracle_point(s.shape, &random), q = oracle_point(s.shape, &random);
        double best = oracle_sees(s.shape, 0, p, q) ? 0 : INFINITY;
        int first = 0;
        for (int way = 0; best > 0 && way < 4; way++) {
            poly_point a = bends[way % 2], b = bends[way / 2];
            double length = poly_distance(p, a) + poly_distance(a, b) + poly_distance(b, q);
            if (length < best && oracle_sees(s.shape, 0, p, a) && oracle_sees(s.shape, 0, b, q)) {
                best = length;
                first = way % 2;
            }
        }
        sampled[first] += best * 81 / PAIRS;
    }
    CHECK_NEAR(terms[4], sampled[0], 0.03);
    CHECK_NEAR(terms[5], sampled[1], 0.03);
    free(terms);
    sample_free(s);
}
