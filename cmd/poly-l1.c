/* poly-l1: the mean geodesic L1 distance. */
#include "measuring.h"

static poly_status run(task *t)
{
    return measure_shape(t, POLY_L1);
}

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_keep, &option_csv, &option_partial, NULL};
    static const command l1 = {
        .name = "poly-l1",
        .summary =
            "Print the mean L1 length of the shortest path between two points of each shape.",
        .options = options,
        .results = "l1",
        .run = run,

    };
    return run_command(&l1, argc, argv);
}
