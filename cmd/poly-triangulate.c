/* poly-triangulate: adds triangle records. */
#include "staging.h"

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_repair, NULL};
    static const synopsis command = {
        .name = "poly-triangulate",
        .summary = "Print each shape in the poly format, with a triangulation.",
        .options = options};
    settings s = parse_options(&command, argc, argv);
    return run_stage(&command, &s, POLY_TRIANGLES);
}
