/* Around holes, the ends of the longest shortest path need not be corners (Bae, Korman and Okamoto,
 * 2013). So this is a branch and bound over cells, which are the triangles and their halves.
 *
 * A cell is alive while it may hold an end of a path that beats the best by more than the
 * tolerance. Both ends of such a path are alive. Take a map from any source s, and let E be the
 * greatest distance from s in a living cell. A path from x then has a length of at most
 * d(s, x) + E. The distance in a cell is at most that to its centre, plus its radius.
 *
 * Three kinds of source take turns. The far end of a new best path soon finds a better one. The
 * cell with the highest bound kills its own surroundings. A place on the way from there to the
 * farthest cell kills far more, wherever the long paths all run together. */
#include "base/jobs.h"
#include "extreme/longest.h"
#include "map/cells.h"

/* The search aims at this share of the tolerance, so that no rounding exceeds that. */
#define AIM (1 - 0x1p-10)

/* The corners of cells are rounded, by far less than this share of their coordinates in all. */
#define CELL_ROUNDING 0x1p-48

/* These were chosen by trial. A far end is followed if it gains this share of the tolerance. A cell
 * is halved until it is this share of the ball that a source kills, and of all that is alive. */
#define WORTH_FOLLOWING (1.0 / 64)
#define OF_BALL (1.0 / 4)
#define OF_ALL (1.0 / 32)

/* Once the default tolerance is met, the search ends after so many windows and cells. */
#define MOST_STEPS 1e9
enum { MOST_NEW_CELLS = 1 << 19, MOST_SLIVERS = 6 };

typedef struct cell {
    poly_point corners[3];
    int32_t triangle;
    poly_located centre; /* for a sliver that holds no doubles, it is in a triangle beside that */
    bool is_located;     /* otherwise no such place was found either */
    bool was_source;
    double radius;   /* no place of the cell has a longer path to the centre */
    double distance; /* to its centre, from the latest source; too great where that does no harm */
    double least;    /* that this distance can be */
    double bound;    /* on the paths from the cell that count */
} cell;

typedef struct search {
    poly_map *map;
    poly_line *line;
    double tolerance, rounding;
    POLY_ARRAY(cell) cells;
    size_t most_cells;
    poly_located far_end; /* of the line */
    poly_polyline path;
    poly_cells sums;
    bool failed;
} search;

static double length_to_beat(const search *s)
{
    return s->line->length * (1 + s->tolerance);
}

/* Steps from a place of a sliver across its sides, and on through a few more slivers, to a place
 * that can be located. Returns the length of the steps, or infinity if that would exceed `most`. */
static double step_aside(const search *s, int32_t triangle, poly_point from, int slivers,
                         double most, poly_located *place)
{
    const poly_mesh *mesh = s->map->mesh;
    const poly_point *at = mesh->shape->at;
    for (int32_t half = 3 * triangle; slivers > 0 && half < 3 * triangle + 3; half++) {
        int32_t twin = mesh->twin[half];
        poly_point a = at[mesh->corner[half]];
        poly_point b = at[mesh->corner[poly_half_next(half)]];
        double share = poly_dot(a, b, a, from) / poly_dot(a, b, a, b);
        poly_point foot = poly_between(a, b, fmin(fmax(share, 0), 1));
        double length = poly_distance(from, foot) + 2 * s->rounding;
        if (twin < 0 || length > most)
            continue;
        double outwards = s->rounding / poly_distance(a, b);
        poly_point beyond = {foot.x + outwards * (b.y - a.y), foot.y - outwards * (b.x - a.x)};
        if (!poly_locate_in(mesh, twin / 3, beyond, place))
            length += step_aside(s, twin / 3, foot, slivers - 1, most - length, place);
        if (length <= most)
            return length;
    }
    return INFINITY;
}

static void find_centre(const search *s, cell *c)
{
    poly_point middle = poly_between(c->corners[1], c->corners[2], 0.5);
    poly_point at = poly_between(c->corners[0], middle, 2.0 / 3);
    c->was_source = false;
    c->radius = 0;
    for (int k = 0; k < 3; k++)
        c->radius = poly_greater(c->radius, poly_distance(at, c->corners[k]) + s->rounding);
    c->centre = (poly_located){at, c->triangle, -1};
    double aside = 0;
    if (!poly_locate_in(s->map->mesh, c->triangle, at, &c->centre))
        aside = step_aside(s, c->triangle, at, MOST_SLIVERS, 8 * MOST_SLIVERS * s->rounding,
                           &c->centre);
    c->is_located = isfinite(aside);
    c->radius += c->is_located ? aside : 0;
}

/* Bounds the distance to a cell's centre by those to the corners of its triangle. */
static void bound_distance(const search *s, cell *c)
{
    const poly_map *map = s->map;
    const poly_apex *source = &map->apexes.items[map->mesh->shape->count];
    c->distance = INFINITY;
    c->least = poly_distance(source->at, c->centre.at);
    for (int k = 0; k < 3; k++) {
        const poly_apex *corner = &map->apexes.items[map->mesh->corner[3 * c->centre.triangle + k]];
        double apart = poly_distance(corner->at, c->centre.at);
        c->distance = poly_lesser(c->distance, corner->distance + apart);
        c->least = poly_greater(c->least, corner->distance - apart);
    }
}

static void look_up_distance(const search *s, cell *c)
{
    if (c->is_located)
        c->distance = poly_map_look_up(s->map, c->centre).distance;
}

/* One half takes the cell's place, and the other goes last. False if the cell stays whole. */
static bool halve_cell(search *s, size_t index, double finest)
{
    cell whole = s->cells.items[index];
    if (whole.radius <= finest || s->cells.count >= s->most_cells)
        return false;
    s->failed |= !POLY_PUSH(s->cells, whole);
    for (int second = 0; second < 2 && !s->failed; second++) {
        cell *half = &s->cells.items[second ? s->cells.count - 1 : index];
        poly_halve(half->corners, second);
        find_centre(s, half);
        bound_distance(s, half);
        look_up_distance(s, half);
    }
    return !s->failed;
}

static void offer_path(search *s, poly_located end)
{
    double length = poly_map_look_up(s->map, end).distance;
    if (length <= s->line->length || isinf(length))
        return;
    s->line->length = length;
    s->far_end = end;
    s->failed |= !poly_trace_to_source(s->map, end, &s->line->corners);
}

/* Offers the path to the very farthest place. Its length is looked up, so the sums play no part. */
static void offer_farthest(search *s, const poly_options *options)
{
    poly_served served;
    poly_status status = poly_sum_cells(&s->sums, s->map, INFINITY, options, &served);
    s->failed |= status == POLY_NO_MEMORY;
    if (status == POLY_OK && served.farthest.distance > 0)
        offer_path(s, served.farthest.place);
}

/* Returns the cell whose centre is farthest from the source. Look-ups are slow, so a cell gets one
 * only if it may be among the farthest, or may be near enough to die. */
static cell measure_cells(search *s)
{
    cell *end = s->cells.items + s->cells.count;
    double far = 0; /* some cell is at least so far */
    for (cell *c = s->cells.items; c < end; c++) {
        bound_distance(s, c);
        far = poly_greater(far, c->least);
    }
    double near = length_to_beat(s) - far;
    cell farthest = {.distance = 0};
    for (cell *c = s->cells.items; c < end; c++) {
        if (c->distance + c->radius < far && c->least - c->radius > near)
            continue;
        look_up_distance(s, c);
        if (c->is_located && c->distance > farthest.distance)
            farthest = *c;
    }
    return farthest;
}

/* The radius at which halving stops, for a source whose farthest cell is so far away. */
static double finest_radius(const search *s, double farthest)
{
    double squares = 0;
    for (size_t i = 0; i < s->cells.count; i++)
        squares += s->cells.items[i].radius * s->cells.items[i].radius;
    double least_ball = s->tolerance * s->line->length;
    double wanted = fmin(OF_BALL * (length_to_beat(s) - farthest), OF_ALL * sqrt(squares));
    return fmax(fmax(wanted, OF_BALL * least_ball), 16 * MOST_SLIVERS * s->rounding);
}

/* Returns E, to within `finest`. It halves the cells that may reach beyond the farthest centre. */
static double greatest_distance(search *s, cell *farthest, double finest)
{
    double greatest = 0;
    for (size_t i = 0; i < s->cells.count;) {
        const cell *c = &s->cells.items[i];
        if (c->is_located && c->distance > farthest->distance)
            *farthest = *c;
        double outermost = c->distance + c->radius;
        if (outermost > farthest->distance + finest && halve_cell(s, i, finest))
            continue;
        greatest = poly_greater(greatest, outermost);
        i++;
    }
    return greatest;
}

/* Drops the cells whose bounds are low enough, and halves those of which a piece could go. */
static void kill_cells(search *s, double greatest, double finest)
{
    double enough = length_to_beat(s);
    for (size_t i = 0; i < s->cells.count;) {
        cell *c = &s->cells.items[i];
        c->bound =
            poly_lesser(c->bound, (c->distance + c->radius + greatest) * (1 + s->map->slack));
        if (c->bound <= enough) {
            s->line->bound = poly_greater(s->line->bound, c->bound);
            *c = s->cells.items[--s->cells.count];
        } else if (c->distance - c->radius + greatest >= enough || !halve_cell(s, i, finest)) {
            i++;
        }
    }
}

/* Uses the map from one source, and returns the living cell that is farthest from it. */
static cell use_map(search *s, bool from_far_end, const poly_options *options)
{
    double before = s->line->length;
    cell farthest = measure_cells(s);
    if (from_far_end || farthest.distance > before)
        offer_farthest(s, options);
    double finest = finest_radius(s, farthest.distance);
    double greatest = greatest_distance(s, &farthest, finest);
    if (farthest.distance > s->line->length) {
        offer_path(s, farthest.centre);
        offer_farthest(s, options);
    }
    kill_cells(s, greatest, finest);
    return farthest;
}

/* The cell with the highest bound among those that can be a source, or null. */
static cell *highest_cell(const search *s)
{
    cell *highest = NULL;
    for (cell *c = s->cells.items; c < s->cells.items + s->cells.count; c++)
        if (c->is_located && !c->was_source && (!highest || c->bound > highest->bound))
            highest = c;
    return highest;
}

/* The place at some share of the way from the source to a cell. */
static bool find_on_the_way(search *s, const cell *to, double share, poly_located *place)
{
    const poly_map *map = s->map;
    if (!to->is_located || isinf(to->distance))
        return false;
    s->failed |= !poly_trace_to_source(map, to->centre, &s->path);
    return !s->failed && poly_locate_on_path(map->mesh, map->triangles.items, map->triangles.count,
                                             &s->path, (1 - share) * to->distance, place);
}

static void add_triangles(search *s)
{
    const poly_map *map = s->map;
    s->most_cells = map->triangles.count + MOST_NEW_CELLS;
    for (size_t i = 0; i < map->triangles.count && !s->failed; i++) {
        int32_t triangle = map->triangles.items[i];
        cell own = {.triangle = triangle, .bound = INFINITY};
        for (int k = 0; k < 3; k++)
            own.corners[k] = map->mesh->shape->at[map->mesh->corner[3 * triangle + k]];
        find_centre(s, &own);
        s->failed |= !POLY_PUSH(s->cells, own);
    }
}

static void run(search *s, poly_located source, const poly_options *options)
{
    static const double shares_of_the_way[] = {1.0 / 2, 1.0 / 8, 1.0 / 32};
    const poly_options quiet = poly_without_progress(options);
    enum { FAR_END, HIGHEST, ON_THE_WAY } kind = FAR_END;
    double steps = 0, done = 0;
    for (size_t round = 0, ways = 0; !s->failed; round++) {
        s->failed = !poly_map_spread(s->map, &source, 1);
        if (round == 0)
            add_triangles(s);
        if (s->failed)
            return;
        double before = s->line->length;
        cell farthest = use_map(s, kind == FAR_END, &quiet);
        cell *highest = highest_cell(s);
        double gap = highest ? highest->bound / s->line->length - 1 : 0;
        steps += (double)(s->map->windows.count + s->cells.count);
        if (s->line->length > before * (1 + WORTH_FOLLOWING * s->tolerance)) {
            kind = FAR_END;
            source = s->far_end;
        } else if (!highest || (steps > MOST_STEPS && gap <= POLY_DEFAULT_TOLERANCE)) {
            return;
        } else if (kind != ON_THE_WAY &&
                   find_on_the_way(s, &farthest, shares_of_the_way[ways++ % 3], &source)) {
            kind = ON_THE_WAY;
        } else {
            kind = HIGHEST;
            source = highest->centre;
            highest->was_source = true;
        }
        /* At worst, the work that is needed is inversely as the gap. */
        done = fmax(done, s->tolerance / fmax(gap, s->tolerance));
        poly_report_progress(options, done);
    }
}

bool poly_longest_around_holes(poly_map *map, const poly_part *part, const poly_options *options,
                               poly_line *line)
{
    poly_located start = poly_located_corner(map->mesh, part->corners.first);
    double tolerance = options->tolerance > 0 ? options->tolerance : POLY_DEFAULT_TOLERANCE;
    search s = {.map = map,
                .line = line,
                .tolerance = tolerance * AIM,
                .rounding = CELL_ROUNDING * (fabs(start.at.x) + fabs(start.at.y) + part->span),
                .sums.finds_farthest = true};
    run(&s, start, options);
    for (size_t i = 0; i < s.cells.count; i++)
        line->bound = fmax(line->bound, s.cells.items[i].bound);
    poly_cells_free(&s.sums);
    POLY_FREE(s.cells.items, s.path.items);
    return !s.failed;
}
