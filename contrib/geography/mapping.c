/* A shape is drawn in the target's coordinates, and the result is checked. If it is invalid, the
 * shape is drawn again with more care, and at last it is mended. */
#include "geography/mapping.h"

#include "geography/degrees.h"
#include "geography/earth.h"
#include "geography/ground.h"
#include "geography/seam.h"
#include "notes.h"

/* In degrees. The second is the longer, so that a shape comes back with the corners it left with.
 */
#define STEP_ON_MAPS 0.5
#define STEP_IN_DEGREES 0.75

#define AREA_TOLERANCE 2e-3 /* relative, on a centred map */
#define MOST_MENDED 1e-6    /* of the area; more than that is not from rounding */

/* These are not derived. A shape within the first two is small, and stays below 70 degrees. */
#define SMALL_EXTENT (EQUATORIAL_RADIUS / 10)
#define MODERATE_LATITUDE 64
#define CANCELLING_SLACK 1e-7 /* of the square of the extent, for rings whose areas cancel */
#define ROUNDING_SLACK 1e-7   /* metres, across the extent */

enum { REFINEMENTS = 5 }; /* each quarters the step */

typedef struct mapper {
    task *task;
    mapping *mapping;
    bool is_centred;
    drawing how;
    bool was_repaired; /* by the cut */
} mapper;

void mapping_free(mapping *m)
{
    ground_free(&m->ground);
    outline_free(&m->image.rings);
}

static double first_step(const passage *p)
{
    return !p->to || p->to->projection ? STEP_ON_MAPS : STEP_IN_DEGREES;
}

static poly_status set_ground(task *t, mapping *m, double step)
{
    ground_free(&m->ground);
    poly_status status = ground_of(t, m->rings, m->ring_count, m->passage.from, step, &m->ground);
    m->passage.offset = m->ground.offset;
    return status;
}

poly_status find_passage(task *t, mapping *m)
{
    passage *p = &m->passage;
    if (set_ground(t, m, first_step(p)) != POLY_OK)
        return t->error.status;
    const datum *from = p->from->datum;
    const datum *to = p->to ? p->to->datum : crs_wgs84()->datum;
    bool needs_centre = !p->to || needs_shift(from, to);
    poly_point centre = needs_centre ? centre_of(&m->ground) : (poly_point){0, 0};
    p->shift = shift_between(from, to, centre);
    poly_point moved = shifted(&p->shift, centre);
    if (!isfinite(moved.x + moved.y))
        return fail_off_the_map(t, p, (poly_point){centre.x - p->offset, centre.y});
    if (!area_covers(p->shift.area, from, centre))
        note_about(t->item, "are outside the area of the datum shift",
                   "warning: the shape is outside the area of the datum shift that serves the "
                   "whole run, %.100s, and may be some metres out of place",
                   proj_get_name(p->shift.operation));
    if (!p->to)
        p->to = crs_centred_on(moved);
    if (!p->from->projection)
        remark_on_edges(t->item, &m->ground);
    return POLY_OK;
}

static poly_status draw(mapper *w)
{
    mapping *m = w->mapping;
    outline_free(&m->image.rings);
    if (m->passage.to->projection)
        return draw_on_map(w->task, &m->ground, &m->passage, w->how, &m->image);
    return draw_in_degrees(w->task, &m->ground, &m->passage, w->how.keeps_topology, &m->image,
                           &w->was_repaired);
}

/* A chord of length L cuts k L^3 / 12 off a course of curvature k. Below 70 degrees, a line that is
 * straight in degrees has k < 4 / R; and a small shape is far from where its map fails. */
static bool has_short_edges(const mapping *m)
{
    double cut_off = 4 / EQUATORIAL_RADIUS * m->image.cubes / 12;
    bool is_bound_valid = !m->passage.from->projection && m->image.extent < SMALL_EXTENT &&
                          fabs(m->image.ends[0].y) < MODERATE_LATITUDE;
    return is_bound_valid && cut_off < AREA_TOLERANCE * m->image.area;
}

/* Whether the image has the area that the shape has on the ellipsoid. */
static bool has_true_area(const mapping *m)
{
    if (has_short_edges(m))
        return true;
    const ground *g = &m->ground;
    double extent = m->image.extent;
    double area = 0;
    for (size_t r = 0; r < g->rings.rings.count; r++)
        area += fabs(true_area(g, r)) * (g->rings.rings.items[r].hole ? -1 : 1);
    double allowed =
        AREA_TOLERANCE * fabs(area) + CANCELLING_SLACK * extent * extent + ROUNDING_SLACK * extent;
    return fabs(fabs(m->image.area) - fabs(area)) <= allowed;
}

/* The edges get ever shorter until the area is right. */
static poly_status draw_centred(mapper *w)
{
    mapping *m = w->mapping;
    for (int i = 0; i <= REFINEMENTS; i++) {
        w->how.step = ldexp(STEP_ON_MAPS, -2 * i);
        if (i > 0 && set_ground(w->task, m, w->how.step) != POLY_OK)
            return w->task->error.status;
        poly_status status = draw(w);
        if (status != POLY_OK && status != POLY_BAD_INPUT)
            return status;
        if (status != POLY_OK || m->image.inside_out || m->image.torn)
            break;
        if (has_true_area(m))
            return POLY_OK;
        /* Shorter edges are given up for a shape that is tiny, or that spans most of the map. */
        bool is_tiny = m->image.extent * w->how.step < 1;
        bool is_vast = m->image.extent > 4 * EQUATORIAL_RADIUS;
        if (is_tiny || (i > 0 && is_vast))
            break;
    }
    return task_fail(w->task, POLY_BAD_INPUT,
                     "the shape reaches so far round the earth that a map centred on it cannot "
                     "keep its area; --to EPSG:6933 can, but not its lengths");
}

static poly_status fail_torn(task *t, const passage *p, const char *what, poly_point tear)
{
    return task_fail(t, POLY_BAD_INPUT,
                     "the map's cut, near (%s %s), would tear the %s apart; leave out --to, or "
                     "choose a map that is not cut there",
                     poly_number(round(remainder(tear.x + p->offset, 360))).text,
                     poly_number(round(tear.y)).text, what);
}

static poly_status draw_on_target(mapper *w)
{
    const mapping *m = w->mapping;
    if (draw(w) != POLY_OK)
        return w->task->error.status;
    if (m->image.torn)
        return fail_torn(w->task, &m->passage, "shape", m->image.tear);
    if (m->image.inside_out)
        return task_fail(w->task, POLY_BAD_INPUT,
                         "the shape holds the point opposite this map's centre, and would be "
                         "turned inside out; leave out --to, or choose another map");
    return POLY_OK;
}

static bool has_valid_image(const mapper *w)
{
    const outline *o = &w->mapping->image.rings;
    return !w->was_repaired && corners_if_valid(o->rings.items, o->rings.count);
}

static bool was_valid(const mapping *m)
{
    return m->passage.from->projection ? corners_if_valid(m->rings, m->ring_count) > 0
                                       : is_valid_when_flat(&m->ground);
}

/* Whether a corner lies inside an edge, where rings touch. The map would move the two apart, or
 * across each other. */
static bool has_t_junction(const mapping *m)
{
    size_t distinct = 0;
    for (const poly_ring *ring = m->rings; ring < m->rings + m->ring_count; ring++) {
        for (size_t i = 0; i < ring->count; i++)
            if (!same_point(ring->points[i], edge_end(*ring, i)))
                distinct++;
    }
    return corners_if_valid(m->rings, m->ring_count) > distinct;
}

/* Replaces the image with its repair, and fails if that changes the area by more than rounding. */
static poly_status mend(mapper *w)
{
    task *t = w->task;
    image *drawn = &w->mapping->image;
    poly_shape *shape = NULL;
    poly_error fault = {POLY_INVALID, "its edges meet"};
    poly_status status =
        poly_shape_new(drawn->rings.rings.items, drawn->rings.rings.count, &shape, &fault);
    if (status == POLY_INVALID)
        status =
            poly_shape_repair(drawn->rings.rings.items, drawn->rings.rings.count, &shape, NULL);
    if (status == POLY_NO_MEMORY)
        die_of_memory();
    bool is_mended =
        shape && fabs(poly_shape_area(shape) - drawn->area) <= MOST_MENDED * drawn->area;
    outline_free(&drawn->rings);
    outline_add_shape(&drawn->rings, shape);
    poly_shape_free(shape);
    if (!is_mended)
        return task_fail(t, POLY_BAD_INPUT,
                         "the shape is valid, but would not be in the new coordinates: %.250s",
                         fault.message);
    note_about(t->item, "were mended",
               "warning: rounding made the shape invalid, so it was mended where %.250s; a crack "
               "or a wall of next to no width may have closed",
               fault.message);
    return POLY_OK;
}

/* Draws the shape with ever more care, until its image is valid or no way is left. A T-junction
 * needs the corners that keep the topology, and only degrees are ever rounded. */
static poly_status redraw(mapper *w, bool has_junction, bool *is_valid)
{
    static const struct {
        bool keeps_topology, rounds;
    } ways[] = {{false, false}, {true, true}, {true, false}};
    enum { LAST = 2 };
    passage *p = &w->mapping->passage;
    bool may_round = p->rounds && !p->to->projection;
    int first = 0;
    if (!may_round)
        first = LAST;
    else if (has_junction)
        first = 1;
    *is_valid = false;
    for (int k = first; k <= LAST && !*is_valid; k++) {
        w->how.keeps_topology = ways[k].keeps_topology;
        p->rounds = ways[k].rounds;
        if (draw(w) != POLY_OK)
            return w->task->error.status;
        *is_valid = has_valid_image(w);
    }
    return POLY_OK;
}

/* Sees to it that a valid shape has a valid image: as it is, or drawn again, or at last mended. */
static poly_status keep_valid(mapper *w)
{
    task *t = w->task;
    mapping *m = w->mapping;
    /* A shape that has been checked has none left. */
    bool has_junction = !t->item->shape && m->ring_count > 1 && has_t_junction(m);
    if (!has_junction && has_valid_image(w))
        return POLY_OK;
    if (!was_valid(m)) {
        if (w->was_repaired && !t->item->failure)
            return task_fail(t, POLY_BAD_INPUT,
                             "the shape is invalid, and so cannot be cut at the antimeridian");
        if (!t->item->failure)
            note_about(t->item, "are invalid, and are passed on",
                       "the shape is invalid, and is passed on so; --repair in the next command "
                       "can make it valid");
        return POLY_OK;
    }
    bool is_valid = false;
    poly_status status = redraw(w, has_junction, &is_valid);
    if (status != POLY_OK)
        return status;
    if (m->image.guards && !w->is_centred)
        note_about(t->item, "were given corners that their neighbours lack",
                   "an edge passes so near a corner that it was given one too, to keep the shape "
                   "valid; a neighbour along that edge no longer fits exactly");
    return is_valid ? POLY_OK : mend(w);
}

/* Degrees that need neither a shift nor a cut are left to their last digit. */
static bool stays_as_it_is(const mapping *m)
{
    const passage *p = &m->passage;
    if (p->to->projection)
        return p->from == p->to;
    outline given = {{0}, {0}, 0};
    for (size_t r = 0; r < m->ring_count; r++)
        outline_add_ring(&given, m->rings[r]);
    bool stays = !computes_degrees(p) && is_in_degrees(p->to) && !passes_seam(&given) &&
                 !crosses_seam(&m->ground);
    outline_free(&given);
    return stays;
}

poly_status map_shape(task *t, mapping *m)
{
    mapper w = {t, m, .is_centred = !m->passage.to};
    w.how = (drawing){STEP_ON_MAPS, .only_if_bent = !w.is_centred};
    if (find_passage(t, m) != POLY_OK)
        return t->error.status;
    if (stays_as_it_is(m)) {
        for (size_t r = 0; r < m->ring_count; r++)
            outline_add_ring(&m->image.rings, m->rings[r]);
        outline_rings(&m->image.rings);
        return POLY_OK;
    }
    poly_status status = w.is_centred ? draw_centred(&w) : draw_on_target(&w);
    return status == POLY_OK ? keep_valid(&w) : status;
}

static poly_status draw_line(task *t, const passage *p, const ground *g, outline *out)
{
    node last = {.next = 0};
    for (size_t i = 0; i < g->rings.corners.count; i++) {
        poly_point degrees = g->rings.corners.items[i];
        node own = {.degrees = degrees, .at = place_of(p, degrees)};
        if (!isfinite(own.at.x + own.at.y))
            return fail_off_the_map(t, p, degrees);
        if (i && p->to->projection && crosses_cut(p, last, own))
            return fail_torn(t, p, "path", degrees);
        if (!p->to->projection)
            own.at = tidy_degrees(p, own.at);
        if (i && !p->to->projection && computes_degrees(p))
            own.at.x += 360 * round((last.at.x - own.at.x) / 360);
        outline_add(out, own.at);
        last = own;
    }
    outline_end_ring(out, false);
    return POLY_OK;
}

poly_status map_line(task *t, const passage *way, poly_ring line, outline *out)
{
    passage p = *way;
    p.offset = 0;
    if (p.from == p.to && p.to->projection) {
        outline_add_ring(out, line);
        return POLY_OK;
    }
    bool is_straight = !p.to->projection && !computes_degrees(&p);
    ground g;
    poly_status status =
        ground_of_line(t, line, p.from, is_straight ? INFINITY : STEP_IN_DEGREES, &g);
    if (status == POLY_OK)
        status = draw_line(t, &p, &g, out);
    ground_free(&g);
    if (status == POLY_OK && !p.to->projection) {
        cut_line(out);
        for (size_t i = 0; i < out->corners.count; i++)
            out->corners.items[i] = from_degrees(p.to, out->corners.items[i]);
    }
    return status;
}
