/* Times the searches and the kernels apart, on one thread, and sets the L2 kernel's pace beside the
 * most that the processor's vector units can do. It compiles its own copy of the widest L2 kernel
 * that the compiler's flags allow, so as to count the quadrature's nodes. */
#include "integral/gauss.h"
#include "integral/kernel.h"

static double vectors, nodes;

static const poly_gauss_node *counted_rule(int order)
{
    vectors++;
    nodes += order;
    return poly_gauss_rule(order);
}

#define poly_gauss_rule counted_rule
#define poly_kernel_avx512 counted_kernel
#define poly_kernel_avx2 counted_kernel
#define poly_kernel_portable counted_kernel
#undef POLY_LANES
#if defined __AVX512DQ__
#define POLY_LANES 8
#elif defined __AVX2__ && defined __FMA__
#define POLY_LANES 4
#endif
#include "integral/kernel_vector.c" /* NOLINT(bugprone-suspicious-include) */

#include "base/error.h"
#include "command.h"
#include "integral/shadows.h"

#include <stdio.h>
#include <time.h>

enum { CHAINS = 12, WIDTHS = POLY_WIDTH_AVX512 + 1 };

static const char *const width_names[WIDTHS] = {"portable", "avx2", "avx512"};

/* Vector operations for rotating trapezoids in L2, counted from its source with a fused
 * multiply-add as one. */
enum { OPERATIONS_ONCE = 150, OPERATIONS_EACH_NODE = 34 };

typedef struct account {
    poly_chords chords;
    double rotating, facing, seconds, counted_vectors, counted_nodes;
} account;

static account walk_only, by_kernel[WIDTHS], counted;
static double piece_count, search_seconds,
    shadow_seconds[WIDTHS + 1]; /* the last is the plain kernel */

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool count_rotating(void *context, const poly_rotating *batch, size_t count)
{
    account *a = context;
    uint16_t left_over[POLY_KERNEL_BATCH];
    a->rotating += (double)count;
    if (a == &walk_only)
        return true;
    double start = now();
    counted_kernel.rotating(&a->chords.integrand, batch, count, &(poly_sum){0, 0}, left_over);
    a->seconds += now() - start;
    return true;
}

static bool count_facing(void *context, const poly_facing *batch, size_t count)
{
    (void)batch;
    ((account *)context)->facing += (double)count;
    return true;
}

static poly_status time_integral(const poly_item *t, const poly_walk *walk)
{
    account *c = &counted;
    if (!poly_chords_init(&c->chords, t->shape, POLY_INTEGRAL_L2))
        return POLY_NO_MEMORY;
    vectors = nodes = 0;
    poly_status status = poly_walk_edges(walk, (poly_span){0, t->shape->count},
                                         &(poly_walk_sink){count_rotating, count_facing, c});
    c->counted_vectors += vectors;
    c->counted_nodes += nodes;
    for (poly_width k = POLY_WIDTH_PORTABLE; status == POLY_OK && k <= poly_widest(); k++) {
        c->chords.kernel = poly_kernel_for(k);
        double start = now();
        status = poly_chords_integrate(&c->chords, t->mesh, POLY_ALL, &(poly_options){.jobs = 1},
                                       &(poly_sum){0, 0});
        by_kernel[k].seconds += now() - start;
    }
    poly_chords_free(&c->chords);
    return status;
}

static poly_status time_shadows(const poly_mesh *mesh)
{
    poly_shadows shadows;
    poly_pieces pieces = {0};
    bool ok = poly_shadows_init(&shadows, mesh, &(poly_options){.jobs = 1});
    double start = now();
    for (int32_t c = 0; ok && c < mesh->shape->count; c++)
        if (poly_is_reflex(mesh->shape, c) &&
            (ok = poly_find_pieces(&shadows.tangents, (poly_span){c, mesh->shape->count}, &pieces)))
            piece_count += pieces.count;
    search_seconds += now() - start;
    for (int k = 0; ok && k <= WIDTHS; k++) {
        if (k < WIDTHS && k > (int)poly_widest())
            continue;
        shadows.kernel = k < WIDTHS ? poly_shadow_kernel_for((poly_width)k) : NULL;
        start = now();
        ok = poly_shadows_integrate(&shadows, POLY_ALL, &(poly_options){.jobs = 1},
                                    &(poly_bounded){{0, 0}, 0}, NULL) == POLY_OK;
        shadow_seconds[k] += now() - start;
    }
    poly_pieces_free(&pieces);
    poly_shadows_free(&shadows);
    return ok ? POLY_OK : POLY_NO_MEMORY;
}

static poly_status time_shape(task *job)
{
    poly_item *t = job->item;
    if (poly_has_holes(t->shape))
        return POLY_OK;
    POLY_TRY(poly_item_add(t, POLY_TRIANGLES, NULL, &job->error));
    double start = now();
    poly_walk *walk = poly_walk_new(t->mesh);
    poly_status status =
        walk ? poly_walk_edges(walk, (poly_span){0, t->shape->count},
                               &(poly_walk_sink){count_rotating, count_facing, &walk_only})
             : POLY_NO_MEMORY;
    walk_only.seconds += now() - start;
    if (status == POLY_OK && (status = time_integral(t, walk)) == POLY_OK)
        status = time_shadows(t->mesh);
    poly_walk_free(walk);
    return poly_explain(status, &job->error);
}

/* Fused multiply-adds a second, in chains that do not wait for each other. */
static double peak_rate(void)
{
    enum { ROUNDS = 20000000 };
    static volatile double one = 1;
    lanes chain[CHAINS], factor = (lanes){0} + one;
    for (int i = 0; i < CHAINS; i++)
        chain[i] = factor * (double)i;
    double start = now();
    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int i = 0; i < CHAINS; i++)
            chain[i] = chain[i] * factor + factor;
    }
    for (int i = 0; i < CHAINS; i++)
        one += chain[i][0];
    return (double)ROUNDS * CHAINS / (now() - start);
}

static void report(poly_writer *writer, poly_item_fn *publish, void *context)
{
    (void)writer, (void)publish, (void)context;
    double all = walk_only.rotating + 3 * walk_only.facing, peak = peak_rate();
    printf("Beer index: %.1f million pieces, and %.1f ns a piece to find them\n", piece_count / 1e6,
           1e9 * search_seconds / piece_count);
    for (int k = (int)poly_widest(); k >= -1; k--)
        printf("Beer index, with the %s kernel: %.1f ns a piece in all\n",
               k < 0 ? "plain" : width_names[k],
               1e9 * shadow_seconds[k < 0 ? WIDTHS : k] / piece_count);
    printf("L2: %.0f million trapezoids, %.0f%% of them between facing edges, and %.1f ns a "
           "trapezoid for the walk\n",
           all / 1e6, 300 * walk_only.facing / all, 1e9 * walk_only.seconds / all);
    for (int k = (int)poly_widest(); k >= 0; k--)
        printf("L2, with the %s kernel: %.1f ns a trapezoid in all\n", width_names[k],
               1e9 * by_kernel[k].seconds / all);
    double done =
        counted.counted_vectors * OPERATIONS_ONCE + counted.counted_nodes * OPERATIONS_EACH_NODE;
    printf("L2, the %s kernel on trapezoids that are not between facing edges: %.1f ns each, %.1f "
           "nodes, %.0f%% of the "
           "peak of %.1f vector operations a ns\n",
           width_names[LANES / 4], 1e9 * counted.seconds / counted.rotating,
           counted.counted_nodes / counted.counted_vectors, 100 * done / counted.seconds / peak,
           peak / 1e9);
}

int main(int argc, char **argv)
{
    static const synopsis command = {.name = "kernels",
                                     .summary = "Time the walk and the kernels."};
    parse_options(&command, argc, argv);
    return run_command(&(plan){.name = command.name,
                               .own_output = true,
                               .serial = true,
                               .compute = time_shape,
                               .finish = report});
}
