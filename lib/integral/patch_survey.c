/* Takes one corner at random from each of some equal spans, and looks at the edges that it sees. */
#include "integral/patch_survey.h"

#include "base/random.h"
#include "exact/predicates.h"
#include "points/edge_tree.h"
#include "sight/visibility.h"

/* With so few probes, the survey takes a few hundredths of the time of the integral. */
enum { CORNERS_PER_PROBE = 48, LEAST_PROBES = 4, MOST_PROBES = 64 };

/* The nearness of two edges is the sum of their lengths over the distance of their middles. One
 * pair whose middles nearly meet must not decide the mean. */
#define MOST_NEARNESS 20

/* With fewer corners, or a greater mean nearness, the trapezoids were as quick in trials on the
 * families of poly-generate. */
enum { LEAST_CORNERS = 80 };
#define MOST_MEAN_NEARNESS 0.5

static double nearness_of(const poly_shape *shape, int32_t e, int32_t f)
{
    poly_point a = shape->at[e], b = shape->at[shape->next[e]];
    poly_point c = shape->at[f], d = shape->at[shape->next[f]];
    double distance = poly_distance(poly_between(a, b, 0.5), poly_between(c, d, 0.5));
    return poly_lesser((poly_distance(a, b) + poly_distance(c, d)) / distance, MOST_NEARNESS);
}

/* The shorter over the longer is about a half on real coasts, and near 1 on pixels and arcs. */
#define LEAST_EVEN_RATIO 0.65

static bool is_even(const poly_shape *shape, const poly_part *part)
{
    const poly_point *at = shape->at;
    double ratios = 0;
    for (int32_t c = part->corners.first; c + 3 < part->corners.end; c++) {
        double own = poly_distance(at[c], at[c + 1]), later = poly_distance(at[c + 2], at[c + 3]);
        ratios += poly_lesser(own, later) / poly_greater(own, later);
    }
    return ratios >= LEAST_EVEN_RATIO * poly_corner_count(part);
}

/* The probes would miss one narrow spike or inlet. So the longest edges are tried against each
 * other, and must need fewer halvings than this share of the patches. */
enum { LONG_EDGES = 12 };
#define MOST_FORESEEN_HALVINGS 0.05

typedef struct long_edge {
    int32_t from, to;
    double length;
} long_edge;

/* The longest comes first. */
static void find_long_edges(const poly_shape *shape, const poly_part *part, long_edge *longest)
{
    for (int32_t e = part->corners.first; e < part->corners.end; e++) {
        long_edge own = {e, shape->next[e], poly_distance(shape->at[e], shape->at[shape->next[e]])};
        int place = LONG_EDGES;
        for (; place > 0 && longest[place - 1].length < own.length; place--)
            longest[place] = longest[place - 1];
        longest[place] = own;
    }
}

/* Two edges need about one halving for each gap's width of the shorter one, unless they meet. */
static double foreseen_halvings(const poly_shape *shape, const poly_part *part)
{
    long_edge longest[LONG_EDGES + 1] = {{0}};
    find_long_edges(shape, part, longest);
    const poly_point *at = shape->at;
    double halvings = 0;
    for (const long_edge *shorter = longest; shorter < longest + LONG_EDGES; shorter++) {
        poly_point middle = poly_between(at[shorter->from], at[shorter->to], 0.5);
        for (const long_edge *e = longest; e < shorter; e++) {
            if (e->to == shorter->from || e->from == shorter->to)
                continue;
            poly_point foot = poly_foot_on(at[e->from], at[e->to], middle);
            halvings += shorter->length / poly_distance(middle, foot);
        }
    }
    return halvings;
}

bool poly_survey_patches(const poly_mesh *mesh, const poly_part *part, poly_patch_survey *survey)
{
    int32_t corners = poly_corner_count(part);
    *survey = (poly_patch_survey){false, 0, false};
    if (corners < LEAST_CORNERS || poly_part_has_holes(part) || poly_part_is_thin(part))
        return true;
    int32_t probes = corners / CORNERS_PER_PROBE;
    probes = probes < LEAST_PROBES ? LEAST_PROBES : probes > MOST_PROBES ? MOST_PROBES : probes;
    poly_visibility visibility = {0};
    uint64_t random = 0;
    double pairs = 0, nearness = 0;
    bool ok = true;
    for (int32_t i = 0; ok && i < probes; i++) {
        double share = (i + poly_uniform(&random)) / probes;
        int32_t corner = part->corners.first + (int32_t)(share * (corners - 1));
        visibility.seen.count = 0;
        ok = poly_visibility_from_corner(&visibility, mesh, corner);
        for (size_t k = 0; ok && k < visibility.seen.count; k++)
            nearness += nearness_of(mesh->shape, corner, visibility.seen.items[k].eta);
        pairs += (double)visibility.seen.count;
    }
    poly_visibility_free(&visibility);
    if (!ok)
        return false;
    survey->count = pairs / probes * corners / 2;
    survey->is_even = is_even(mesh->shape, part);
    survey->is_quicker =
        nearness <= MOST_MEAN_NEARNESS * pairs &&
        foreseen_halvings(mesh->shape, part) <= MOST_FORESEEN_HALVINGS * survey->count + corners;
    return true;
}
