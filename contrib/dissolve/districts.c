/* Each thread makes the next district, and waits for its turn to write it. So just a few are held
 * at once, however many plans there are. */
#include "dissolve/districts.h"

#include "dissolve/repeats.h"
#include "dissolve/survey.h"
#include "options.h"
#include "progress.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

enum { MOST_MESSAGES = 5, SHORT_NAME = 60 };
/* Once so many shapes have had cracks, the warning is due, and no more are searched for. */
enum { ENOUGH_CRACKED = 30 };

/* A district that is to be made. */
typedef struct district_job {
    const char *name;
    const int32_t *members;
    size_t count;
    const char *fault, *earlier; /* either may be null */
} district_job;

typedef struct product {
    poly_item *item;
    poly_error error;
    poly_cracks closed, open;
} product;

typedef struct tally {
    poly_cracks cracks;
    size_t shapes;
    char widest[80]; /* the id of its shape */
} tally;

static struct {
    tally closed, open;
    size_t rejected;
    atomic_bool has_enough; /* cracks */
} totals;

#define FAIL(p, ...)                                                                               \
    (snprintf((p)->error.message, sizeof(p)->error.message, __VA_ARGS__),                          \
     (p)->error.status = POLY_BAD_INPUT)

static poly_status check_members(const recipe *r, const district_job *d, product *p)
{
    if (d->fault)
        return FAIL(p, "%s", d->fault);
    for (size_t i = 0; i < d->count; i++) {
        const poly_item *unit = r->items->items[d->members[i]];
        if (!unit->shape)
            return FAIL(p, "its unit %.60s was rejected: %.280s", unit->id, unit->failure->message);
    }
    return d->count ? POLY_OK : FAIL(p, "none of its keys has a unit");
}

static void replace(poly_shape **shape, poly_shape *other)
{
    poly_shape_free(*shape);
    *shape = other;
}

/* Cracks are closed first, since what --minus takes away may be a thin wall. */
static poly_status make_shape(const recipe *r, const district_job *d, poly_shape **shape,
                              product *p)
{
    poly_error *error = &p->error;
    if (check_members(r, d, p) != POLY_OK)
        return error->status;
    if (poly_units_unite(r->units, d->members, d->count, shape, error) != POLY_OK)
        return error->status;
    if (r->gaps > 0) {
        poly_shape *closed = NULL;
        if (poly_shape_cracks(*shape, r->gaps, 0, &p->closed, &closed, error) != POLY_OK)
            return error->status;
        if (closed)
            replace(shape, closed);
    }
    bool seeks_cracks = d->count > 1 && r->hairline > r->gaps && !totals.has_enough;
    if (seeks_cracks && poly_shape_cracks(*shape, r->hairline, HAIRLINE_SLENDERNESS, &p->open, NULL,
                                          error) != POLY_OK)
        return error->status;
    if (r->minus && boxes_meet(box_of(*shape), box_of(r->minus))) {
        poly_shape *rest = NULL;
        if (poly_shape_overlay(*shape, POLY_DIFFERENCE, r->minus, &rest, error) != POLY_OK)
            return error->status;
        replace(shape, rest);
    }
    return *shape ? POLY_OK : FAIL(p, "--minus leaves nothing of it");
}

/* A unit's one point gets the unit's position as its index. */
static void add_points(const recipe *r, const district_job *d, poly_item *item)
{
    ARRAY(poly_weighted_point) points = {0};
    int64_t next = 0;
    bool any = false;
    for (size_t i = 0; i < d->count; i++) {
        int32_t member = d->members[i];
        const poly_item *unit = r->items->items[member];
        any |= unit->has_points;
        if (next < member)
            next = member;
        for (size_t k = 0; k < unit->point_count; k++) {
            poly_weighted_point point = unit->points[k];
            point.index = next++;
            PUSH(points, point);
        }
    }
    if (any && poly_item_set_points(item, points.items, points.count, 0, NULL) != POLY_OK)
        die_of_memory();
    free(points.items);
}

static bool has_field(const poly_item *unit, poly_named_value field)
{
    for (size_t k = 0; k < unit->field_count; k++)
        if (strcmp(unit->fields[k].name, field.name) == 0)
            return strcmp(unit->fields[k].value, field.value) == 0;
    return false;
}

static void add_common_fields(const recipe *r, const district_job *d, poly_item *item)
{
    const poly_item *first = r->items->items[d->members[0]];
    ARRAY(poly_named_value) common = {0};
    for (size_t k = 0; k < first->field_count; k++) {
        size_t agreeing = 1;
        while (agreeing < d->count &&
               has_field(r->items->items[d->members[agreeing]], first->fields[k]))
            agreeing++;
        if (agreeing == d->count)
            PUSH(common, first->fields[k]);
    }
    if (poly_item_set_fields(item, common.items, common.count, NULL) != POLY_OK)
        die_of_memory();
    free(common.items);
}

static product make(const recipe *r, const district_job *d)
{
    product p = {.item = NULL};
    if (d->earlier && poly_item_new_same(d->name, d->earlier, r->writer, &p.item, NULL) == POLY_OK)
        return p;
    poly_shape *shape = NULL;
    p.error.status = make_shape(r, d, &shape, &p);
    if (p.error.status != POLY_OK)
        replace(&shape, NULL);
    poly_error cause;
    poly_status status = poly_item_new_in(d->name, shape, r->crs, r->writer, &p.item, &cause);
    if (status == POLY_BAD_INPUT) {
        FAIL(&p, "its name is too long: %.300s", cause.message);
        char name[SHORT_NAME + 1];
        snprintf(name, sizeof name, "%s", d->name);
        shape = NULL;
        status = poly_item_new_in(name, NULL, r->crs, r->writer, &p.item, NULL);
    }
    if (status != POLY_OK)
        die_of_memory();
    if (shape)
        add_points(r, d, p.item);
    if (d->count)
        add_common_fields(r, d, p.item);
    return p;
}

static void count_cracks(tally *t, poly_cracks cracks, const poly_item *item)
{
    if (!cracks.count)
        return;
    size_t count = t->cracks.count + cracks.count;
    if (t->shapes == 0 || cracks.width > t->cracks.width) {
        t->cracks = cracks;
        snprintf(t->widest, sizeof t->widest, "%s", item->id);
    }
    t->cracks.count = count;
    t->shapes++;
}

static void publish(const product *p)
{
    if (p->error.status == POLY_NO_MEMORY)
        die_of_memory();
    if (p->error.status != POLY_OK) {
        totals.rejected++;
        if (totals.rejected <= MOST_MESSAGES)
            say(NULL, 0, p->item->id, "%s", p->error.message);
        poly_item_reject(p->item, POLY_NONE, "poly-dissolve", p->error.message);
        output_rejection();
    }
    count_cracks(&totals.closed, p->closed, p->item);
    if (!totals.has_enough)
        count_cracks(&totals.open, p->open, p->item);
    totals.has_enough = totals.open.shapes == ENOUGH_CRACKED;
    if (poly_item_write(p->item, NULL) != POLY_OK)
        die_of_memory();
    poly_item_free(p->item);
    progress_add(1, 1);
}

/* A round number that is safely more. A crack is measured in the middle of its triangles, and a
 * wedge is up to twice as wide at its end. */
static double rounded_up(double width)
{
    const double safety = 2.2;   /* twice, and a tenth to spare */
    const double least = 1e-300; /* keeps the logarithm finite */
    double safe = safety * width;
    double unit = pow(10, floor(log10(fmax(safe, least))));
    return ceil(safe / unit) * unit;
}

void report_districts(void)
{
    const tally *closed = &totals.closed, *open = &totals.open;
    if (totals.rejected > MOST_MESSAGES)
        say(NULL, 0, NULL, "in all, %zu shapes were rejected", totals.rejected);
    if (closed->shapes)
        say(NULL, 0, NULL, "closed %zu cracks in %zu shapes; the widest was %.2g wide",
            closed->cracks.count, closed->shapes, closed->cracks.width);
    if (open->shapes)
        say(NULL, 0, NULL,
            "warning: %zu cracks in %zu shapes block sight and paths; the widest is %.2g wide, in "
            "shape %s at (%s %s); --gaps %g closes them%s",
            open->cracks.count, open->shapes, open->cracks.width, open->widest,
            poly_number(open->cracks.place.x).text, poly_number(open->cracks.place.y).text,
            rounded_up(open->cracks.width),
            totals.has_enough ? "; later shapes were not searched" : "");
}

static district_job job_for(const recipe *r, const assignment *a, const district *d)
{
    enum { LONGEST_SAFE_NAME = 1000 }; /* it fits in an id however it is escaped */
    district_job o = {.name = d->name, .fault = d->fault};
    if (a->members.items) {
        o.members = a->members.items + d->first;
        o.count = d->count;
    }
    if (!r->is_distinct || strlen(d->name) > LONGEST_SAFE_NAME)
        return o;
    /* One that fails is entered with no units, since it takes the place of any with the same id. */
    bool fails = d->fault || !d->count;
    const char *earlier = find_earlier(d->name, o.members, fails ? 0 : d->count);
    o.earlier = fails ? NULL : earlier;
    return o;
}

/* Sets a job for each district, and returns how many of them repeat no earlier one. */
static size_t list_jobs(const recipe *r, const assignment *a, district_job *jobs)
{
    size_t fresh = 0;
    for (size_t i = 0; i < a->districts.count; i++) {
        jobs[i] = job_for(r, a, &a->districts.items[i]);
        if (!jobs[i].earlier)
            fresh++;
    }
    return fresh;
}

/* The threads take turns to write. If a district takes less time than this, then waking the next
 * thread on a busy machine costs more than that thread gains. It was chosen by trial. */
#define LEAST_SHARED_SECONDS 1e-4

static double seconds_of_thread(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void write_districts(const recipe *r, const assignment *a)
{
    size_t count = a->districts.count;
    district_job *jobs = ZEROED(district_job, count);
    size_t fresh = list_jobs(r, a, jobs);
    static double seconds_each = LEAST_SHARED_SECONDS; /* for a district of the last call */
    bool is_shared = fresh > 1 && seconds_each >= LEAST_SHARED_SECONDS;
    int threads = is_shared ? poly_threads(&command_line.library) : 1;
    double seconds = 0;
    (void)threads;
#ifdef _OPENMP
#pragma omp parallel for ordered schedule(dynamic) num_threads(threads) reduction(+ : seconds)
#endif
    for (size_t i = 0; i < count; i++) {
        double start = seconds_of_thread();
        product p = make(r, &jobs[i]);
        seconds += seconds_of_thread() - start;
#ifdef _OPENMP
#pragma omp ordered
#endif
        publish(&p);
    }
    if (fresh)
        seconds_each = seconds / (double)fresh;
    free(jobs);
}
