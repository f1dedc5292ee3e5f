/* poly-diagonals: adds diagonal records. */
#include "command.h"

int main(int argc, char **argv)
{
    static const synopsis command = {
        .name = "poly-diagonals",
        .summary =
            "Print each shape in the poly format, with each corner's diagonals in angular order.",
        .options = "repair"};
    parse_options(&command, argc, argv);
    return run_stage(&command, POLY_DIAGONALS);
}
