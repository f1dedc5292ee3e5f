/* poly-l1: the mean geodesic L1 distance, or the sum of L1 distances in a set of points. */
#include "measuring.h"

static bool point_set;

static poly_status sum_points(task *t)
{
    const poly_draft *draft = t->draft;
    double sum;
    POLY_TRY(poly_l1_sum(draft->coordinates.items, draft->lines.count, draft->dimension, &sum,
                         &t->error));
    poly_text_format(&t->results, "l1sum %s", t->id);
    poly_text_number(&t->results, " ", sum);
    poly_text_format(&t->results, " %zu\n", draft->lines.count);
    return POLY_OK;
}

static void prepare(void);

static const option option_point_set = {
    "point-set", NULL, "sum the distances in a table of points instead", &point_set, NULL};
static const option *const options[] = {&option_keep,      &option_csv,   &option_partial,
                                        &option_point_set, &option_holes, &option_tolerance,
                                        &option_seed,      NULL};
static command l1 = {
    .name = "poly-l1",
    .summary = "Print the mean L1 length of the shortest path between two points of each shape.",
    .options = options,
    .results = "l1",
    .prepare = prepare,
    .run = measuring_run,
};

static void prepare(void)
{
    measuring_prepare();
    forbid_together(point_set, "point-set", settings.keep, "keep");
    forbid_together(point_set, "point-set", settings.partial, "partial");
    if (point_set) {
        settings.want = POLY_WANT_VECTORS;
        l1.results = "l1sum";
        l1.run_raw = sum_points;
    }
}

int main(int argc, char **argv)
{
    measuring.measure = POLY_L1;
    return run_command(&l1, argc, argv);
}
