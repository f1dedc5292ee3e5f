/* The library's tests. Each TEST registers itself, and passes if it made checks and all held. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "base/error.h"
#include "base/random.h"
#include "base/text.h"
#include "mesh/mesh.h"

#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        register_test(#name, name);                                                                \
    }                                                                                              \
    static void name(void)

void register_test(const char *name, void (*run)(void));

/* Both yield whether the check held. The tolerance is relative. */
#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, expected, tolerance)                                                       \
    check_near(got, expected, tolerance, #got, __FILE__, __LINE__)

bool check(bool held, const char *text, const char *file, int line);
bool check_near(double got, double expected, double tolerance, const char *text, const char *file,
                int line);

/* Says which case is being tried, for the report of a failure. */
void trying(const char *format, ...) POLY_PRINTF(1, 2);

/* Ends the run if a step that later ones rest on has failed. */
#define NEED(call) need((call) == POLY_OK, #call, __FILE__, __LINE__)
void need(bool held, const char *text, const char *file, int line);

/* ---- Shapes to test on ---- */

typedef struct sample {
    poly_shape *shape;
    poly_mesh *mesh;
} sample;

sample sample_of_text(const char *text);
sample sample_of_family(const char *name, int size, uint64_t seed);
/* Under (x, y) -> (m[0] x + m[1] y + m[2], m[3] x + m[4] y + m[5]). */
sample sample_mapped(const poly_shape *shape, const double m[6]);
void sample_free(sample s);
/* A box that is turned about the origin, and then moved by (offset, 9 offset). */
poly_shape *sample_rectangle(poly_box box, double angle, double offset);

/* The usual number of seeds, times $POLY_SEEDS. */
int seeds_for(int usual);

#define ALL_FAMILIES                                                                               \
    "regular round star spiral comb spikes random coast columns pickets pockets pixels sponge "    \
    "lattice rubble"
#define SIMPLE_FAMILIES "regular round star spiral comb spikes random coast pockets pixels lattice"
#define GRID_FAMILIES "comb columns pixels sponge lattice rubble"

/* Calls `try` on shapes of up to `largest` corners, `seeds` from each of the families named. */
void for_samples(const char *names, int seeds, int largest,
                 void (*try)(sample s, uint64_t *random));

/* Corners, points on edges and on diagonals, points of a coarse grid, and repeats. It may be
 * outside. */
poly_point awkward_point(sample s, const poly_point *earlier, size_t count, uint64_t *random);

double beer_of(sample s);
double l1_of(sample s);
double l2_of(sample s);

/* Reads text with poly_read, calls `work` on each item, and writes the items into `out`. An item
 * that `work` fails on is rejected. Returns the first failure of any kind. */
typedef poly_status item_work(poly_item *item, const void *context, poly_error *error);
poly_status filter_text(const char *text, poly_format format, item_work *work, const void *context,
                        poly_text *out, poly_error *error);
/* A poly_write_fn whose context is a poly_text. */
bool write_to_text(void *text, const char *bytes, size_t count);

/* ---- Brute force, which shares no code with the library's geometry ---- */

/* The sign of (b - a) x (c - a), by GMP's rationals where doubles leave any doubt. */
int oracle_orient(poly_point a, poly_point b, poly_point c);
/* Whether the closed segment, which may be a point, lies in one closed part; or in any, for -1. */
bool oracle_sees(const poly_shape *shape, int32_t part, poly_point p, poly_point q);
/* A uniform point, by rejection. */
poly_point oracle_point(const poly_shape *shape, uint64_t *random);
/* The L1 (metric 0) or L2 distances between points, row after row; infinite for two in no one part.
 * Free it with free. */
double *oracle_table(const poly_shape *shape, int metric, const poly_point *points, size_t count);
/* The mean L1 and L2 lengths of shortest paths within a part, and their standard errors. */
void oracle_distances(const poly_shape *shape, int pairs, uint64_t *random, double mean[2],
                      double error[2]);

#endif
