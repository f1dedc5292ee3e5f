/* Arcs and surfaces. */
#include "read/curves.h"

#include "exact/predicates.h"

/* An arc of a whole number of steps must not get one more chord by rounding. */
#define STEP_SLACK 1e-9

/* Adds the corners between a and c. They are found as turns of the radius at a, so that a nearly
 * straight arc loses no digits to its distant centre. */
static bool add_arc(poly_draft *draft, poly_point a, poly_point b, poly_point c)
{
    poly_point u = {b.x - a.x, b.y - a.y}, v = {c.x - a.x, c.y - a.y}, centre = {u.x / 2, u.y / 2};
    double cross = poly_cross(a, b, a, c), sweep = 2 * M_PI;
    if (!poly_same(a, c)) {
        double uu = u.x * u.x + u.y * u.y, vv = v.x * v.x + v.y * v.y;
        centre =
            (poly_point){(v.y * uu - u.y * vv) / (2 * cross), (u.x * vv - v.x * uu) / (2 * cross)};
        sweep = 2 * atan2(cross, poly_dot(a, b, b, c));
    }
    if (!isfinite(centre.x + centre.y + sweep))
        return poly_draft_add_corner(draft, b);
    int chords = (int)fmax(2, ceil(fabs(sweep) * 180 / M_PI / draft->arc_step - STEP_SLACK));
    for (int k = 1; k < chords; k++) {
        double angle = sweep * k / chords, sine = sin(angle), versine = 2 * pow(sin(angle / 2), 2);
        if (!poly_draft_add_corner(draft, (poly_point){a.x + centre.x * versine + centre.y * sine,
                                                       a.y + centre.y * versine - centre.x * sine}))
            return false;
    }
    return draft->has_arcs = true;
}

static void reverse(poly_point *points, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        poly_point swapped = points[i];
        points[i] = points[count - 1 - i];
        points[count - 1 - i] = swapped;
    }
}

bool poly_draft_bend(poly_draft *draft, size_t first)
{
    poly_ring_list *outline = &draft->outline, string = {{0}, {0}};
    size_t count = outline->corners.count - first;
    if (!count)
        return true;
    if (count < 3 || count % 2 == 0)
        return poly_draft_reject(
            draft, draft->line, POLY_BAD_INPUT,
            "a circular string needs an odd number of points, and at least 3, not %zu", count);
    bool ok =
        poly_ring_list_add(&string, (poly_ring){outline->corners.items + first, count, false}) ||
        poly_draft_no_memory(draft);
    outline->corners.count = first + 1;
    for (size_t i = 0; ok && i + 2 < count; i += 2) {
        /* An arc that two shapes share gets the same chords in both. */
        const poly_point *p = string.corners.items + i;
        size_t start = outline->corners.count, back = poly_compare_points(p[0], p[2]) > 0 ? 2 : 0;
        ok = add_arc(draft, p[back], p[1], p[2 - back]);
        if (ok && back)
            reverse(outline->corners.items + start, outline->corners.count - start);
        ok = ok && poly_draft_add_corner(draft, p[2]);
    }
    poly_ring_list_free(&string);
    return ok;
}

void poly_draft_unite(poly_draft *draft)
{
    poly_ring_list *outline = &draft->outline;
    if (!outline->rings.count || draft->takes_lines || draft->error.status != POLY_OK)
        return;
    poly_ring *rings = poly_ring_list_array(outline);
    poly_shape *united = NULL;
    poly_error cause = {POLY_NO_MEMORY, "out of memory"};
    if (!rings || poly_shape_repair(rings, outline->rings.count, &united, &cause) != POLY_OK)
        poly_draft_reject(draft, draft->line, cause.status, "%s", cause.message);
    outline->rings.count = outline->corners.count = 0;
    for (size_t r = 0; united && r < poly_shape_ring_count(united); r++)
        poly_draft_add_ring(draft, poly_shape_ring(united, r));
    poly_shape_free(united);
    free(rings);
}
