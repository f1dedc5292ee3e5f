/* poly-vispairs: the pairs of points that see each other. */
#include "measuring.h"

int main(int argc, char **argv)
{
    /* This command had these in release 1.0, and so they keep their abbreviations. */
    static option released[4];
    const option *const shared[] = {&option_points, &option_grid, &option_clip, &option_each};
    for (int i = 0; i < 4; i++) {
        released[i] = *shared[i];
        released[i].later = false;
    }
    static const option *const options[] = {
        &released[0], &released[1], &option_weight, &released[2],   &option_snap,
        &released[3], &option_keep, &option_csv,    &option_repair, NULL};
    static const synopsis command = {
        .name = "poly-vispairs",
        .summary =
            "Count the pairs of corners, or of given points, that see each other in each shape.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_measure(&command, &s, POLY_VISPAIRS);
}
