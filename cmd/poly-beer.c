/* poly-beer: the Beer index. */
#include "closed_form.h"
#include "measuring.h"
#include "shards.h"

int main(int argc, char **argv)
{
    static const option *const options[] = {&option_keep,    &option_csv,    &option_partial,
                                            &option_formula, &option_digits, &option_tolerance,
                                            &option_seed,    &option_shard,  NULL};
    static const command beer = {
        .name = "poly-beer",
        .summary =
            "Print each shape's Beer index: the chance that two random points see each other.",
        .options = options,
        .results = "beer",
        .prepare = measuring_prepare,
        .run = measuring_run,
        .take_rotating = measuring_take_rotating,
        .before_output = shards_before_output,
        .finish = shards_finish,
    };
    measuring.measure = POLY_BEER;
    return run_command(&beer, argc, argv);
}
