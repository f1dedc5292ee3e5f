/* From the weights of points to those of sites, and from the sums over sites to means. Sums of
 * products of weights are long doubles, which have the range for them. */
#include "measure/weighted_means.h"

#include "base/error.h"
#include "distance/table.h"
#include "pairs/vispairs.h"
#include "within/within.h"

/* By site. */
typedef struct weighing {
    const poly_sites *sites;
    double *weights; /* scaled by a power of two, so that their total is about 1 */
    long double total;
    long double *partners; /* the weight that it sees, or that shares a part with it */
    double *values;
} weighing;

static poly_status add_up(weighing *w, const double *weights, size_t count, poly_record *result,
                          poly_error *error)
{
    long double total = 0;
    for (size_t i = 0; i < count; i++) {
        double weight = weights ? weights[i] : 1;
        if (!(weight >= 0) || isinf(weight))
            return poly_fail(error, POLY_BAD_INPUT,
                             "the weight of point %zu is negative or no number", i);
        w->partners[w->sites->of_point[i]] += weight;
        total += weight;
    }
    if (!count)
        return poly_fail(error, POLY_NO_POINTS, "there are no points in the shape");
    if (total == 0)
        return poly_fail(error, POLY_NO_POINTS, "the points in the shape have no weight");
    if (isinf(result->weight = (double)total))
        return poly_fail(error, POLY_OVER_LIMIT, "the total weight is past the limit of a double");
    int exponent = ilogbl(total);
    for (int32_t s = 0; s < w->sites->count; s++)
        w->total += w->weights[s] = (double)ldexpl(w->partners[s], -exponent);
    return POLY_OK;
}

/* The weight of the ordered pairs of partners. */
static long double pair_weight(const weighing *w)
{
    long double sum = 0;
    for (int32_t s = 0; s < w->sites->count; s++)
        sum += w->weights[s] * w->partners[s];
    return sum;
}

/* A share this near to 1 is 1 but for the rounding of long doubles: it is one rounding of a double.
 */
#define NEARLY_ALL (1 - 0x1p-53L)

static double share_of(long double part, long double whole)
{
    return part > whole * NEARLY_ALL ? 1 : (double)(part / whole);
}

static poly_status find_seen(weighing *w, const poly_options *options, poly_record *result,
                             poly_error *error)
{
    if (!poly_weigh_visible(w->sites, w->weights, options, w->partners))
        return poly_no_memory(error);
    for (int32_t s = 0; s < w->sites->count; s++)
        w->values[s] = share_of(w->partners[s], w->total);
    result->value = share_of(pair_weight(w), w->total * w->total);
    return POLY_OK;
}

static poly_status find_within(const weighing *w, const poly_border *border,
                               const poly_options *options, poly_overhang *overhang,
                               poly_record *result, poly_error *error)
{
    long double pairs;
    POLY_TRY(poly_weigh_within(w->sites, w->weights, border, options, &pairs, overhang, error));
    result->value = share_of(pairs, w->total * w->total);
    return POLY_OK;
}

static poly_status find_distances(weighing *w, bool taxicab, bool each, const poly_options *options,
                                  poly_distances *d, poly_record *result, poly_error *error)
{
    long double total = 0;
    POLY_TRY(poly_distances_init(d, w->sites, w->weights, taxicab, options, error));
    if (!poly_sum_distances(d, options, &total, w->partners, each ? w->values : NULL))
        return poly_no_memory(error);
    int scale = -w->sites->mesh->shape->scale;
    long double pairs = pair_weight(w);
    result->value = ldexp((double)(total / pairs), scale);
    result->connected = share_of(pairs, w->total * w->total);
    bool finite = isfinite(result->value);
    for (int32_t s = 0; each && s < w->sites->count; s++) {
        w->values[s] =
            w->partners[s] > 0 ? ldexp((double)(w->values[s] / w->partners[s]), scale) : NAN;
        finite &= !isinf(w->values[s]);
    }
    return finite ? POLY_OK
                  : poly_fail(error, POLY_OVER_LIMIT, "the result is past the limit of a double");
}

poly_status poly_weigh_points(const poly_setting *setting, const poly_kind_info *measure,
                              const poly_border *border, const double *weights,
                              const poly_options *options, poly_weighed *weighed, double *each,
                              poly_record *result, poly_error *error)
{
    const poly_sites *sites = setting->sites;
    weighing w = {sites, POLY_ZEROED(double, sites->count), 0,
                  POLY_ZEROED(long double, sites->count), POLY_ZEROED(double, sites->count)};
    poly_status status = w.weights && w.partners && w.values
                             ? add_up(&w, weights, setting->count, result, error)
                             : poly_no_memory(error);
    if (status == POLY_OK)
        status = border ? find_within(&w, border, options, &weighed->overhang, result, error)
                 : poly_is_distance(measure)
                     ? find_distances(&w, measure->metric == POLY_TAXICAB, each != NULL, options,
                                      &weighed->distances, result, error)
                     : find_seen(&w, options, result, error);
    for (size_t i = 0; status == POLY_OK && each && i < setting->count; i++)
        each[i] = w.values[sites->of_point[i]];
    POLY_FREE(w.weights, w.partners, w.values);
    return status;
}

poly_status poly_split_at_pinches(const poly_shape *shape, const poly_options *options,
                                  poly_shape **split, poly_error *error)
{
    poly_units *units;
    *split = NULL;
    if (!options || options->pinches == POLY_PINCHES_OPEN ||
        !poly_shape_pinch(shape, &(poly_point){0, 0}))
        return POLY_OK;
    POLY_TRY(poly_units_new(&shape, 1, &units, error));
    poly_status status = poly_units_unite(units, NULL, 1, split, error);
    poly_units_free(units);
    if (status == POLY_OK && *split && (*split)->part_count == shape->part_count) {
        poly_shape_free(*split);
        *split = NULL;
    }
    return status;
}

/* Free the setting in any case. */
static poly_status prepare(poly_setting *setting, const poly_mesh *mesh, poly_kind measure,
                           const poly_point *points, size_t count, const poly_options *options,
                           poly_error *error)
{
    *setting = (poly_setting){.count = 0};
    if (!poly_is_measure(measure) || poly_kinds[measure].domain != POLY_OVER_WEIGHTS)
        return poly_fail(error, POLY_BAD_INPUT, "there is no such measure over weighted points");
    poly_shape *split;
    poly_mesh *split_mesh = NULL;
    POLY_TRY(poly_split_at_pinches(mesh->shape, poly_is_length(measure) ? options : NULL, &split,
                                   error));
    poly_status status = split ? poly_triangulate(split, &split_mesh, error) : POLY_OK;
    if (status == POLY_OK)
        status = poly_setting_init(setting, split ? split_mesh : mesh, points, count, NULL, error);
    setting->split = split;
    setting->split_mesh = split_mesh;
    POLY_TRY(status);
    return poly_need_inside(setting, &(uint64_t){0}, error);
}

static poly_status measure_points(const poly_mesh *mesh, poly_kind kind, const poly_border *border,
                                  const poly_point *points, const double *weights, size_t count,
                                  const poly_options *options, double *each, poly_result *result,
                                  poly_error *error)
{
    if ((kind == POLY_BEERWITHIN) != (border != NULL))
        return poly_fail(error, POLY_BAD_INPUT, "beerwithin and a border need each other");
    poly_kind measure = poly_over_points(kind);
    poly_setting setting;
    poly_weighed weighed = {.overhang.distance = 0};
    poly_record record = {.kind = kind};
    poly_status status = prepare(&setting, mesh, measure, points, count, options, error);
    if (status == POLY_OK)
        status = poly_weigh_points(&setting, &poly_kinds[measure], border, weights, options,
                                   &weighed, each, &record, error);
    if (status == POLY_OK)
        *result = (poly_result){record.value, 0, record.connected};
    poly_distances_free(&weighed.distances);
    poly_setting_free(&setting);
    return status;
}

poly_status poly_measure_points(const poly_mesh *mesh, poly_kind kind, const poly_point *points,
                                const double *weights, size_t count, const poly_options *options,
                                double *each, poly_result *result, poly_error *error)
{
    return measure_points(mesh, kind, NULL, points, weights, count, options, each, result, error);
}

poly_status poly_beer_within(const poly_mesh *mesh, const poly_border *border,
                             const poly_point *points, const double *weights, size_t count,
                             const poly_options *options, poly_result *result, poly_error *error)
{
    return measure_points(mesh, POLY_BEERWITHIN, border, points, weights, count, options, NULL,
                          result, error);
}

poly_status poly_distances_each(const poly_mesh *mesh, poly_kind kind, const poly_point *points,
                                size_t count, const poly_options *options,
                                poly_distance_fn *receive, void *context, poly_error *error)
{
    poly_kind measure = poly_over_points(kind);
    poly_setting setting;
    poly_distances distances = {.taxicab = false};
    poly_distance_table table = {.first = NULL};
    poly_status status = prepare(&setting, mesh, poly_is_length(measure) ? measure : POLY_NONE,
                                 points, count, options, error);
    if (status == POLY_OK)
        status = poly_distances_init(&distances, setting.sites, NULL,
                                     poly_kinds[measure].metric == POLY_TAXICAB, options, error);
    if (status == POLY_OK)
        status = poly_explain(
            poly_distance_table_init(&table, &setting, &distances)
                ? poly_distance_table_rows(&table, (poly_span){0, (int32_t)count}, receive, context)
                : POLY_NO_MEMORY,
            error);
    poly_distance_table_free(&table);
    poly_distances_free(&distances);
    poly_setting_free(&setting);
    return status;
}
