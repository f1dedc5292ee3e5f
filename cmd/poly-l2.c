/* poly-l2: the mean geodesic L2 distance. */
#include "command.h"

int main(int argc, char **argv)
{
    static const synopsis command = {
        .name = "poly-l2",
        .summary = "Print the mean length of the shortest path between two points of each shape.",
        .options = "keep csv partial corners formula digits holes tolerance seed shard repair "
                   "| points grid weight clip snap each pairs straight | source sources pinches | "
                   "csv=sources"};
    parse_options(&command, argc, argv);
    return run_measure(&command, has_option("straight") ? POLY_L2STRAIGHT : POLY_L2);
}
