/* Each ring has a probe: its first corner. The probes are packed into vertical slabs, each sorted
 * by y (Leutenegger's sort-tile packing). A ring looks up the probes in its bounding box, and tests
 * them all in one pass over its edges, by the parity of crossings. Unlike a sweep, that gives a
 * sensible answer for rings that cross. Most rings find no probe, and cost only the look-up. */
#include "shape/nest.h"

#include "base/error.h"
#include "base/sort.h"
#include "exact/predicates.h"
#include "shape/shape.h"

typedef struct probe {
    poly_point at;
    int32_t ring;
    bool inside, on;
} probe;

typedef struct nesting {
    const poly_ring *rings;
    double *area;
    probe *probes;
    size_t count, slab;           /* the probes in all, and in each slab */
    double *slab_low, *slab_high; /* the range of x in each slab */
    POLY_ARRAY(probe) found;
} nesting;

static int by_x(const void *a, const void *b)
{
    return poly_compare_points(((const probe *)a)->at, ((const probe *)b)->at);
}

static int by_y(const void *a, const void *b)
{
    double p = ((const probe *)a)->at.y, q = ((const probe *)b)->at.y;
    return (p > q) - (p < q);
}

static size_t slab_size(const nesting *n, size_t slab)
{
    size_t rest = n->count - slab * n->slab;
    return rest < n->slab ? rest : n->slab;
}

static void pack(nesting *n)
{
    qsort(n->probes, n->count, sizeof *n->probes, by_x);
    for (size_t s = 0; s * n->slab < n->count; s++) {
        probe *first = n->probes + s * n->slab;
        n->slab_low[s] = first->at.x;
        n->slab_high[s] = first[slab_size(n, s) - 1].at.x;
        qsort(first, slab_size(n, s), sizeof *first, by_y);
    }
}

/* How many of some probes, which are sorted by y, are below `y`. */
static size_t count_below(const probe *probes, size_t count, double y)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (probes[middle].at.y < y)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Lists the probes of smaller rings in a ring's bounding box, by y. */
static bool find_probes(nesting *n, size_t r)
{
    poly_box box = poly_ring_box(n->rings[r]);
    poly_point low = box.low, high = box.high;
    n->found.count = 0;
    for (size_t s = 0, slabs = (n->count - 1) / n->slab + 1; s < slabs && n->slab_low[s] <= high.x;
         s++) {
        if (n->slab_high[s] < low.x)
            continue;
        const probe *first = n->probes + s * n->slab, *end = first + slab_size(n, s);
        for (const probe *p = first + count_below(first, slab_size(n, s), low.y);
             p < end && p->at.y <= high.y; p++)
            if (p->at.x >= low.x && p->at.x <= high.x && n->area[p->ring] < n->area[r] &&
                !POLY_PUSH(n->found, *p))
                return false;
    }
    if (n->found.count)
        qsort(n->found.items, n->found.count, sizeof *n->found.items, by_y);
    return true;
}

static void test_probes(nesting *n, poly_ring ring)
{
    probe *end = n->found.items + n->found.count;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point a = ring.points[i], b = ring.points[i + 1 < ring.count ? i + 1 : 0];
        poly_point low = a.y < b.y ? a : b, high = a.y < b.y ? b : a;
        for (probe *p = n->found.items + count_below(n->found.items, n->found.count, low.y);
             p < end && p->at.y <= high.y; p++) {
            int side = poly_orient(low, high, p->at);
            p->on |=
                side == 0 && poly_compare_points(a, p->at) * poly_compare_points(p->at, b) >= 0;
            p->inside ^= side > 0 && p->at.y < high.y;
        }
    }
}

static bool adopt(nesting *n, size_t r, int32_t *parent)
{
    if (!find_probes(n, r))
        return false;
    if (n->found.count)
        test_probes(n, n->rings[r]);
    for (size_t i = 0; i < n->found.count; i++) {
        probe p = n->found.items[i];
        if ((parent[p.ring] < 0 || n->area[r] < n->area[parent[p.ring]]) &&
            (p.on ? poly_ring_contains(n->rings[r], n->rings[p.ring]) : p.inside))
            parent[p.ring] = (int32_t)r;
    }
    return true;
}

bool poly_find_parents(const poly_ring *rings, size_t count, int32_t *parent)
{
    size_t slab = (size_t)sqrt((double)count) + 1;
    nesting n = {rings, POLY_NEW(double, count), POLY_NEW(probe, count), 0,
                 slab,  POLY_NEW(double, slab),  POLY_NEW(double, slab), {0}};
    bool ok = n.area && n.probes && n.slab_low && n.slab_high;
    for (size_t r = 0; ok && r < count; r++) {
        parent[r] = -1;
        n.area[r] = fabs(poly_ring_area(rings[r]));
        if (rings[r].count)
            n.probes[n.count++] = (probe){rings[r].points[0], (int32_t)r, false, false};
    }
    if (ok)
        pack(&n);
    for (size_t r = 0; ok && r < count; r++)
        ok = !rings[r].count || adopt(&n, r, parent);
    POLY_FREE(n.area, n.probes, n.slab_low, n.slab_high, n.found.items);
    return ok;
}

bool poly_group_by_parents(poly_ring *rings, size_t count, const int32_t *parent)
{
    double *key = POLY_NEW(double, count);
    int32_t *order = POLY_NEW(int32_t, count);
    poly_ring *copy = POLY_NEW(poly_ring, count);
    bool ok = key && order && copy;
    for (size_t r = 0; ok && r < count; r++) {
        copy[r] = (poly_ring){rings[r].points, rings[r].count, false};
        for (int32_t up = parent[r]; up >= 0; up = parent[up])
            copy[r].hole = !copy[r].hole;
        key[r] = copy[r].hole ? parent[r] + 0.5 : (double)r;
    }
    ok = ok && poly_sort_keyed(order, count, key, 0, NULL, NULL);
    for (size_t r = 0; ok && r < count; r++)
        rings[r] = copy[order[r]];
    POLY_FREE(key, order, copy);
    return ok;
}

poly_status poly_rings_nest(poly_ring *rings, size_t count, poly_error *error)
{
    POLY_TRY(poly_check_rings(rings, count, error));
    int32_t *parent = POLY_NEW(int32_t, count);
    bool ok = parent && poly_find_parents(rings, count, parent) &&
              poly_group_by_parents(rings, count, parent);
    free(parent);
    return ok ? POLY_OK : poly_no_memory(error);
}
