/* The kernel of funnel.h. The funnel is narrowed on the way down the k-d tree, so that most members
 * are summed from a single bend. It is compiled once for each vector width. Fusing only lessens the
 * rounding of a cross product, so the predicates' bounds still hold here. */
#include "base/lanes.h"
#include "distance/funnel.h"

_Static_assert((int)LANES <= (int)POLY_MEMBER_PADDING, "a vector may reach past the last member");

/* No more members than this are summed without compensation. Vectors would not repay fewer than
 * FEW. */
enum { RUN = 2048, FEW = 3 };

/* It keeps a root of 0 from being 0 times infinity. */
#define TINY 0x1p-1000

INLINE lanes length_of(lanes x, lanes y)
{
    return root(x * x + (y * y + TINY));
}

INLINE mask lanes_before(int32_t count)
{
    lanes position;
    for (int i = 0; i < LANES; i++)
        position[i] = i;
    return position < (double)count;
}

/* The weighted distances of a vector of members whose paths all bend last at one place. */
INLINE lanes by_way_of(const poly_members *m, int32_t i, poly_bend bend)
{
    lanes last_step = length_of(load(m->x + i) - bend.at.x, load(m->y + i) - bend.at.y);
    return load(m->weight + i) * (bend.distance + last_step);
}

INLINE double from_one_bend(const poly_members *m, poly_span span, poly_bend bend)
{
    lanes sum = {0};
    int32_t i = span.first;
    for (; i + LANES <= span.end; i += LANES)
        sum += by_way_of(m, i, bend);
    sum += only(lanes_before(span.end - i), by_way_of(m, i, bend));
    return total_of(sum);
}

static double one_by_one(const poly_members *m, poly_span span, const poly_funnel *f)
{
    double sum = 0;
    for (int32_t i = span.first; i < span.end; i++) {
        poly_bend bend = f->bends[poly_find_tangent(f, poly_member_at(m, i))];
        sum += m->weight[i] * (bend.distance + poly_distance(bend.at, poly_member_at(m, i)));
    }
    return sum;
}

/* Each lane moves on to the next bend while it is right of a side. A vector with a lane that is too
 * near a side's line to be sure of is done one by one. */
INLINE double from_several_bends(const poly_members *m, poly_span span, const poly_funnel *f)
{
    lanes sum = {0};
    double doubtful = 0;
    for (int32_t i = span.first; i < span.end; i += LANES) {
        pair p = {load(m->x + i), load(m->y + i)};
        const poly_bend *bend = &f->bends[f->left];
        pair last = {all(bend->at.x), all(bend->at.y)};
        lanes distance = all(bend->distance);
        int sure = 1;
        for (int32_t k = f->left; k < f->right; k++) {
            poly_point start = poly_side_start(f, k), end = poly_side_end(f, k);
            lanes side = (end.x - start.x) * (p.y - start.y) - (end.y - start.y) * (p.x - start.x);
            sure &= all_above(magnitude(side), f->bound);
            mask right = side < 0.0;
            bend++;
            last.x = choose(right, all(bend->at.x), last.x);
            last.y = choose(right, all(bend->at.y), last.y);
            distance = choose(right, all(bend->distance), distance);
        }
        if (!sure) {
            doubtful += one_by_one(m, poly_next_span(i, LANES, span.end), f);
            continue;
        }
        distance += length_of(p.x - last.x, p.y - last.y);
        sum += only(lanes_before(span.end - i), load(m->weight + i) * distance);
    }
    return total_of(sum) + doubtful;
}

INLINE bool is_beside(const poly_funnel *f, int32_t k, poly_box box, int side)
{
    return poly_box_is_beside(f->bound, box, poly_side_start(f, k), poly_side_end(f, k), side);
}

#define sum_from_funnel POLY_WIDE(poly_sum_from_funnel)

void sum_from_funnel(const poly_members *members, const poly_kd_node *cell, poly_span span,
                     poly_funnel f, poly_sum *sum)
{
    if (span.first < cell->items.first)
        span.first = cell->items.first;
    if (span.end > cell->items.end)
        span.end = cell->items.end;
    int32_t count = span.end - span.first;
    if (count < FEW) {
        poly_sum_add(sum, one_by_one(members, span, &f));
        return;
    }
    while (f.left < f.right && is_beside(&f, f.left, cell->box, -1))
        f.left++;
    while (f.left < f.right && is_beside(&f, f.right - 1, cell->box, 1))
        f.right--;
    if (f.left == f.right && count <= RUN)
        poly_sum_add(sum, from_one_bend(members, span, f.bends[f.left]));
    else if (!cell->children)
        poly_sum_add(sum, from_several_bends(members, span, &f));
    else
        for (int k = 0; k < 2; k++)
            sum_from_funnel(members, &members->cells.items[cell->children + k], span, f, sum);
}
