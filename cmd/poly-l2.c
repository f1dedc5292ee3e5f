/* poly-l2: the mean geodesic L2 distance. */
#include "closed_form.h"
#include "measuring.h"
#include "shards.h"

static poly_status take_diagonals(task *t, const poly_diagonal *batch, size_t count)
{
    return measuring.corners ? hold_diagonals(t, batch, count) : POLY_OK;
}

int main(int argc, char **argv)
{
    static const option corners = {"corners", NULL,
                                   "use the paper's method, and print each corner's term",
                                   &measuring.corners, NULL};
    static const option *const options[] = {&option_keep,
                                            &option_csv,
                                            &option_partial,
                                            &corners,
                                            &option_formula,
                                            &option_digits,
                                            &option_holes,
                                            &option_tolerance,
                                            &option_seed,
                                            &option_shard,
                                            NULL};
    static const command l2 = {
        .name = "poly-l2",
        .summary = "Print the mean length of the shortest path between two points of each shape.",
        .options = options,
        .results = "l2 l2visible l2corner",
        .prepare = measuring_prepare,
        .run = measuring_run,
        .take_rotating = measuring_take_rotating,
        .take_diagonals = take_diagonals,
        .before_output = shards_before_output,
        .finish = shards_finish,
    };
    measuring.measure = POLY_L2;
    return run_command(&l2, argc, argv);
}
