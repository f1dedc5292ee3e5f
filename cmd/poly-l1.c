/* poly-l1: the mean geodesic L1 distance, or the sum of L1 distances in a set of points. */
#include "command.h"

int main(int argc, char **argv)
{
    static const synopsis command = {
        .name = "poly-l1",
        .summary =
            "Print the mean L1 length of the shortest path between two points of each shape.",
        .options = "keep csv partial point-set holes tolerance seed repair "
                   "| points grid weight clip snap each pairs | pinches"};
    parse_options(&command, argc, argv);
    return run_measure(&command, has_option("point-set") ? POLY_L1SUM : POLY_L1);
}
