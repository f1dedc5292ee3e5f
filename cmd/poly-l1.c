/* poly-l1: the mean geodesic L1 distance. */
#include "measuring.h"

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_keep, &option_csv, &option_partial,
                                            &option_holes, NULL};
    static command l1 = {
        .name = "poly-l1",
        .summary =
            "Print the mean L1 length of the shortest path between two points of each shape.",
        .options = options,
        .results = "l1",
        .prepare = measuring_prepare,
        .run = measuring_run,
    };
    measuring.measure = POLY_L1;
    return run_command(&l1, argc, argv);
}
