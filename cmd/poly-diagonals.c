/* poly-diagonals: adds diagonal records. */
#include "staging.h"

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_repair, NULL};
    static const synopsis command = {
        .name = "poly-diagonals",
        .summary =
            "Print each shape in the poly format, with each corner's diagonals in angular order.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_stage(&command, &s, POLY_DIAGONALS);
}
