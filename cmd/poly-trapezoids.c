/* poly-trapezoids: adds rotating records, or trapezoid records. */
#include "command.h"

int main(int argc, char **argv)
{
    static const synopsis command = {
        .name = "poly-trapezoids",
        .summary = "Print each shape in the poly format, with its rotating trapezoids.",
        .options = "axis repair"};
    parse_options(&command, argc, argv);
    return run_stage(&command, has_option("axis") ? POLY_AXES : POLY_ROTATING);
}
