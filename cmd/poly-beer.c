/* poly-beer: the Beer index. */
#include "command.h"

int main(int argc, char **argv)
{
    static const synopsis command = {
        .name = "poly-beer",
        .summary =
            "Print each shape's Beer index: the chance that two random points see each other.",
        .options = "keep csv partial formula digits tolerance seed shard repair "
                   "| corners points grid weight clip snap each | within"};
    parse_options(&command, argc, argv);
    return run_measure(&command, has_option("within") ? POLY_BEERWITHIN : POLY_BEER);
}
