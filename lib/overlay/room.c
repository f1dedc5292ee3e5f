/* The steps are: close the joints that rounding has opened, find the faces, bridge the gaps at arcs
 * and then those that the request names, and take the face at the point. */
#include "overlay/room.h"

#include "base/error.h"
#include "exact/predicates.h"
#include "overlay/gaps.h"
#include "overlay/joints.h"
#include "overlay/necks.h"
#include "overlay/place_set.h"
#include "overlay/thicken.h"
#include "shape/shape.h"

/* A narrower passage than this share of the drawing's size is taken for a mistake, and gets a
 * warning.
 */
#define SLIT 1e-4

/* A gap that was drawn just as wide as the request says may be wider by rounding. */
#define WIDTH_SLACK (1 + 1e-9)

/* The radius of an arc is judged from its chords, which makes it a few per cent too small. */
#define ARC_SLACK 1.1

enum { MANY_CORNERS = 20000 }; /* with more, a measure takes seconds */

typedef struct builder {
    poly_room_request request;
    poly_place_set drawn; /* the corners of the drawing, with its joints closed */
    poly_arrangement plan;
    poly_error *notes;
} builder;

/* Arranges some lines again, together with others. */
static poly_status arrange_with(const poly_ring_list *lines, poly_ring_list *others,
                                poly_arrangement *result, poly_error *error)
{
    bool ok = true;
    for (size_t r = 0; ok && r < lines->rings.count; r++)
        ok = poly_ring_list_add_line(others, poly_ring_list_at(lines, r));
    return ok ? poly_arrange(result, others, error) : poly_no_memory(error);
}

/* Takes over the bridges. `ok` says that memory has not run out in making them. */
static poly_status add_bridges(builder *b, poly_ring_list *bridges, bool ok, poly_error *error)
{
    poly_status status = ok ? POLY_OK : poly_no_memory(error);
    if (ok && bridges->rings.count) {
        poly_arrangement before = b->plan;
        b->plan = (poly_arrangement){0};
        status = arrange_with(&before.lines, bridges, &b->plan, error);
        poly_arrangement_free(&before);
    }
    poly_ring_list_free(bridges);
    return status;
}

static bool has_tiny_line(const poly_ring_list *lines)
{
    double noise = POLY_DRAWING_NOISE * poly_box_magnitude(poly_ring_list_box(lines));
    for (size_t r = 0; r < lines->rings.count; r++) {
        poly_ring line = poly_ring_list_at(lines, r);
        if (poly_hypot(line.points[0], line.points[1]) <= noise)
            return true;
    }
    return false;
}

/* Three walls through one point cross at three places, a rounding apart. Those become one. */
static poly_status merge_crossings(builder *b, poly_error *error)
{
    poly_ring_list merged = {{0}, {0}};
    bool ok = poly_close_joints(&b->plan.lines, &merged);
    poly_arrangement_free(&b->plan);
    b->plan = (poly_arrangement){0};
    poly_status status = ok ? poly_arrange(&b->plan, &merged, error) : poly_no_memory(error);
    poly_ring_list_free(&merged);
    return status;
}

static bool list_bridges(const poly_neck *necks, size_t count, poly_ring_list *bridges)
{
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = poly_ring_list_add_line(
            bridges, (poly_ring){(poly_point[]){necks[i].from, necks[i].beyond}, 2, false});
    return ok;
}

/* What the chords cut off an arc at a corner of the floor, or 0 if that is on no arc. */
static double cut_off_at(const builder *b, const poly_floor *floor, int32_t corner)
{
    const poly_point *at = floor->walks.corners.items;
    poly_point corners[3] = {at[floor->previous[corner]], at[corner], at[floor->next[corner]]};
    return poly_arc_cut_off(corners, b->request.arc_step);
}

static double cut_off_near(const builder *b, const poly_floor *floor, int32_t edge)
{
    return fmax(cut_off_at(b, floor, edge), cut_off_at(b, floor, floor->next[edge]));
}

/* Lists the necks that are no wider than what the chords at their two ends have cut off. */
static bool find_arc_necks(const builder *b, const poly_floor *floor, bool has_frame,
                           poly_neck_list *necks)
{
    double most = 0;
    for (size_t c = 0; c < floor->walks.corners.count; c++)
        most = fmax(most, cut_off_at(b, floor, (int32_t)c));
    if (most > 0 && !poly_find_necks(floor, 2 * ARC_SLACK * most, has_frame, necks))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < necks->count; i++) {
        poly_neck neck = necks->items[i];
        double cut_off = cut_off_at(b, floor, neck.corner) + cut_off_near(b, floor, neck.edge);
        if (neck.width <= ARC_SLACK * cut_off)
            necks->items[kept++] = neck;
    }
    necks->count = kept;
    return true;
}

/* Arranges the lines inside a frame that is far from them and from the point. */
static poly_status arrange_in_frame(const builder *b, poly_arrangement *framed, poly_error *error)
{
    poly_box box = poly_box_with(poly_ring_list_box(&b->plan.lines), b->request.point);
    double margin = poly_hypot(box.low, box.high);
    poly_point low = {box.low.x - margin, box.low.y - margin};
    poly_point high = {box.high.x + margin, box.high.y + margin};
    poly_point corners[] = {low, {high.x, low.y}, high, {low.x, high.y}};
    poly_ring_list frame = {{0}, {0}};
    poly_status status = poly_ring_list_add(&frame, (poly_ring){corners, 4, false})
                             ? arrange_with(&b->plan.lines, &frame, framed, error)
                             : poly_no_memory(error);
    poly_ring_list_free(&frame);
    return status;
}

static bool find_necks_of_face(const builder *b, const poly_arrangement *plan, size_t face,
                               double width, poly_neck_list *necks)
{
    bool has_frame = plan != &b->plan;
    poly_floor floor = {.partitions = 0};
    bool ok = poly_floor_of(plan, face, &floor);
    if (ok && width > 0)
        ok = poly_find_necks(&floor, width, has_frame, necks);
    else if (ok)
        ok = find_arc_necks(b, &floor, has_frame, necks);
    poly_floor_free(&floor);
    return ok;
}

/* Lists the necks of the face at the point, up to a width; or those at arcs, for a width of 0. If
 * no face holds the point, a frame is put round the drawing. */
static poly_status find_necks(const builder *b, double width, poly_neck_list *necks,
                              poly_error *error)
{
    const poly_arrangement *plan = &b->plan;
    poly_arrangement framed = {0};
    poly_status status = POLY_OK;
    int where;
    size_t face = poly_find_face(&plan->faces, b->request.point, &where);
    if (where < 0) {
        status = arrange_in_frame(b, &framed, error);
        plan = &framed;
        face = poly_find_face(&plan->faces, b->request.point, &where);
    }
    if (status == POLY_OK && where > 0 && !find_necks_of_face(b, plan, face, width, necks))
        status = poly_no_memory(error);
    poly_arrangement_free(&framed);
    return status;
}

/* Closes the necks that find_necks lists. */
static poly_status close_gaps(builder *b, double width, poly_error *error)
{
    poly_neck_list necks = {0};
    poly_ring_list bridges = {{0}, {0}};
    poly_status status = find_necks(b, width * WIDTH_SLACK, &necks, error);
    if (status == POLY_OK && necks.count && width > 0) {
        poly_neck widest = necks.items[necks.count - 1];
        poly_describe(&b->notes[POLY_GAPS_NOTE], POLY_OK,
                      "closed gaps between the walls; the widest was %.3g wide, at %s",
                      widest.width, poly_place(widest.from).text);
    }
    if (status == POLY_OK)
        status = add_bridges(b, &bridges, list_bridges(necks.items, necks.count, &bridges), error);
    free(necks.items);
    return status;
}

/* A round number of two digits that is at least 1% more. */
static poly_number_text rounded_up(double width)
{
    double unit = pow(10, floor(log10(width)) - 1);
    double steps = floor(1.01 * width / unit) + 1;
    return poly_number(unit < 1 ? steps / round(1 / unit) : steps * unit);
}

static poly_status is_enclosed(const builder *b, const poly_neck *necks, size_t count,
                               bool *enclosed, poly_error *error)
{
    poly_ring_list bridges = {{0}, {0}};
    poly_arrangement closed = {0};
    poly_status status = list_bridges(necks, count, &bridges)
                             ? arrange_with(&b->plan.lines, &bridges, &closed, error)
                             : poly_no_memory(error);
    int where;
    poly_find_face(&closed.faces, b->request.point, &where);
    *enclosed = where >= 0;
    poly_ring_list_free(&bridges);
    poly_arrangement_free(&closed);
    return status;
}

/* The necks are closed from the narrowest on. The one that at last encloses the point is the
 * narrowest place on the widest way out. */
static poly_status report_leak(const builder *b, poly_error *error)
{
    poly_neck_list necks = {0};
    poly_status status = find_necks(b, INFINITY, &necks, error);
    size_t too_few = 0, enough = necks.count + 1;
    while (status == POLY_OK && enough - too_few > 1) {
        size_t middle = too_few + (enough - too_few) / 2;
        bool enclosed = false;
        status = is_enclosed(b, necks.items, middle, &enclosed, error);
        if (enclosed)
            enough = middle;
        else
            too_few = middle;
    }
    if (status == POLY_OK && necks.items && enough <= necks.count) {
        poly_neck leak = necks.items[enough - 1];
        status =
            poly_fail(error, POLY_BAD_INPUT,
                      "the walls leak through a gap of %.3g from %s to %s, so the point %s is in "
                      "no room; --gaps %s closes it",
                      leak.width, poly_place(leak.from).text, poly_place(leak.to).text,
                      poly_place(b->request.point).text, rounded_up(leak.width).text);
    } else if (status == POLY_OK) {
        status = poly_fail(error, POLY_BAD_INPUT,
                           "the point %s is in no room: it is outside the walls, or they leak",
                           poly_place(b->request.point).text);
    }
    free(necks.items);
    return status;
}

static bool warn_of_slits(const builder *b, const poly_floor *floor)
{
    poly_box box = poly_ring_list_box(&b->plan.lines);
    poly_neck_list necks = {0};
    bool ok = poly_find_necks(floor, SLIT * poly_hypot(box.low, box.high), false, &necks);
    const poly_neck *widest = NULL;
    bool has_others = false;
    for (size_t i = necks.count; ok && i-- > 0;) {
        const poly_neck *neck = &necks.items[i];
        if (neck->is_passage && !widest)
            widest = neck;
        else if (neck->is_passage)
            has_others |= poly_hypot(neck->from, widest->from) > 2 * widest->width;
    }
    if (widest)
        poly_describe(
            &b->notes[POLY_SLITS_NOTE], POLY_OK,
            "warning: paths can slip between the walls through a slit that is %.3g wide, at "
            "%s%s; --gaps %s closes %s",
            widest->width, poly_place(widest->from).text,
            has_others ? ", and through others that are no wider" : "",
            rounded_up(widest->width).text, has_others ? "them" : "it");
    free(necks.items);
    return ok;
}

static poly_status on_a_wall(poly_point point, poly_error *error)
{
    return poly_fail(error, POLY_BAD_INPUT, "the point %s is on a wall, not in a room",
                     poly_place(point).text);
}

static void note_room(const builder *b, const poly_floor *floor, const poly_ring_list *room)
{
    if (floor->partitions)
        poly_describe(
            &b->notes[POLY_PARTITIONS_NOTE], POLY_OK,
            "the room is on both sides of %zu of the lines, the first through %s; they are "
            "taken as thin walls, but if they should bound the room, the walls leak",
            floor->partitions, poly_place(floor->first_partition).text);
    if (room->corners.count > MANY_CORNERS &&
        2 * poly_count_arc_corners(room, b->request.arc_step) > room->corners.count)
        poly_describe(&b->notes[POLY_ARCS_NOTE], POLY_OK,
                      "the room has %zu corners, since arcs are replaced by chords of %s degrees; "
                      "--arcs with a longer step makes the work quicker",
                      room->corners.count, poly_number(b->request.arc_step).text);
}

/* Where the floor touches itself, a post keeps paths from passing. There is none where a corner was
 * drawn to touch a solid, unless gaps are to be closed: that stays a pinch, as in any shape. */
static bool place_posts(const builder *b, const poly_floor *floor, bool *has_post, size_t *posts)
{
    const poly_point *at = floor->walks.corners.items;
    size_t count = floor->walks.corners.count;
    poly_place_set corners;
    if (!poly_place_set_of(&floor->walks, &corners))
        return false;
    for (int32_t c = 0; (size_t)c < count; c++) {
        int32_t before = floor->previous[c];
        if (floor->is_partition[c] || floor->is_partition[before] ||
            !poly_place_occurs(&corners, at[c], 2))
            continue;
        bool is_drawn = poly_place_occurs(&b->drawn, at[c], 1);
        bool is_on_arc = cut_off_at(b, floor, before) + cut_off_at(b, floor, floor->next[c]) > 0;
        has_post[c] = !is_drawn || is_on_arc || b->request.gaps > 0;
        *posts += has_post[c];
    }
    free(corners.sorted);
    return true;
}

static poly_status take_room(const builder *b, poly_ring_list *room, poly_error *error)
{
    int where;
    poly_point point = b->request.point;
    size_t face = poly_find_face(&b->plan.faces, point, &where);
    if (where < 0)
        return report_leak(b, error);
    if (where == 0)
        return on_a_wall(point, error);
    poly_floor floor = {.partitions = 0};
    bool ok = poly_floor_of(&b->plan, face, &floor) && warn_of_slits(b, &floor);
    bool *has_post = ok ? POLY_ZEROED(bool, floor.walks.corners.count) : NULL;
    size_t posts = 0;
    poly_status status = POLY_OK;
    ok = has_post && place_posts(b, &floor, has_post, &posts);
    if (ok && (floor.partitions || posts))
        status = poly_thicken(&floor, has_post, point, room, error);
    else if (!ok || !poly_copy_face(&b->plan.faces, face, room))
        status = poly_no_memory(error);
    free(has_post);
    if (status == POLY_OK) {
        poly_find_face(room, point, &where);
        status = where > 0 ? POLY_OK : on_a_wall(point, error);
    }
    if (status == POLY_OK)
        note_room(b, &floor, room);
    poly_floor_free(&floor);
    return status;
}

poly_status poly_room_at(const poly_ring_list *walls, poly_room_request request,
                         poly_ring_list *room, poly_error notes[POLY_ROOM_NOTES], poly_error *error)
{
    POLY_TRY(poly_check_rings(&(poly_ring){walls->corners.items, walls->corners.count, false}, 1,
                              error));
    builder b = {.request = request, .notes = notes};
    poly_ring_list joined = {{0}, {0}}, bridges = {{0}, {0}};
    bool ok = poly_close_joints(walls, &joined) && poly_place_set_of(&joined, &b.drawn);
    poly_status status = ok ? poly_arrange(&b.plan, &joined, error) : poly_no_memory(error);
    poly_ring_list_free(&joined);
    if (status == POLY_OK && has_tiny_line(&b.plan.lines))
        status = merge_crossings(&b, error);
    if (status == POLY_OK)
        status = add_bridges(&b, &bridges,
                             poly_bridge_gaps(&b.plan.lines, request.arc_step, &bridges), error);
    if (status == POLY_OK && poly_count_arc_corners(&b.plan.lines, request.arc_step))
        status = close_gaps(&b, 0, error);
    if (status == POLY_OK && request.gaps > 0)
        status = close_gaps(&b, request.gaps, error);
    if (status == POLY_OK)
        status = take_room(&b, room, error);
    free(b.drawn.sorted);
    poly_arrangement_free(&b.plan);
    return status;
}
