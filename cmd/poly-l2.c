/* poly-l2: the mean geodesic L2 distance. */
#include "measuring.h"

static bool straight;

LATER_FLAG_OPTION(option_straight, "straight", straight,
                  "measure along straight lines, even across holes");

int main(int argc, char **argv)
{
    static const option *const options[] = {
        &option_keep,      &option_csv,     &option_points,  &option_grid,   &option_weight,
        &option_clip,      &option_snap,    &option_each,    &option_pairs,  &option_straight,
        &option_partial,   &option_corners, &option_formula, &option_digits, &option_holes,
        &option_tolerance, &option_seed,    &option_shard,   &option_repair, NULL};
    static const synopsis command = {
        .name = "poly-l2",
        .summary = "Print the mean length of the shortest path between two points of each shape.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    forbid_together(straight, "straight", s.request.partial, "partial");
    forbid_together(straight, "straight", s.request.corners, "corners");
    forbid_together(straight, "straight", s.formula, "formula");
    forbid_together(straight, "straight", s.request.shards, "shard");
    forbid_points(&s, straight, "straight");
    return run_measure(&command, &s, straight ? POLY_L2STRAIGHT : POLY_L2);
}
