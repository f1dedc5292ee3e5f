/* poly-l2: the mean geodesic L2 distance. */
#include "measuring.h"

static poly_status take_rotating(task *t, const poly_rotating *batch, size_t count)
{
    return sum_rotating(t, POLY_L2, batch, count);
}

static poly_status run(task *t)
{
    return measure_shape(t, POLY_L2);
}

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_keep, &option_csv, &option_partial, NULL};
    static const command l2 = {
        .name = "poly-l2",
        .summary = "Print the mean length of the shortest path between two points of each shape.",
        .options = options,
        .results = "l2",
        .run = run,
        .take_rotating = take_rotating,
    };
    return run_command(&l2, argc, argv);
}
