/* If every trapezoid is positively oriented, and in every direction their bottoms and tops add up
 * to the shape's edges, then in every direction they tile the shape.
 *
 * The sums are checked by a fingerprint modulo a prime. Give each edge a random weight w, and each
 * place a random mark m. Let f be a random rational function of a direction's slope, plus one for
 * each time that the turn passes the vertical. Then the sum of
 *
 *     (w(bottom) - w(top)) (m(left) - m(right)) (f(last) - f(first))
 *
 * telescopes, across each edge and around the half turn, to that of w(e) (m(start) - m(end)).
 * It is kept as a fraction, so that nothing is inverted. */
#include "sight/tiling.h"

#include "base/error.h"
#include "base/set.h"
#include "exact/modular.h"
#include "exact/predicates.h"
#include "sight/walk.h"

typedef struct residues {
    /* Two random linear functions of the place. f is the ratio of their differences. */
    uint64_t over, under;
    uint64_t mark, weight;
    int32_t rank;
} residues;

typedef struct fraction {
    uint64_t over, under;
} fraction;

struct poly_tiling {
    const poly_shape *shape;
    poly_tiling_rule rule;
    double bound;
    residues *corners;
    fraction sum;
    uint64_t whole;
    poly_set seen;
};

poly_tiling *poly_tiling_new(const poly_shape *shape, poly_tiling_rule rule)
{
    poly_tiling *tiling = POLY_NEW(poly_tiling, 1);
    residues *corners = POLY_NEW(residues, shape->count);
    if (!tiling || !corners) {
        POLY_FREE(tiling, corners);
        return NULL;
    }
    *tiling = (poly_tiling){shape, rule, poly_shape_cross_bound(shape), corners, {0, 1}, 0, {0}};
    uint64_t seed = 0, factor[4];
    for (int i = 0; i < 4; i++)
        factor[i] = poly_random(&seed) >> 3;
    for (int32_t c = 0; c < shape->count; c++) {
        uint64_t x = poly_mod_of(shape->at[c].x), y = poly_mod_of(shape->at[c].y);
        corners[c] =
            (residues){poly_mod_fold((poly_uint128)x * factor[0] + (poly_uint128)y * factor[1]),
                       poly_mod_fold((poly_uint128)x * factor[2] + (poly_uint128)y * factor[3]),
                       poly_hash(1, (uint64_t)shape->sweep.rank[c]) >> 4,
                       poly_hash(2, (uint64_t)c) >> 4, shape->sweep.rank[c]};
    }
    for (int32_t e = 0; e < shape->count; e++)
        tiling->whole = poly_mod_fold(
            tiling->whole + (poly_uint128)corners[e].weight *
                                poly_mod_minus(corners[shape->next[e]].mark, corners[e].mark));
    return tiling;
}

void poly_tiling_free(poly_tiling *tiling)
{
    if (!tiling)
        return;
    POLY_FREE(tiling->corners, tiling->seen.slots);
    free(tiling);
}

/* The sign of (b - a) x (d - c), with the commonest zeros known in advance. */
static inline int turn(const poly_tiling *tiling, int32_t a, int32_t b, int32_t c, int32_t d)
{
    const poly_point *at = tiling->shape->at;
    if (a == b || c == d || (a == c && b == d) || (a == d && b == c))
        return 0;
    return poly_cross_sign_within(tiling->bound, at[a], at[b], at[c], at[d]);
}

static inline bool in_range(const poly_shape *shape, const poly_rotating *t)
{
    if (t->bottom < 0 || t->top >= shape->count || t->bottom == t->top)
        return false;
    poly_span part = poly_part_of(shape, t->bottom)->corners;
    const int32_t fields[] = {t->top,      t->left,    t->right,  t->first[0],
                              t->first[1], t->last[0], t->last[1]};
    bool inside = true;
#pragma GCC unroll 7
    for (int i = 0; i < 7; i++)
        inside &= (uint32_t)fields[i] - (uint32_t)part.first < (uint32_t)(part.end - part.first);
    return inside;
}

static inline bool is_well_oriented(const poly_tiling *tiling, const poly_rotating *t)
{
    const int32_t *next = tiling->shape->next;
    int32_t a = t->bottom, b = next[a], c = t->top, d = next[c];
    bool good = turn(tiling, t->first[0], t->first[1], t->last[0], t->last[1]) > 0 &&
                !poly_same(tiling->shape->at[t->left], tiling->shape->at[t->right]) &&
                turn(tiling, a, b, a, t->left) >= 0 && turn(tiling, a, b, a, t->right) >= 0 &&
                turn(tiling, c, d, c, t->left) >= 0 && turn(tiling, c, d, c, t->right) >= 0;
    for (int i = 0; good && i < 2; i++) {
        int32_t from = i ? t->last[0] : t->first[0], to = i ? t->last[1] : t->first[1];
        good = turn(tiling, a, b, from, to) >= 0 && turn(tiling, from, to, c, d) >= 0 &&
               turn(tiling, from, to, t->right, t->left) >= 0;
        /* In a whole set, the fingerprint ensures that the walls stay on the edges. */
        if (good && tiling->rule != POLY_TILING_WHOLE)
            good = turn(tiling, from, to, t->left, a) >= 0 &&
                   turn(tiling, from, to, t->left, d) >= 0 &&
                   turn(tiling, from, to, t->right, b) <= 0 &&
                   turn(tiling, from, to, t->right, c) <= 0;
    }
    return good;
}

#define CLEAR(p, q, u, v) (int)poly_cross_exceeds(tiling->bound, at[p], at[q], at[u], at[v])
#define ALONG(p, q, u, v) ((((p) ^ (q) ^ (u) ^ (v)) == 0) & (((p) == (u)) | ((p) == (v))))

/* The usual case of is_well_oriented, without a branch: each product is clearly positive, or is
 * zero because its corners are the same. */
static inline bool is_clearly_well_oriented(const poly_tiling *tiling, const poly_rotating *t)
{
    const poly_point *at = tiling->shape->at;
    int32_t a = t->bottom, b = tiling->shape->next[a], c = t->top, d = tiling->shape->next[c],
            l = t->left, r = t->right;
    int good = CLEAR(t->first[0], t->first[1], t->last[0], t->last[1]) &
               (CLEAR(a, b, a, l) | (l == a)) & (CLEAR(a, b, a, r) | (r == b)) &
               (CLEAR(c, d, c, l) | (l == d)) & (CLEAR(c, d, c, r) | (r == c));
    int wide = 0;
#pragma GCC unroll 2
    for (int i = 0; i < 2; i++) {
        int32_t from = i ? t->last[0] : t->first[0], to = i ? t->last[1] : t->first[1];
        int open = CLEAR(from, to, r, l);
        good &= CLEAR(a, b, from, to) & CLEAR(from, to, c, d) & (open | ALONG(from, to, r, l));
        wide |= open;
    }
    return good & wide;
}

/* Adds weight * f(from->to), for a turn that began in a direction that is `rightward` or not. */
static inline void add_term(const poly_tiling *tiling, fraction *sum, uint64_t weight, int32_t from,
                            int32_t to, bool rightward)
{
    const residues *p = &tiling->corners[from], *q = &tiling->corners[to];
    uint64_t under = poly_mod_minus(q->under, p->under),
             passed = -(uint64_t)((p->rank < q->rank) != rightward);
    uint64_t over = poly_mod_times(weight, poly_mod_minus(q->over, p->over) + (under & passed));
    sum->over = poly_mod_fold((poly_uint128)sum->over * under + (poly_uint128)over * sum->under);
    sum->under = poly_mod_times(sum->under, under);
}

/* (w(bottom) - w(top)) (m(left) - m(right)) */
static inline uint64_t weight_of(const poly_tiling *tiling, const poly_rotating *t, int32_t left,
                                 int32_t right)
{
    const residues *p = tiling->corners;
    return poly_mod_times(p[t->bottom].weight + POLY_PRIME - p[t->top].weight,
                          p[left].mark + POLY_PRIME - p[right].mark);
}

/* Three quarters of all trapezoids come in threes, between two facing edges, which are quicker to
 * check together: the edges' corners must make a convex figure, and the terms partly cancel. */
static inline bool add_facing(const poly_tiling *tiling, fraction *sum, const poly_rotating t[3])
{
    const poly_shape *shape = tiling->shape;
    int32_t a = t->bottom, c = t->top;
    if (a < 0 || a >= c || c >= shape->count || c >= poly_part_of(shape, a)->corners.end ||
        !poly_are_facing(shape, t))
        return false;
    const poly_point *at = shape->at;
    int32_t b = shape->next[a], d = shape->next[c];
    if (!(CLEAR(a, b, b, c) & CLEAR(b, c, c, d) & CLEAR(c, d, d, a) & CLEAR(d, a, a, b) &
          CLEAR(t[1].first[0], t[1].first[1], t[1].last[0], t[1].last[1])))
        return false;
    bool rightward = tiling->corners[a].rank < tiling->corners[c].rank;
    add_term(tiling, sum, weight_of(tiling, t, c, a), a, c, rightward);
    add_term(tiling, sum, weight_of(tiling, t, a, d), a, d, rightward);
    add_term(tiling, sum, weight_of(tiling, t, b, c), b, c, rightward);
    add_term(tiling, sum, weight_of(tiling, t, d, b), b, d, rightward);
    return true;
}

/* A trapezoid is known by its edges, the places of its pivots, and its first direction. Collinear
 * corners give one direction several names, so the direction's slope stands for it. */
static poly_status check_new(poly_tiling *tiling, const poly_rotating *t, poly_error *error)
{
    const poly_shape *shape = tiling->shape;
    poly_point from = shape->at[t->first[0]], to = shape->at[t->first[1]];
    const uint64_t keys[] = {(uint64_t)t->top, (uint64_t)shape->sweep.rank[t->left],
                             (uint64_t)shape->sweep.rank[t->right],
                             poly_double_bits((to.y - from.y) / (to.x - from.x) + 0.0)};
    uint64_t hash = (uint64_t)t->bottom;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        hash = poly_hash(hash, keys[i]);
    bool known;
    if (!poly_set_add(&tiling->seen, hash, &known))
        return poly_no_memory(error);
    return known ? poly_fail(error, POLY_BAD_INPUT,
                             "a rotating trapezoid between the edges at %s and %s is repeated",
                             poly_place(shape->given[t->bottom]).text,
                             poly_place(shape->given[t->top]).text)
                 : POLY_OK;
}

poly_status poly_tiling_add(poly_tiling *tiling, poly_rotating *batch, size_t count, size_t *done,
                            poly_error *error)
{
    fraction sum = tiling->sum;
    for (size_t i = 0; i < count; i++) {
        poly_rotating *t = &batch[i];
        if (tiling->rule != POLY_TILING_DISTINCT && i + 2 < count && add_facing(tiling, &sum, t)) {
            i += 2;
            continue;
        }
        if (t->bottom > t->top)
            *t = (poly_rotating){t->top,
                                 t->bottom,
                                 t->right,
                                 t->left,
                                 {t->first[1], t->first[0]},
                                 {t->last[1], t->last[0]}};
        *done = i;
        if (!in_range(tiling->shape, t))
            return poly_fail(
                error, POLY_BAD_INPUT,
                "a rotating trapezoid does not name two edges and six corners of one part");
        if ((tiling->rule != POLY_TILING_WHOLE || !is_clearly_well_oriented(tiling, t)) &&
            !is_well_oriented(tiling, t))
            return poly_fail(
                error, POLY_BAD_INPUT,
                "the rotating trapezoid between the edges at %s and %s does not fit the shape",
                poly_place(tiling->shape->given[t->bottom]).text,
                poly_place(tiling->shape->given[t->top]).text);
        if (tiling->rule == POLY_TILING_DISTINCT)
            POLY_TRY(check_new(tiling, t, error));
        uint64_t weight = weight_of(tiling, t, t->left, t->right);
        bool rightward = tiling->corners[t->first[0]].rank < tiling->corners[t->first[1]].rank;
        add_term(tiling, &sum, poly_mod_fold(poly_mod_minus(0, weight)), t->first[0], t->first[1],
                 rightward);
        add_term(tiling, &sum, weight, t->last[0], t->last[1], rightward);
    }
    tiling->sum = sum;
    return POLY_OK;
}

bool poly_tiling_is_whole(const poly_tiling *tiling)
{
    uint64_t rest =
        poly_mod_fold(tiling->sum.over + (poly_uint128)tiling->whole * tiling->sum.under);
    return rest % POLY_PRIME == 0;
}
