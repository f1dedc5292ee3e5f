/* Measuring an item: its records go to the measurement as they are read. */
#include "base/jobs.h"
#include "item/check.h"
#include "item/item_points.h"
#include "item/pair_records.h"
#include "measure/run.h"
#include "within/border.h"

#include <math.h>
#include <string.h>

static poly_status take_diagonals(void *m, const poly_diagonal *batch, size_t count)
{
    return poly_measurement_take_diagonals(m, batch, count);
}

static poly_status take_rotating(void *m, const poly_rotating *batch, size_t count)
{
    return poly_measurement_take_rotating(m, batch, count);
}

static poly_consumer consumer_for(poly_measurement *m)
{
    if (!poly_measurement_sums_rotating(m))
        return (poly_consumer){.rule = POLY_TILING_ANY};
    return (poly_consumer){take_diagonals, take_rotating, m,
                           m->request.partial ? POLY_TILING_DISTINCT : POLY_TILING_WHOLE, false};
}

/* Scripts rely on `poly-vispairs --points --keep` leaving later measures to be over area. So its
 * points travel only where they did already, or where they have weights or are snapped. */
static bool points_travel(const poly_entry *e, const poly_request *r)
{
    return r->measure != POLY_VISPAIRS || e->item.has_points || r->snap > 0 ||
           (r->points && ((const poly_entry *)r->points)->points.weighted);
}

static bool needs_points(const poly_request *r)
{
    poly_kind over_points = poly_over_points(r->measure);
    if (poly_kinds[over_points].domain == POLY_OVER_WEIGHTS)
        return r->each || r->pairs || r->measure == over_points;
    return r->each && over_points == POLY_L2FROM;
}

static bool can_write_pairs(const poly_writer *writer)
{
    return writer && (writer->format == POLY_RESULTS || writer->format == POLY_STREAM ||
                      writer->format == POLY_CSV_PAIRS);
}

/* Decides whether the measure is over points, and gives the shape those. */
static poly_status take_points(poly_entry *e, poly_measurement *m, poly_sites *sites,
                               poly_error *error)
{
    poly_request *r = &m->request;
    POLY_TRY(poly_check_request(r, error));
    poly_kind measure = poly_over_points(r->measure);
    bool has_points = r->points || r->grid > 0 || e->item.has_points;
    m->over_points = e->shape && has_points && poly_kinds[measure].domain != POLY_OVER_PLACES;
    if (!m->over_points && needs_points(r))
        return poly_fail(error, POLY_NO_POINTS,
                         "the shape has no points; --points or --grid gives it some");
    if (!m->over_points)
        return POLY_OK;
    if (!poly_takes_points(measure) || r->partial || r->corners || r->digits || r->shards)
        return poly_fail(error, POLY_BAD_INPUT,
                         "the shape comes with points, and this option is only for area: drop its "
                         "point and domain records");
    if (r->pairs && !can_write_pairs(e->writer))
        return poly_fail(error, POLY_BAD_INPUT,
                         "pairs need a writer of records, or of POLY_CSV_PAIRS");
    r->measure = measure;
    m->sites = e->draft->triangles.count ? NULL : sites; /* supplied triangles replace the mesh */
    return poly_place_points(e, r, points_travel(e, r), sites, error);
}

static poly_status begin(poly_entry *e, poly_measurement *m, poly_sites *sites, poly_error *error)
{
    if (m->request.partial && !e->draft->from_stream)
        return poly_fail(error, POLY_BAD_INPUT,
                         "--partial sums trapezoid records, which only the poly format has");
    poly_error cause;
    if (m->request.within && poly_check_systems(e->item.crs, "the shape", m->request.within->crs,
                                                "the border", &cause) != POLY_OK)
        return poly_fail(error, cause.status, "%s; put both on one map, with poly-project --to",
                         cause.message);
    POLY_TRY(take_points(e, m, sites, error));
    if (e->shape && m->request.measure == POLY_L2FROM)
        POLY_TRY(poly_place_sources(e, &m->request, error));
    POLY_TRY(poly_measurement_begin(m, error));
    if (m->request.partial && (e->has_rotating || e->records_skipped) &&
        poly_measurement_sums_rotating(m))
        return poly_fail(error, POLY_BAD_INPUT,
                         "the rotating trapezoids have been read already, and were not kept");
    return POLY_OK;
}

static bool is_for_every_shard(void *context, const poly_record *record)
{
    (void)context;
    return poly_kind_measure(record->kind) == POLY_NONE;
}

static void note_methods(poly_entry *e, const poly_measurement *m)
{
    const char *wanted = getenv("LIBPOLY_METHODS");
    if (!wanted || !*wanted || strcmp(wanted, "0") == 0 || !m->method_count)
        return;
    poly_text names = {0};
    for (int i = 0; i < m->method_count; i++)
        poly_text_format(&names, "%s%s", i ? ", and by " : "", m->methods[i]);
    poly_entry_note(e, "%s by %s", poly_kind_name(m->request.measure), poly_text_string(&names));
    poly_text_free(&names);
}

static void add_notes(poly_entry *e, const poly_measurement *m)
{
    note_methods(e, m);
    poly_overhang overhang = m->weighed.overhang;
    if (overhang.distance > 0)
        poly_entry_note(
            e,
            "the shape sticks out of the border by up to %.2g, at %s, which is taken for rounding",
            overhang.distance, poly_place(overhang.place).text);
}

static poly_status run(poly_entry *e, poly_measurement *m, poly_sites *sites, poly_error *error)
{
    if (m->request.shard > 1) /* the first passes on the results that came with the shape */
        poly_results_filter(m->results, is_for_every_shard, NULL);
    /* A shape that this measure refuses is still read to its end, so that it can be passed on. */
    poly_status begun = begin(e, m, sites, error);
    poly_consumer consumer =
        begun == POLY_OK ? consumer_for(m) : (poly_consumer){.rule = POLY_TILING_ANY};
    POLY_TRY(poly_check_records(e, &consumer, error));
    POLY_TRY(begun);
    m->whole = consumer.whole;
    m->mesh = m->filled ? NULL : e->mesh;
    poly_results_drop(m->results, m->request.measure);
    poly_options options = m->options;
    if (m->request.pairs) /* they take far longer than their mean */
        m->options = poly_without_progress(&options);
    poly_status status = poly_measurement_finish(m, error);
    m->options = options;
    if (status == POLY_OK)
        add_notes(e, m);
    if (status == POLY_OK && m->request.pairs)
        status = poly_write_pairs(e, m, error);
    if (status != POLY_OK)
        poly_results_drop(m->results, m->request.measure);
    if (m->own_mesh && m->shape == m->given) { /* kept for the next measure */
        e->item.mesh = e->mesh = m->own_mesh;
        m->own_mesh = NULL;
    }
    return status;
}

poly_status poly_measure(poly_item *item, const poly_request *request, const poly_options *options,
                         poly_result *result, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    POLY_TRY(poly_item_check(item, false, error));
    poly_measurement m = {.request = *request,
                          .options = options ? *options : (poly_options){0},
                          .given = item->shape,
                          .item = item,
                          .axes = e->axes,
                          .results = &e->draft->results};
    if (e->writer && e->writer->format == POLY_BC)
        m.program = &e->writer->program;
    poly_sites sites = {.count = 0};
    poly_status status = run(e, &m, &sites, error);
    if (status == POLY_OK && result)
        *result =
            (poly_result){m.program ? NAN : m.result.value, m.result.error, m.result.connected};
    poly_measurement_free(&m);
    poly_sites_free(&sites);
    return status;
}
