/* An item's trips: from the names of their ends to path and nopath records. */
#include "base/decimal.h"
#include "format/id.h"
#include "item/check.h"

#include <string.h>

/* In place of the index of a trip's end. */
enum { UNKNOWN = -1, REPEATED = -2 };

enum { MOST_DIGITS = 15 }; /* of a whole number that a double holds exactly */

typedef struct named {
    const char *name;
    int64_t index;
} named;

/* The points that have names, sorted by those. */
typedef struct directory {
    POLY_ARRAY(named) named;
    bool numeric; /* some name is a whole number */
} directory;

typedef struct trip_list {
    poly_entry *e;
    const poly_item *file; /* that its points were chosen from; or the item itself */
    const char *const *ends;
    directory directory;         /* of the file */
    POLY_ARRAY(poly_trip) trips; /* that have two ends in the shape */
    POLY_ARRAY(size_t) asked;    /* the number of each of those among all */
    size_t next;                 /* the first that has no record yet */
    poly_text words[2];
} trip_list;

static bool is_whole_number(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= MOST_DIGITS && !text[digits];
}

static int by_name(const void *first, const void *second)
{
    return strcmp(((const named *)first)->name, ((const named *)second)->name);
}

static bool make_directory(directory *d, const poly_item *file)
{
    if (!POLY_RESERVE(d->named, file->point_count + 1))
        return false;
    for (size_t i = 0; i < file->point_count; i++) {
        if (file->points[i].name) {
            d->named.items[d->named.count++] = (named){file->points[i].name, file->points[i].index};
            d->numeric |= is_whole_number(file->points[i].name);
        }
    }
    qsort(d->named.items, d->named.count, sizeof *d->named.items, by_name);
    return true;
}

static int64_t index_named(const directory *d, const char *name)
{
    const named *first = d->named.items, *end = first + d->named.count;
    const named *found = bsearch(&(named){name, 0}, first, d->named.count, sizeof *first, by_name);
    if (!found)
        return UNKNOWN;
    bool like_earlier = found > first && by_name(found, found - 1) == 0;
    bool like_later = found + 1 < end && by_name(found, found + 1) == 0;
    return like_earlier || like_later ? REPEATED : found->index;
}

/* Sets `words[k]` to one end of a trip as records have it, and returns that point's index. A number
 * stands for an index only if no point has a number for its name. */
static int64_t index_of_end(trip_list *l, size_t trip, int k)
{
    const char *cell = l->ends[2 * trip + (size_t)k];
    const char *word = *cell ? cell : "-";
    l->words[k].count = 0;
    poly_id_escape(&l->words[k], word, strlen(word));
    int64_t index = index_named(&l->directory, poly_text_string(&l->words[k]));
    if (index != UNKNOWN || l->directory.numeric || !is_whole_number(cell))
        return index;
    index = (int64_t)poly_number_in(cell);
    return poly_point_numbered(l->file, index) ? index : UNKNOWN;
}

static void add_nopath(trip_list *l, const char *cause)
{
    poly_results_add(&l->e->draft->results,
                     &(poly_record){.kind = POLY_NOPATH,
                                    .name = poly_text_string(&l->words[0]),
                                    .other_name = poly_text_string(&l->words[1]),
                                    .cause = cause});
}

/* Adds the records of the trips before this one, whose ends are not both in the shape. */
static void catch_up(trip_list *l, size_t trip)
{
    for (; l->next < trip; l->next++) {
        int64_t ends[2] = {index_of_end(l, l->next, 0), index_of_end(l, l->next, 1)};
        int at_fault = poly_point_numbered(&l->e->item, ends[0]) ? 1 : 0;
        const char *word = poly_text_string(&l->words[at_fault]);
        poly_error cause;
        if (ends[at_fault] == UNKNOWN)
            poly_describe(&cause, POLY_BAD_INPUT, "there is no point %.80s", word);
        else if (ends[at_fault] == REPEATED)
            poly_describe(&cause, POLY_BAD_INPUT, "several points are named %.80s", word);
        else
            poly_describe(&cause, POLY_BAD_INPUT, "the point %.80s is outside the shape", word);
        add_nopath(l, cause.message);
    }
}

static bool take_route(void *context, const poly_route *route)
{
    trip_list *l = context;
    poly_trip trip = l->trips.items[route->trip];
    const poly_weighted_point *ends[2] = {&l->e->item.points[trip.from],
                                          &l->e->item.points[trip.to]};
    catch_up(l, l->asked.items[route->trip]);
    l->next++;
    if (route->count) {
        poly_record path = {.kind = POLY_PATH,
                            .index = ends[0]->index,
                            .other = ends[1]->index,
                            .value = route->length};
        poly_results_add_path(&l->e->draft->results, path, route->corners, route->count);
        return true;
    }
    for (int k = 0; k < 2; k++) {
        poly_number_text index = poly_number((double)ends[k]->index);
        l->words[k].count = 0;
        poly_text_put(&l->words[k], ends[k]->name ? ends[k]->name : index.text);
    }
    add_nopath(l, "no path joins these points, since they are in different parts");
    return true;
}

/* A first row that names no point is a header. That gets a note, unless it starts with a usual
 * word. */
static bool is_header(trip_list *l)
{
    for (int k = 0; k < 2; k++)
        if (index_of_end(l, 0, k) != UNKNOWN || is_whole_number(l->ends[k]))
            return false;
    char word[8] = "";
    for (size_t i = 0; i + 1 < sizeof word && poly_is_letter(l->ends[0][i]); i++)
        word[i] = (char)(l->ends[0][i] | ('a' - 'A'));
    if (!poly_is_one_of(word, strlen(word), "from origin orig start source first name i"))
        poly_entry_note(l->e,
                        "the first row of the trips, %.40s and %.40s, names no point, and is taken "
                        "for a header",
                        poly_text_string(&l->words[0]), poly_text_string(&l->words[1]));
    return true;
}

/* One end of a trip among the shape's points, or null. Without named ends, the points are a track.
 */
static const poly_weighted_point *point_at_end(trip_list *l, size_t trip, int k)
{
    const poly_item *item = &l->e->item;
    if (!l->ends)
        return &item->points[trip + (size_t)k];
    return poly_point_numbered(item, index_of_end(l, trip, k));
}

static bool list_trips(trip_list *l, size_t count)
{
    const poly_weighted_point *points = l->e->item.points;
    if (!POLY_RESERVE(l->trips, count + 1) || !POLY_RESERVE(l->asked, count + 1))
        return false;
    if (l->ends && !make_directory(&l->directory, l->file))
        return false;
    bool has_header = l->ends && count > 0 && is_header(l);
    l->next = has_header ? 1 : 0;
    for (size_t i = l->next; i < count; i++) {
        const poly_weighted_point *from = point_at_end(l, i, 0);
        const poly_weighted_point *to = point_at_end(l, i, 1);
        if (!from || !to)
            continue;
        l->trips.items[l->trips.count++] =
            (poly_trip){(size_t)(from - points), (size_t)(to - points)};
        l->asked.items[l->asked.count++] = i;
    }
    return true;
}

static poly_status route(trip_list *l, size_t count, const poly_options *options, poly_error *error)
{
    const poly_item *item = &l->e->item;
    if (!list_trips(l, count))
        return poly_no_memory(error);
    poly_point *places = poly_places_of(item->points, item->point_count);
    if (!places)
        return poly_no_memory(error);
    poly_status status = poly_routes_each(l->e->mesh, places, item->point_count, l->trips.items,
                                          l->trips.count, options, take_route, l, error);
    free(places);
    POLY_TRY(status);
    if (!l->trips.count && l->next == count)
        return poly_fail(error, POLY_BAD_INPUT, "there are no trips, but for a header");
    catch_up(l, count);
    if (l->words[0].failed || l->words[1].failed || l->e->draft->results.bytes.failed)
        return poly_no_memory(error);
    return POLY_OK;
}

poly_status poly_item_route(poly_item *item, const poly_request *request, const char *const *ends,
                            size_t trip_count, const poly_options *options, poly_error *error)
{
    poly_entry *e = poly_entry_of(item);
    POLY_TRY(poly_item_check(item, false, error));
    poly_status placed = poly_item_place_points(item, request, error);
    POLY_TRY(poly_check_records(e, &(poly_consumer){.rule = POLY_TILING_ANY}, error));
    poly_results_drop(&e->draft->results, POLY_PATH);
    POLY_TRY(placed);
    if (!item->has_points)
        return poly_fail(error, POLY_NO_POINTS, "the shape has no points; --points gives it some");
    if (!ends && item->point_count < 2)
        return poly_fail(error, POLY_NO_POINTS,
                         "a track needs two points in the shape, and it has %zu",
                         item->point_count);
    POLY_TRY(poly_entry_need_mesh(e, options, error));
    trip_list l = {e, request->points ? request->points : item, ends, .next = 0};
    poly_status status = route(&l, ends ? trip_count : item->point_count - 1, options, error);
    if (status != POLY_OK)
        poly_results_drop(&e->draft->results, POLY_PATH);
    POLY_FREE(l.directory.named.items, l.trips.items, l.asked.items, l.words[0].items,
              l.words[1].items);
    return status;
}
