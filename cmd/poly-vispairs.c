/* poly-vispairs: the pairs of points that see each other. */
#include "measuring.h"

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_points, &option_grid, &option_clip,
                                            &option_each,   &option_keep, &option_csv,
                                            &option_repair, NULL};
    static const synopsis command = {
        .name = "poly-vispairs",
        .summary =
            "Count the pairs of corners, or of given points, that see each other in each shape.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_measure(&command, &s, POLY_VISPAIRS);
}
