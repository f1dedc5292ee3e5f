/* poly-beer: the Beer index. */
#include "measuring.h"

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_keep,
                                            &option_csv,
                                            &option_points,
                                            &option_grid,
                                            &option_weight,
                                            &option_clip,
                                            &option_snap,
                                            &option_each,
                                            &option_partial,
                                            &option_shadows,
                                            &option_formula,
                                            &option_digits,
                                            &option_tolerance,
                                            &option_seed,
                                            &option_shard,
                                            &option_repair,
                                            NULL};
    static const synopsis command = {
        .name = "poly-beer",
        .summary =
            "Print each shape's Beer index: the chance that two random points see each other.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_measure(&command, &s, POLY_BEER);
}
