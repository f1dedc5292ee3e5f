/* poly-longest: the longest shortest path of each shape, or its longest chord. */
#include "command.h"

int main(int argc, char **argv)
{
    static const option own[] = {{"chord", .help = "find the longest straight line instead"},
                                 {"tolerance", "T",
                                  "bound the error around holes by this share (default: 1e-3)",
                                  .parse = parse_tolerance},
                                 {.name = NULL}};
    static const synopsis command = {
        .name = "poly-longest",
        .summary = "Print the longest shortest path of each shape, or its longest straight line.",
        .options = "chord keep csv holes pinches tolerance repair",
        .own = own};
    parse_options(&command, argc, argv);
    return run_measure(&command, has_option("chord") ? POLY_LONGESTCHORD : POLY_LONGESTPATH);
}
