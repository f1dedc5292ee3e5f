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
    for (int32_t i = 0; table->first && i < m->count; i++)
        table->first[m->all[i].part] += (size_t)sites->weight[m->all[i].site];
    for (int32_t part = 0; table->first && part < parts; part++)
        table->first[part + 1] += table->first[part];
    if (!table->first || !(table->points = POLY_NEW(int32_t, table->first[parts])))
        return false;
    for (int32_t point = (int32_t)setting->count - 1; point >= 0; point--) {
        int32_t start = m->of_site[sites->of_point[point]], member = start;
        do
            table->points[--table->first[m->all[member].part]] = point;
        while ((member = m->all[member].next) != start);
    }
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

/* In their order. One that shares several parts with the source comes several times. */
static bool list_targets(lister *l, int32_t source)
{
    const poly_members *m = &l->table->distances->members;
    int32_t start = m->of_site[m->sites->of_point[source]], member = start;
    l->targets.count = 0;
    do {
        const size_t *first = &l->table->first[m->all[member].part];
        for (size_t i = first[0]; i < first[1]; i++)
            if (l->table->points[i] > source && !POLY_PUSH(l->targets, l->table->points[i]))
                return false;
    } while ((member = m->all[member].next) != start);
    if (m->all[start].next != start)
        poly_sort_integers(l->targets.items, l->targets.count);
    return true;
}

static poly_status list_row(lister *l, int32_t source, poly_distance_fn *receive, void *context)
{
    const poly_members *m = &l->table->distances->members;
    const int32_t *site = m->sites->of_point;
    if (!list_targets(l, source) ||
        (l->targets.count &&
         !poly_distance_row(l->table->distances, &l->tree, site[source], l->row)))
        return POLY_NO_MEMORY;
    poly_pair_distance batch[BATCH];
    size_t count = 0;
    for (size_t i = 0; i < l->targets.count; i++) {
        int32_t target = l->targets.items[i];
        if (i == 0 || target != l->targets.items[i - 1])
            batch[count++] = (poly_pair_distance){
                (size_t)source, (size_t)target,
                ldexp(l->row[poly_nearest_member(m, l->row, site[source], site[target])],
                      -m->sites->mesh->shape->scale)};
        if (count == BATCH || (count && i + 1 == l->targets.count)) {
            if (!receive(context, batch, count))
                return POLY_STOPPED;
            count = 0;
        }
    }
    return POLY_OK;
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
