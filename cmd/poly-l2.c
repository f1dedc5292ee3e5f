/* poly-l2: the mean geodesic L2 distance. */
#include "measuring.h"

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_keep,    &option_csv,       &option_partial,
                                            &option_corners, &option_formula,   &option_digits,
                                            &option_holes,   &option_tolerance, &option_seed,
                                            &option_shard,   &option_repair,    NULL};
    static const synopsis command = {
        .name = "poly-l2",
        .summary = "Print the mean length of the shortest path between two points of each shape.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_measure(&command, &s, POLY_L2);
}
