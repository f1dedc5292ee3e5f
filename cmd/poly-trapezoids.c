/* poly-trapezoids: adds rotating records, or trapezoid records. */
#include "staging.h"

static bool along_axes;

FLAG_OPTION(option_axis, "axis", along_axes,
            "add the vertical and the horizontal trapezoids instead");

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_axis, &option_repair, NULL};
    static const synopsis command = {
        .name = "poly-trapezoids",
        .summary = "Print each shape in the poly format, with its rotating trapezoids.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_stage(&command, &s, along_axes ? POLY_AXES : POLY_ROTATING);
}
