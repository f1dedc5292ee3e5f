/* poly-beer: the Beer index. */
#include "measuring.h"

static poly_status take_rotating(task *t, const poly_rotating *batch, size_t count)
{
    return sum_rotating(t, POLY_BEER, batch, count);
}

static poly_status run(task *t)
{
    return measure_shape(t, POLY_BEER);
}

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_keep, &option_csv, &option_partial, NULL};
    static const command beer = {
        .name = "poly-beer",
        .summary =
            "Print each shape's Beer index: the chance that two random points see each other.",
        .options = options,
        .results = "beer",
        .run = run,
        .take_rotating = take_rotating,
    };
    return run_command(&beer, argc, argv);
}
