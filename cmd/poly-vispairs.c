/* poly-vispairs: the pairs of points that see each other. */
#include "command.h"

int main(int argc, char **argv)
{
    static const synopsis command = {
        .name = "poly-vispairs",
        .summary =
            "Count the pairs of corners, or of given points, that see each other in each shape.",
        .options = "points grid clip each keep csv repair | weight snap"};
    parse_options(&command, argc, argv);
    return run_measure(&command, POLY_VISPAIRS);
}
