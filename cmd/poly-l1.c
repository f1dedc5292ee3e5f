/* poly-l1: the mean geodesic L1 distance, or the sum of L1 distances in a set of points. */
#include "measuring.h"

static bool point_set;

FLAG_OPTION(option_point_set, "point-set", point_set,
            "sum the distances in a table of points instead");

int main(int argc, char **argv)
{
    static const option *const options[] = {
        &option_keep,      &option_csv,     &option_points,    &option_grid,
        &option_weight,    &option_clip,    &option_snap,      &option_each,
        &option_pairs,     &option_partial, &option_point_set, &option_holes,
        &option_tolerance, &option_seed,    &option_repair,    NULL};
    static const synopsis command = {
        .name = "poly-l1",
        .summary =
            "Print the mean L1 length of the shortest path between two points of each shape.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    forbid_together(point_set, "point-set", s.keep, "keep");
    forbid_together(point_set, "point-set", s.request.partial, "partial");
    forbid_points(&s, point_set, "point-set");
    return run_measure(&command, &s, point_set ? POLY_L1SUM : POLY_L1);
}
