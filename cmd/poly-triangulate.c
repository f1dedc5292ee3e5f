/* poly-triangulate: adds triangle records. */
#include "command.h"

int main(int argc, char **argv)
{
    static const synopsis command = {
        .name = "poly-triangulate",
        .summary = "Print each shape in the poly format, with a triangulation.",
        .options = "repair"};
    parse_options(&command, argc, argv);
    return run_stage(&command, POLY_TRIANGLES);
}
