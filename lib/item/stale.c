/* Dropping the results that are no longer true. */
#include "item/stale.h"

#include "base/random.h"
#include "exact/predicates.h"
#include "format/path_table.h"

#include <float.h>

typedef struct sifting {
    const poly_item *item;
    unsigned changed;
    bool dropped[POLY_MOST_KINDS]; /* by measure */
} sifting;

/* A path to the nearest source starts at no point, or does not end at one. */
static bool leads_to_source(const poly_item *item, const poly_record *path)
{
    return path->index < 0 || !poly_path_ends_at(path, poly_point_numbered(item, path->other));
}

static bool still_holds(void *context, const poly_record *record)
{
    sifting *s = context;
    const poly_kind_info *kind = &poly_kinds[record->kind];
    bool stale = record->kind != POLY_ERROR && ((kind->depends | POLY_ON_SHAPE) & s->changed);
    if (record->kind == POLY_PATH && s->changed & POLY_ON_SOURCES)
        stale |= leads_to_source(s->item, record);
    s->dropped[kind->measure] |= stale;
    return !stale;
}

void poly_drop_stale(poly_entry *e, unsigned changed, poly_kind measure, const char *why)
{
    sifting s = {.item = &e->item, .changed = changed};
    if (e->item.streaming)
        e->late = (struct poly_change){e->late.what | changed, measure, why};
    poly_results_filter(&e->draft->results, still_holds, &s);
    poly_text names = {0};
    for (poly_kind kind = POLY_NONE + 1; poly_kind_name(kind); kind++)
        if (s.dropped[kind] && kind != measure)
            poly_text_format(&names, "%s%s", names.count ? ", " : "", poly_kind_name(kind));
    if (names.count)
        poly_entry_note(e, "dropped the earlier results of %s%s, since %s", names.items,
                        changed == POLY_ON_CORNER_NUMBERS ? " that name corners" : "", why);
    poly_text_free(&names);
}

void poly_drop_late_results(poly_entry *e)
{
    if (e->late.what)
        poly_drop_stale(e, e->late.what, e->late.measure, e->late.why);
    e->late.what = 0;
    poly_drop_if_points_edited(e, e->late.measure);
}

/* Adding 0 makes a negative zero positive. */
static uint64_t mix(uint64_t hash, double value)
{
    return poly_hash(hash, poly_double_bits(value + 0.0));
}

static uint64_t mix_place(uint64_t hash, const poly_weighted_point *p)
{
    hash = poly_hash(hash, (uint64_t)p->index);
    return mix(mix(hash, p->at.x), p->at.y);
}

poly_points_mark poly_mark_points(const poly_entry *e)
{
    poly_points_mark mark = {e->item.has_points, 0, 0};
    bool may_have_results = e->draft->results.bytes.count || e->item.streaming;
    for (size_t i = 0; may_have_results && i < e->item.point_count; i++) {
        mark.places = mix_place(mark.places, &e->item.points[i]);
        mark.weights = mix(mark.weights, e->item.points[i].weight);
    }
    return mark;
}

/* Visible pairs in a shape that had no points were among its corners, and those are still there. */
void poly_drop_if_points_changed(poly_entry *e, poly_points_mark before, poly_kind measure)
{
    poly_points_mark after = poly_mark_points(e);
    if (after.had_points && (before.places != after.places || !before.had_points))
        poly_drop_stale(e, before.had_points ? POLY_ON_POINTS : POLY_ON_WEIGHTS, measure,
                        "they were for other points");
    else if (after.had_points && before.weights != after.weights)
        poly_drop_stale(e, POLY_ON_WEIGHTS, measure, "they were for other weights");
}

uint64_t poly_mark_sources(const poly_entry *e)
{
    uint64_t mark = 0;
    for (size_t i = 0; i < e->item.source_count; i++)
        mark = mix_place(mark, &e->item.sources[i]);
    return mark;
}

void poly_drop_if_sources_changed(poly_entry *e, uint64_t before, poly_kind measure)
{
    if (before != poly_mark_sources(e))
        poly_drop_stale(e, POLY_ON_SOURCES, measure, "they were for other sources");
}

/* What a record shows to have changed. Sums of the same weights in another order differ by less
 * than a rounding for each. */
static unsigned find_edit(const poly_item *item, double weight, const poly_record *r)
{
    poly_subject subject = poly_kind_subject(r->kind);
    if (subject == POLY_OF_POINT) {
        const poly_weighted_point *own = poly_point_numbered(item, r->index);
        return own && poly_same(own->at, r->at) ? 0 : POLY_ON_POINTS;
    }
    bool says_its_points = subject == POLY_OF_SHAPE && r->kind != POLY_L2FROM;
    if (!says_its_points)
        return 0;
    if (r->points != (double)item->point_count)
        return POLY_ON_POINTS;
    double rounding = (r->points + 2) * DBL_EPSILON * weight;
    return fabs(r->weight - weight) > rounding ? POLY_ON_WEIGHTS : 0;
}

void poly_drop_if_points_edited(poly_entry *e, poly_kind measure)
{
    const poly_results *results = &e->draft->results;
    if (!e->item.has_points || !results->bytes.count)
        return;
    poly_sum weight = {0, 0};
    for (size_t i = 0; i < e->item.point_count; i++)
        poly_sum_add(&weight, e->item.points[i].weight);
    unsigned changed = 0;
    poly_record r;
    for (size_t cursor = 0; poly_results_next(results, &cursor, &r);)
        if (poly_kinds[r.kind].depends & POLY_ON_WEIGHTS)
            changed |= find_edit(&e->item, poly_sum_value(weight), &r);
    if (changed)
        poly_drop_stale(e, changed, measure,
                        changed & POLY_ON_POINTS ? "they were for other points"
                                                 : "they were for other weights");
}
