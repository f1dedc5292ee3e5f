/* A row lists only the points of the source's own parts, so many parts cost no more than their
 * pairs. */
#include "distance/table.h"

#include "base/sort.h"

enum { BATCH = 256 };

bool poly_distance_table_init(poly_distance_table *table, const poly_setting *setting,
                              const poly_distances *distances)
{
    const poly_sites *sites = setting->sites;
    const poly_members *m = &distances->members;
    int32_t parts = sites->mesh->shape->part_count;
    *table = (poly_distance_table){distances, .first = POLY_ZEROED(size_t, parts + 1)};
    if (!table->first)
        return false;

    /* A counting sort: `first` holds each part's end, and moves down as its points are written. */
    for (int32_t i = 0; i < m->count; i++)
        table->first[m->all[i].part] += (size_t)sites->weight[m->all[i].site];
    for (int32_t part = 0; part < parts; part++)
        table->first[part + 1] += table->first[part];
    table->points = POLY_NEW(int32_t, table->first[parts]);
    if (!table->points)
        return false;
    for (int32_t point = (int32_t)setting->count - 1; point >= 0; point--)
        POLY_EACH_MEMBER (member, m, sites->of_point[point])
            table->points[--table->first[m->all[member].part]] = point;
    POLY_ASSERT(table->first[0] == 0);
    return true;
}

void poly_distance_table_free(poly_distance_table *table)
{
    POLY_FREE(table->points, table->first);
}

typedef struct lister {
    const poly_distance_table *table;
    poly_path_tree tree;
    double *row;
    POLY_ARRAY(int32_t) targets;
} lister;

/* The later points of the source's parts, in their order. One that shares several parts with the
 * source comes several times. */
static bool list_targets(lister *l, int32_t source)
{
    const poly_members *m = &l->table->distances->members;
    int32_t site = m->sites->of_point[source];
    l->targets.count = 0;
    POLY_EACH_MEMBER (member, m, site) {
        const size_t *first = &l->table->first[m->all[member].part];
        for (size_t i = first[0]; i < first[1]; i++)
            if (l->table->points[i] > source && !POLY_PUSH(l->targets, l->table->points[i]))
                return false;
    }
    if (poly_site_is_shared(m, site))
        poly_sort_integers(l->targets.items, l->targets.count);
    return true;
}

static poly_status list_row(lister *l, int32_t source, poly_distance_fn *receive, void *context)
{
    const poly_members *m = &l->table->distances->members;
    const int32_t *site = m->sites->of_point;
    if (!list_targets(l, source))
        return POLY_NO_MEMORY;
    if (l->targets.count && !poly_distance_row(l->table->distances, &l->tree, site[source], l->row))
        return POLY_NO_MEMORY;
    poly_pair_distance batch[BATCH];
    size_t count = 0;
    for (size_t i = 0; i < l->targets.count; i++) {
        int32_t target = l->targets.items[i];
        if (i > 0 && target == l->targets.items[i - 1])
            continue;
        if (count == BATCH) {
            if (!receive(context, batch, count))
                return POLY_STOPPED;
            count = 0;
        }
        int32_t member = poly_nearest_member(m, l->row, site[source], site[target]);
        double distance = ldexp(l->row[member], -m->sites->mesh->shape->scale);
        batch[count++] = (poly_pair_distance){(size_t)source, (size_t)target, distance};
    }
    return count && !receive(context, batch, count) ? POLY_STOPPED : POLY_OK;
}

poly_status poly_distance_table_rows(const poly_distance_table *table, poly_span points,
                                     poly_distance_fn *receive, void *context)
{
    lister l = {.table = table, .row = POLY_NEW(double, table->distances->members.count)};
    poly_status status = l.row ? POLY_OK : POLY_NO_MEMORY;
    for (int32_t point = points.first; status == POLY_OK && point < points.end; point++)
        status = list_row(&l, point, receive, context);
    poly_path_tree_free(&l.tree);
    POLY_FREE(l.row, l.targets.items);
    return status;
}
