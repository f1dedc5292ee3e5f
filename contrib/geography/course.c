/* Rings in longitude and latitude. */
#include "geography/course.h"

#include "notes.h"

/* In degrees: the first is what arithmetic in doubles leaves, and the second, about 2 m, is the
 * spacing of single precision at 180. That one is used only if a shape comes so near from both
 * sides. */
#define ROUNDING 1e-9
#define COARSE_ROUNDING 2e-5

/* These are rules of thumb, and decide only whether an edge gets a note. */
#define SHORT_EDGE 5 /* degrees */
#define TALL_BOX 5   /* times its width */
enum { FEW_CORNERS = 20 };

void ground_free(ground *g)
{
    outline_free(&g->rings);
    free(g->poles.items);
    free(g->added.items);
    *g = (ground){.offset = 0};
}

ground ground_of_rings(const poly_ring *rings, size_t count)
{
    ground g = {.offset = 0};
    for (size_t r = 0; r < count; r++)
        outline_add_ring(&g.rings, rings[r]);
    outline_rings(&g.rings);
    return g;
}

static bool reaches(const poly_point *corners, size_t count, double longitude)
{
    for (size_t i = 0; i < count; i++)
        if (fabs(corners[i].x - longitude) <= COARSE_ROUNDING)
            return true;
    return false;
}

void mend_seam(ground *g)
{
    poly_point *corners = g->rings.corners.items;
    size_t count = g->rings.corners.count;
    bool cut_at_greenwich = reaches(corners, count, 360) && reaches(corners, count, 0);
    bool cut_at_seam = reaches(corners, count, 180) && reaches(corners, count, -180);
    double slack = cut_at_greenwich || cut_at_seam ? COARSE_ROUNDING : ROUNDING;
    g->offset = cut_at_greenwich ? 180 : 0;
    for (size_t i = 0; i < count; i++) {
        poly_point *p = &corners[i];
        p->x -= g->offset;
        if (fabs(fabs(p->x) - 180) <= slack)
            p->x = copysign(180, p->x);
        if (fabs(fabs(p->y) - 90) <= slack)
            p->y = copysign(90, p->y);
    }
}

/* The nearest corner before (step -1) or after a corner that is at another place. */
static poly_point neighbour(poly_ring ring, size_t corner, int step)
{
    poly_point own = ring.points[corner];
    poly_point other = own;
    for (size_t k = 1; k < ring.count && same_point(other, own); k++) {
        size_t ahead = step > 0 ? k : ring.count - k;
        other = ring.points[(corner + ahead) % ring.count];
    }
    return other;
}

bool goes_round_the_world(poly_ring ring, size_t edge)
{
    size_t next = (edge + 1) % ring.count;
    poly_point a = ring.points[edge], b = ring.points[next];
    if (fabs(b.x - a.x) != 360)
        return false;
    poly_point before = neighbour(ring, edge, -1);
    poly_point after = neighbour(ring, next, 1);
    bool is_between_meridians = before.x == a.x && after.x == b.x;
    bool turns_back = (a.y - before.y) * (after.y - b.y) < 0;
    return is_between_meridians && turns_back;
}

double turn_of(poly_ring ring)
{
    double east = 0;
    for (size_t i = 0; i < ring.count; i++)
        east += eastward(ring, i);
    return 360 * round(east / 360);
}

/* Returns 1 or -1 if a ring goes round the north or the south pole, or else 0. `known` is 0, or the
 * pole that the ring is known to hold. The mean sine of its latitude tells its smaller side. */
static int pole_of(poly_ring ring, int known)
{
    double turn = turn_of(ring);
    if (turn == 0)
        return 0;
    if (known)
        return known;
    double height = 0;
    for (size_t i = 0; i < ring.count; i++) {
        poly_point a = ring.points[i];
        poly_point b = edge_end(ring, i);
        if (at_pole(a))
            return a.y > 0 ? 1 : -1;
        height += eastward(ring, i) / turn * sin((a.y + b.y) / 2 * DEGREE);
    }
    return height > 0 ? 1 : -1;
}

void find_poles(ground *g)
{
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        if (r == g->poles.count)
            PUSH(g->poles, 0);
        g->poles.items[r] = pole_of(g->rings.rings.items[r], g->poles.items[r]);
    }
}

/* A box from -179 to 179 is more likely the world than a strip. */
static bool is_tall_box(poly_ring ring, double width)
{
    if (ring.count > FEW_CORNERS)
        return false;
    for (size_t i = 0; i < ring.count; i++)
        if (fabs(ring.points[i].y - ring.points[0].y) > fmax(SHORT_EDGE, TALL_BOX * width))
            return true;
    return false;
}

/* A short edge is in no doubt, unless it closes a ring round a pole, or leaves a tall thin box. */
static bool is_in_doubt(poly_ring ring, size_t edge, bool is_polar)
{
    poly_point a = ring.points[edge];
    poly_point b = edge_end(ring, edge);
    double east = eastward(ring, edge);
    if (east == b.x - a.x || at_pole(a) || at_pole(b))
        return false;
    return fabs(east) * cos(a.y * DEGREE) > SHORT_EDGE || (is_polar && east == 0) ||
           is_tall_box(ring, fabs(east));
}

void remark_on_edges(const poly_item *item, const ground *g)
{
    for (size_t r = 0; r < g->rings.rings.count; r++) {
        poly_ring ring = g->rings.rings.items[r];
        bool is_polar = g->poles.items[r] != 0;
        for (size_t i = 0; i < ring.count; i++) {
            if (!is_in_doubt(ring, i, is_polar))
                continue;
            poly_point a = ring.points[i];
            poly_point b = edge_end(ring, i);
            note_about(item, "have an edge that is taken the short way round",
                       "took the edge from (%s %s) to (%s %s) the short way round, across 180 "
                       "degrees%s; a corner in its middle makes it go the long way",
                       poly_number(a.x + g->offset).text, poly_number(a.y).text,
                       poly_number(b.x + g->offset).text, poly_number(b.y).text,
                       is_polar ? ", so that its ring circles a pole" : "");
            return;
        }
    }
}
