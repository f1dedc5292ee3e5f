/* libpoly: the Beer index, mean geodesic distances and visible pairs of polygons.
 *
 * The first half of this header is geometry: shapes, meshes and their measures. The second half,
 * from "Results" on, handles files of many shapes as the commands do.
 *
 * The library never prints and never exits. A function that can fail returns a poly_status and,
 * where `error` is not null, fills it in. Shapes and meshes do not change once made, so any number
 * of threads may share one. A function named *_each passes its results to a callback, which returns
 * false to stop. See libpoly(3). */
#ifndef LIBPOLY_POLY_H
#define LIBPOLY_POLY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define POLY_API __attribute__((visibility("default")))
#else
#define POLY_API
#endif

/* The release, such as "1.0.0". */
POLY_API const char *poly_version(void);

/* ---- Errors ---- */

typedef enum poly_status {
    POLY_OK,
    POLY_NO_MEMORY,
    POLY_INVALID,    /* the rings do not bound a region: they cross, overlap or enclose no area */
    POLY_BAD_INPUT,  /* a number that is not finite, or records that do not fit their shape */
    POLY_HAS_HOLES,  /* the method needs a shape without holes */
    POLY_OVER_LIMIT, /* past one of the limits in poly(7) */
    POLY_OUTSIDE,    /* a point is not in its shape */
    POLY_STOPPED,    /* a callback asked to stop */
    POLY_INCOMPLETE, /* some of a shape's supplied trapezoids are missing or repeated */
    POLY_NO_SHAPE,   /* an item has results, but not the shape that they are for */
    POLY_NO_POINTS   /* a measure over points has none, or they have no weight */
} poly_status;

typedef struct poly_error {
    poly_status status;
    char message[380]; /* the cause and, for geometry, the coordinates */
} poly_error;

/* ---- Numbers and points ---- */

typedef struct poly_point {
    double x, y;
} poly_point;

/* The cross product (b - a) x (d - c), to 14 digits even where its two products nearly cancel. So
 * its sign is exact, unless it underflows. */
POLY_API double poly_cross_product(poly_point a, poly_point b, poly_point c, poly_point d);

typedef struct poly_number_text {
    char text[48];
} poly_number_text;

/* The fewest digits that read back to the same double, in any locale: poly_number(x).text. */
POLY_API poly_number_text poly_number(double value);

/* ---- Shapes ---- */

/* A ring in either orientation, closed or not. A hole belongs to the last shell before it. */
typedef struct poly_ring {
    const poly_point *points;
    size_t count;
    bool hole;
} poly_ring;

/* Decides which rings are holes from how they are nested, and moves each hole after its shell. */
POLY_API poly_status poly_rings_nest(poly_ring *rings, size_t count, poly_error *error);

/* A valid shape. Edge i starts at corner i and has the interior on its left. */
typedef struct poly_shape poly_shape;

/* Checks the rings and copies them into a shape. poly(5) says how corners get their numbers. */
POLY_API poly_status poly_shape_new(const poly_ring *rings, size_t count, poly_shape **shape,
                                    poly_error *error);
/* Makes a shape from rings that poly_shape_new finds invalid, as poly(5) describes. It loads GEOS.
 */
POLY_API poly_status poly_shape_repair(const poly_ring *rings, size_t count, poly_shape **shape,
                                       poly_error *error);
/* The first shape in some text, which may be in any format that the commands read. */
POLY_API poly_status poly_shape_parse(const char *text, size_t length, poly_shape **shape,
                                      poly_error *error);
POLY_API void poly_shape_free(poly_shape *shape);

/* The corners of all rings, in order. The array lives as long as the shape. */
POLY_API const poly_point *poly_shape_corners(const poly_shape *shape, size_t *count);
POLY_API size_t poly_shape_ring_count(const poly_shape *shape);
/* A ring, as a stretch of poly_shape_corners. */
POLY_API poly_ring poly_shape_ring(const poly_shape *shape, size_t index);
POLY_API double poly_shape_area(const poly_shape *shape);

/* ---- Uniting and cutting shapes ---- */

/* These load GEOS where edges cross. A result that has no area is a null shape, with POLY_OK. Any
 * function takes that as a shape with no rings, or fails with POLY_NO_SHAPE if it needs an area. */

/* Shapes that are ready to be united in many ways, such as precincts. Threads may share them. */
typedef struct poly_units poly_units;

/* The shapes must outlive the units. A null shape is a unit with no area. */
POLY_API poly_status poly_units_new(const poly_shape *const *shapes, size_t count,
                                    poly_units **units, poly_error *error);
POLY_API void poly_units_free(poly_units *units);
/* Says that the units will be united many times. When some first fail to fit, all are then cut into
 * pieces that do, and each later union is as quick as if they fitted. Call it before any union. */
POLY_API void poly_units_expect_many(poly_units *units);
/* The union of some units, given by increasing index; or of all, if `members` is null. Where they
 * fit exactly it has exactly their corners, and takes time linear in those. */
POLY_API poly_status poly_units_unite(const poly_units *units, const int32_t *members, size_t count,
                                      poly_shape **shape, poly_error *error);

typedef enum poly_overlay { POLY_DIFFERENCE, POLY_INTERSECTION } poly_overlay;

POLY_API poly_status poly_shape_overlay(const poly_shape *first, poly_overlay how,
                                        const poly_shape *second, poly_shape **shape,
                                        poly_error *error);

/* Cracks are thin holes, thin inlets, and thin gaps between parts. */
typedef struct poly_cracks {
    size_t count;
    double width;     /* of the widest */
    poly_point place; /* on its wall, where it is that wide */
} poly_cracks;

/* Finds the cracks that a disc of diameter `width` cannot enter, and that are at least
 * `slenderness` times as long as their mean width. If `closed` is not null, it gets the shape with
 * those filled, or null if there are none. No corner moves. */
POLY_API poly_status poly_shape_cracks(const poly_shape *shape, double width, double slenderness,
                                       poly_cracks *cracks, poly_shape **closed, poly_error *error);

/* ---- Triangulation ---- */

/* A triangulation. Its shape must outlive it. */
typedef struct poly_mesh poly_mesh;

/* Three corners, counterclockwise. */
typedef struct poly_triangle {
    int32_t corner[3];
} poly_triangle;

/* Triangulates in O(n log n), and flips towards the constrained Delaunay triangulation. */
POLY_API poly_status poly_triangulate(const poly_shape *shape, poly_mesh **mesh, poly_error *error);
/* Takes the given triangles as they are, once it has checked that they tile the shape. */
POLY_API poly_status poly_mesh_new(const poly_shape *shape, const poly_triangle *triangles,
                                   size_t count, poly_mesh **mesh, poly_error *error);
POLY_API void poly_mesh_free(poly_mesh *mesh);
POLY_API size_t poly_mesh_triangle_count(const poly_mesh *mesh);
POLY_API poly_triangle poly_mesh_triangle(const poly_mesh *mesh, size_t index);

typedef bool poly_point_fn(void *context, const poly_point *batch, size_t count);

/* Draws `count` uniform random points of the shape. */
POLY_API poly_status poly_random_each(const poly_mesh *mesh, uint64_t seed, size_t count,
                                      poly_point_fn *receive, void *context, poly_error *error);

/* ---- Diagonals ---- */

/* A segment between two corners that lies in the shape and has no corner inside it. */
typedef struct poly_diagonal {
    int32_t from, to;
    int32_t successor; /* the far end of the diagonal that the whole line, turning about `from`,
                          meets next */
    int32_t eta;       /* the edge that `from` sees just counterclockwise of `to` */
} poly_diagonal;

/* Receives all the diagonals of one corner, counterclockwise, and returns false to stop. */
typedef bool poly_diagonal_fn(void *context, const poly_diagonal *around, size_t count);

/* Lists each corner's diagonals in turn, in memory linear in the corners. */
POLY_API poly_status poly_diagonals_each(const poly_mesh *mesh, poly_diagonal_fn *receive,
                                         void *context, poly_error *error);

/* ---- Rotating trapezoids ---- */

/* The chords from edge `bottom` to edge `top` that pass between the corners `left` and `right`,
 * as their direction turns counterclockwise from first[0]->first[1] to last[0]->last[1]. */
typedef struct poly_rotating {
    int32_t bottom, top, left, right, first[2], last[2];
} poly_rotating;

/* Receives some trapezoids, and returns false to stop. */
typedef bool poly_rotating_fn(void *context, const poly_rotating *batch, size_t count);

/* Lists each rotating trapezoid once, with bottom < top, in memory linear in the corners. */
POLY_API poly_status poly_rotating_each(const poly_mesh *mesh, poly_rotating_fn *receive,
                                        void *context, poly_error *error);

/* ---- Axis-parallel trapezoids ---- */

/* The fields of a `trapezoid` record; see poly(5). */
typedef struct poly_axis_trapezoid {
    int32_t axis; /* 0 for vertical walls, and 1 for horizontal ones */
    int32_t index, parent, parent_wall;
    double wall[2], low[2], high[2]; /* where each wall stands, and where it starts and ends */
    int32_t bottom, top, left, right;
} poly_axis_trapezoid;

typedef bool poly_axis_fn(void *context, const poly_axis_trapezoid *batch, size_t count);

/* Lists the trapezoidation along one axis, each parent before its children. */
POLY_API poly_status poly_axis_each(const poly_shape *shape, int axis, poly_axis_fn *receive,
                                    void *context, poly_error *error);

/* ---- Measures ---- */

/* What a mean distance does with a part that has holes. */
typedef enum poly_holes { POLY_HOLES_ESTIMATE, POLY_HOLES_FILL, POLY_HOLES_REJECT } poly_holes;

/* Whether a path may pass through a point where the rings of a part touch. */
typedef enum poly_pinches { POLY_PINCHES_OPEN, POLY_PINCHES_CLOSED } poly_pinches;

/* Whether a shape has such a point. If so, it sets `place` to one. */
POLY_API bool poly_shape_pinch(const poly_shape *shape, poly_point *place);

/* Is told the share of the work that is done. It may be called from several threads at once. */
typedef void poly_progress_fn(void *context, double share);

#define POLY_DEFAULT_TOLERANCE 1e-3

/* Zero in any field gives its default. A null pointer to the options gives all the defaults. */
typedef struct poly_options {
    int jobs;         /* threads; see poly_threads */
    poly_holes holes; /* the default is to estimate */
    double tolerance; /* the relative half-width at which an estimate will do; by default results
                         are exact, except around holes, where it is POLY_DEFAULT_TOLERANCE */
    uint64_t seed;    /* of the estimates */
    poly_progress_fn *progress;
    void *progress_context;
    union {
        poly_pinches pinches;
        uint64_t reserved[4]; /* leave the rest at zero */
    };
} poly_options;

/* The threads that the options allow. By default that is OMP_NUM_THREADS, or else the processors
 * available, up to the CPU quota of the process's cgroup. */
POLY_API int poly_threads(const poly_options *options);

typedef struct poly_result {
    double value;
    double error;     /* 0 if computed to rounding, else the half-width of the 95% interval */
    double connected; /* the probability that two random points lie in the same part */
} poly_result;

/* The probability that two random points see each other. */
POLY_API poly_status poly_beer(const poly_mesh *mesh, const poly_options *options,
                               poly_result *result, poly_error *error);
/* The mean geodesic L1 distance between two random points of the same part. */
POLY_API poly_status poly_l1(const poly_shape *shape, const poly_options *options,
                             poly_result *result, poly_error *error);
/* The mean geodesic L2 distance between two random points of the same part. */
POLY_API poly_status poly_l2(const poly_mesh *mesh, const poly_options *options,
                             poly_result *result, poly_error *error);

/* ---- Sets of points ---- */

typedef struct poly_pairs {
    uint64_t pairs;  /* unordered, that see each other */
    uint64_t points; /* how many are in the shape; after POLY_OUTSIDE, the index of one outside */
} poly_pairs;

/* Counts the pairs of points whose segment lies in one closed part of the shape. With `clip`,
 * points outside the shape are left out. If `sees` is not null, it gets the number of others that
 * each point sees, or -1 for one that is left out. */
POLY_API poly_status poly_vispairs(const poly_mesh *mesh, const poly_point *points, size_t count,
                                   bool clip, const poly_options *options, int64_t *sees,
                                   poly_pairs *result, poly_error *error);

/* The sum of the L1 distances over all unordered pairs of `count` points. Each point has
 * `dimension` coordinates. */
POLY_API poly_status poly_l1_sum(const double *coordinates, size_t count, size_t dimension,
                                 double *sum, poly_error *error);

/* ---- Results ---- */

/* The kinds of result record in poly(5). A measure is named by the kind of its main result. Later
 * releases add kinds at the end, so the order of the values has no meaning. */
typedef enum poly_kind {
    POLY_NONE,
    POLY_BEER,
    POLY_L1,
    POLY_L2,
    POLY_L2STRAIGHT,
    POLY_BEERPOINTS,
    POLY_L1POINTS,
    POLY_L2POINTS,
    POLY_VISPAIRS,
    POLY_L1SUM,
    POLY_SEES,
    POLY_BEEREACH,
    POLY_L1EACH,
    POLY_L2EACH,
    POLY_L1PAIR,
    POLY_L2PAIR,
    POLY_L2VISIBLE,
    POLY_L2CORNER,
    POLY_BEERCORNER,
    POLY_FAULTY,
    POLY_PARTIAL,
    POLY_ERROR,
    POLY_BEERWITHIN,
    POLY_L2FROM,
    POLY_L2SOURCE,
    POLY_L2NEAR,
    POLY_PATH,
    POLY_NOPATH,
    POLY_LONGESTPATH,
    POLY_LONGESTCHORD,
    POLY_ISOVIST
} poly_kind;

/* The word that starts such a record, or null if there is no such kind. */
POLY_API const char *poly_kind_name(poly_kind kind);

/* What one record of a kind is about. A measure's main result is about the whole shape. */
typedef enum poly_subject {
    POLY_OF_OTHER,
    POLY_OF_SHAPE,
    POLY_OF_POINT,
    POLY_OF_PAIR,
    POLY_OF_CORNER
} poly_subject;

POLY_API poly_subject poly_kind_subject(poly_kind kind);
/* The measure that writes records of this kind, or POLY_NONE. */
POLY_API poly_kind poly_kind_measure(poly_kind kind);
/* For a kind that is about one point, a few words that say what its values are. Otherwise null. */
POLY_API const char *poly_kind_legend(poly_kind kind);

/* Whether a measure is a length, and so is in the unit of the coordinates. */
POLY_API bool poly_is_length(poly_kind measure);

/* For a measure over area, the same measure over weighted points. If there is none, it returns the
 * measure that it was given. */
POLY_API poly_kind poly_over_points(poly_kind measure);

/* A result record. The fields that its kind lacks are zero. Later releases may add fields. */
typedef struct poly_record {
    poly_kind kind;
    const char *id;
    double value; /* VALUE, COUNT, SUM or TERM */
    double error, connected, points, weight;
    int64_t index,
        other;        /* `index` numbers a corner, ring or point; `other` a pair's second point */
    const char *name; /* of a point, as it stands in records */
    poly_point at;
    long double integral; /* a fifth power of a length can be past the range of a double */
    poly_kind measure;    /* of a partial record, as are the next four */
    int64_t shard, shards, position;
    uint64_t fingerprint;
    const char *command, *cause; /* of an error record */
    const char *later;           /* any further fields, which a later release wrote */
    double farthest, share;      /* of what sources serve; `share` is SHARE or REACHED */
    int64_t source;              /* the index of a point's nearest source */
    const char *corners;         /* of a path, as numbers with blanks between */
    const char *other_name;      /* with `name`, the ends of a trip that has no path */
} poly_record;

/* The record lasts until the callback returns. */
typedef bool poly_record_fn(void *context, const poly_record *record);

/* ---- Weighted points ---- */

/* Takes the measure POLY_BEER, POLY_L1 or POLY_L2 over two points that are drawn independently,
 * each in proportion to its weight. All the points must be in the shape. If `weights` is null,
 * every weight is 1. If `each` is not null, it gets every point's own value; that is NaN for a mean
 * distance in a part that has no weight. For POLY_BEER, `connected` is 0. */
POLY_API poly_status poly_measure_points(const poly_mesh *mesh, poly_kind measure,
                                         const poly_point *points, const double *weights,
                                         size_t count, const poly_options *options, double *each,
                                         poly_result *result, poly_error *error);

typedef struct poly_pair_distance {
    size_t first, second;
    double value;
} poly_pair_distance;

typedef bool poly_distance_fn(void *context, const poly_pair_distance *batch, size_t count);

/* Lists the POLY_L1 or POLY_L2 distances of the pairs in one part, with first < second, in order.
 */
POLY_API poly_status poly_distances_each(const poly_mesh *mesh, poly_kind measure,
                                         const poly_point *points, size_t count,
                                         const poly_options *options, poly_distance_fn *receive,
                                         void *context, poly_error *error);

/* ---- Sources and routes ---- */

/* Each place is served by its nearest source, or by the first of those that are equally near. All
 * sources and points must be in the shape. */

typedef struct poly_service {
    double share;          /* of the shape's area */
    double mean, farthest; /* of the shortest paths from there to their sources */
    poly_point place;      /* one of the farthest */
} poly_service;

/* Sets `all` for the places that any source reaches; and `each`, unless it is null, by source. */
POLY_API poly_status poly_l2_from(const poly_mesh *mesh, const poly_point *sources, size_t count,
                                  const poly_options *options, poly_service *all,
                                  poly_service *each, poly_error *error);

typedef struct poly_nearest_source {
    double distance; /* infinite if no source reaches the point */
    int64_t source;  /* and then this is -1 */
} poly_nearest_source;

/* Sets `nearest` for each point. */
POLY_API poly_status poly_nearest_sources(const poly_mesh *mesh, const poly_point *sources,
                                          size_t source_count, const poly_point *points,
                                          size_t count, const poly_options *options,
                                          poly_nearest_source *nearest, poly_error *error);

typedef struct poly_trip {
    size_t from, to; /* among the points */
} poly_trip;

typedef struct poly_route {
    size_t trip;
    double length;             /* infinite if there is no path */
    const poly_point *corners; /* both ends, and each corner at which the path bends */
    size_t count;
} poly_route;

typedef bool poly_route_fn(void *context, const poly_route *route);

/* Lists the shortest path of each trip, in order. */
POLY_API poly_status poly_routes_each(const poly_mesh *mesh, const poly_point *points, size_t count,
                                      const poly_trip *trips, size_t trip_count,
                                      const poly_options *options, poly_route_fn *receive,
                                      void *context, poly_error *error);

/* ---- Longest lines and isovists ---- */

typedef struct poly_longest {
    double length;
    double error;        /* no such line is longer than length + error */
    poly_point *corners; /* both ends, and each corner at which the line bends */
    size_t count;
} poly_longest;

/* The longest shortest path between two places of one part. It is exact without holes. Around
 * holes its error is at most the tolerance times its length, unless that is out of reach. */
POLY_API poly_status poly_longest_path(const poly_mesh *mesh, const poly_options *options,
                                       poly_longest *longest, poly_error *error);
/* The longest segment that lies in one closed part. It is always exact. */
POLY_API poly_status poly_longest_chord(const poly_mesh *mesh, const poly_options *options,
                                        poly_longest *longest, poly_error *error);
/* Frees the corners. It may be called after a failure too. */
POLY_API void poly_longest_free(poly_longest *longest);

/* What one point sees, less the lines of sight that have no width. */
typedef struct poly_isovist {
    size_t point;
    double area, share;      /* the share is of the whole shape's area */
    double farthest;         /* the longest line of sight */
    poly_shape *shape;       /* the callback becomes its owner */
    const poly_error *fault; /* null, or why there is no shape */
} poly_isovist;

typedef bool poly_isovist_fn(void *context, const poly_isovist *isovist);

/* Lists the isovist of each point, in order. All the points must be in the shape. It loads GEOS if
 * rounding makes the edges of an isovist cross. */
POLY_API poly_status poly_isovists_each(const poly_mesh *mesh, const poly_point *points,
                                        size_t count, const poly_options *options,
                                        poly_isovist_fn *receive, void *context, poly_error *error);

/* ---- Points of files and shapes ---- */

/* A point of a point file, or one that travels with a shape as a `point` record. */
typedef struct poly_weighted_point {
    poly_point at;
    double weight;
    int64_t index;
    const char *name; /* as it stands in records; null if it has none */
    long line;        /* of its input, or 0 */
    double moved;     /* how far it was snapped */
} poly_weighted_point;

/* Fails with POLY_OUTSIDE, in the words that the library uses for a point outside its shape.
 * `input` names the point's file, or is null. `snapped` says that snapping was tried. */
POLY_API poly_status poly_point_outside(const char *input, const poly_weighted_point *point,
                                        bool snapped, poly_error *error);

/* How messages name an input: its path, or "(standard input)" for null. */
POLY_API const char *poly_input_name(const char *path);

/* ---- Coordinate systems and borders ---- */

/* A coordinate system. East always comes first, whatever order its authority gives the axes. */
typedef struct poly_crs {
    const char *name; /* such as "EPSG:3035", or any other definition that PROJ reads; or null */
    const char *unit; /* such as "degree" or "metre"; null if that is not known */
    /* It was inferred from the format or the names of columns. With no `name`, what was inferred is
     * that the coordinates are no degrees, although they are in that range. */
    bool assumed;
} poly_crs;

/* Fails if two systems have different units, or are both declared and differ in more than their
 * spelling. The message calls their owners `first_name` and `second_name`. It may load PROJ. */
POLY_API poly_status poly_check_systems(poly_crs first, const char *first_name, poly_crs second,
                                        const char *second_name, poly_error *error);

/* A shape that others are measured within, such as a state. Threads may share it. */
typedef struct poly_border poly_border;

/* The shape, and the strings of `crs`, must outlive the border. `crs` may be null. */
POLY_API poly_status poly_border_new(const poly_shape *shape, const poly_crs *crs,
                                     poly_border **border, poly_error *error);
POLY_API void poly_border_free(poly_border *border);

typedef struct poly_overhang {
    double distance; /* 0 if the shape is in the border, to the precision of doubles */
    poly_point place;
} poly_overhang;

/* Finds how far a shape sticks out of a border. It fails with POLY_BAD_INPUT, and still sets the
 * overhang, if that is more than rounding explains; see poly-beer(1). */
POLY_API poly_status poly_border_overhang(const poly_border *border, const poly_shape *shape,
                                          poly_overhang *overhang, poly_error *error);

/* The chance that, for two of the weighted points, a shortest path within the border lies in the
 * mesh's shape. It fails with POLY_BAD_INPUT if that shape leaves the border by more than rounding.
 */
POLY_API poly_status poly_beer_within(const poly_mesh *mesh, const poly_border *border,
                                      const poly_point *points, const double *weights, size_t count,
                                      const poly_options *options, poly_result *result,
                                      poly_error *error);

/* ---- Writing ---- */

typedef enum poly_format {
    POLY_RESULTS,    /* result records alone */
    POLY_STREAM,     /* the whole poly format, with the geometry */
    POLY_CSV,        /* a table, which is written when the writer is closed */
    POLY_BC,         /* a program for bc -l that prints a line for each item */
    POLY_CSV_POINTS, /* like POLY_CSV, with a row for each point that has a value of its own */
    POLY_CSV_PAIRS,  /* a row for each pair, which is written as poly_measure finds it */
    POLY_CSV_PATHS,  /* like POLY_CSV, with a row for each trip */
    POLY_CSV_SOURCES /* like POLY_CSV, with a row for each source */
} poly_format;

/* Takes some whole lines, and returns false if it cannot. */
typedef bool poly_write_fn(void *context, const char *bytes, size_t count);

/* Writes items. One thread at a time may use it. */
typedef struct poly_writer poly_writer;

/* A table has the columns of `measure`, which may be POLY_NONE, even if no row fills them. */
POLY_API poly_status poly_writer_new(poly_format format, poly_kind measure, poly_write_fn *write,
                                     void *context, poly_writer **writer, poly_error *error);
/* Writes the rows that the writer has held back, and frees the writer. */
POLY_API poly_status poly_writer_close(poly_writer *writer, poly_error *error);

/* Says that later items may repeat earlier ones, by poly_item_new_same. Call it before any is
 * written. The stream then tells its readers to remember each shape. */
POLY_API void poly_writer_expect_same(poly_writer *writer);

/* ---- Items ---- */

/* A column or property that travels with a shape. Both strings are plain UTF-8. */
typedef struct poly_named_value {
    const char *name, *value;
} poly_named_value;

/* One item of an input: a shape with its id, records and results; or results alone; or a set of
 * points. Only the library makes and changes items, and later releases may add fields.
 *
 * Different items may be worked on by different threads. But some output may not fit in memory, and
 * so goes to the writer as it is made: the records of a `streaming` item, a formula, pairs,
 * diagonals and rotating trapezoids. To keep the order, write all earlier items before starting on
 * such work. */
typedef struct poly_item {
    const char *id;   /* as it stands in records */
    const char *name; /* the same as plain UTF-8 */
    const char *path; /* of its input */
    long line;        /* where it starts */
    size_t position;  /* among the items of all inputs, from 1 */
    uint64_t offset;  /* the bytes of its input that had been read when it was handed over */

    const poly_error *failure; /* null, or why it has no shape that can be worked on */
    long failure_line;

    const poly_ring *rings; /* as they were read, or as poly_item_replace set them */
    size_t ring_count;
    poly_crs crs;
    const char
        *advice;    /* null, or another way to read the input, for use if the rings are invalid */
    bool degrees;   /* the unit is the degree, and the coordinates are in its range */
    bool streaming; /* diagonal or rotating records are still to be read from the input */

    const poly_weighted_point *points; /* of POLY_POINTS or of a shape, by increasing index */
    const double *coordinates;         /* of POLY_VECTORS, point after point */
    size_t point_count, dimension;
    bool has_points; /* the shape is measured over its points, even if `point_count` is 0 */
    double grid;     /* if the points are a grid, its step; otherwise 0 */
    size_t clipped;  /* how many of the points that it came with were clipped */

    const poly_shape *shape; /* once it is checked */
    const char *repair;      /* null, or how repair changed it */
    const poly_mesh *mesh;   /* once triangles have been supplied or needed */

    /* Null, or lines that the user should see, such as which results were dropped and why. */
    const char *notes;
    const char *group; /* of one of POLY_UNITS, as plain UTF-8; null if it has none */

    const poly_weighted_point *sources; /* that travel with the shape, by increasing index */
    size_t source_count;
    size_t clipped_sources; /* how many others were offered, and were outside it */

    const poly_named_value *fields;
    size_t field_count;

    /* Null, or the id of an earlier item that this one repeats, as it stands in records. The item
     * then has the `failure` POLY_NO_SHAPE, and poly_item_write does all that it needs. */
    const char *same;

    size_t stand_ins; /* how many of the points of POLY_POINTS stand for polygons */
} poly_item;

/* Makes an item with an id, given as plain text. It takes over the shape, even if it fails. The
 * shape and the writer may be null. */
POLY_API poly_status poly_item_new(const char *name, poly_shape *shape, poly_writer *writer,
                                   poly_item **item, poly_error *error);
/* The same, for a shape in a known system. */
POLY_API poly_status poly_item_new_in(const char *name, poly_shape *shape, poly_crs crs,
                                      poly_writer *writer, poly_item **item, poly_error *error);
/* Makes an item that repeats the latest one with the id `earlier`, which is plain text too. */
POLY_API poly_status poly_item_new_same(const char *name, const char *earlier, poly_writer *writer,
                                        poly_item **item, poly_error *error);
POLY_API void poly_item_free(poly_item *item);

/* Makes the item's shape, and repairs it if it is invalid and `repair` is set. The functions that
 * need the shape call this without repair. */
POLY_API poly_status poly_item_check(poly_item *item, bool repair, poly_error *error);

/* Gives the item other rings, which need not be valid, or none. It drops the points, sources,
 * records and results for the old rings, and keeps only error records. `crs` may be null. */
POLY_API poly_status poly_item_replace(poly_item *item, const poly_ring *rings, size_t count,
                                       const poly_crs *crs, poly_error *error);

/* Replaces the item's points with a copy of these, which must come by increasing index. They travel
 * with the item's shape, if it has one, and need not be in the shape yet. If the points are a grid,
 * `grid` is its step, and otherwise 0. Results that were for other points or weights are dropped.
 */
POLY_API poly_status poly_item_set_points(poly_item *item, const poly_weighted_point *points,
                                          size_t count, double grid, poly_error *error);

/* The same for the sources that travel with its shape. Their weights play no part. */
POLY_API poly_status poly_item_set_sources(poly_item *item, const poly_weighted_point *sources,
                                           size_t count, poly_error *error);

/* Replaces the item's fields with a copy of these. */
POLY_API poly_status poly_item_set_fields(poly_item *item, const poly_named_value *fields,
                                          size_t count, poly_error *error);

typedef enum poly_stage { POLY_TRIANGLES, POLY_DIAGONALS, POLY_ROTATING, POLY_AXES } poly_stage;

/* Adds the geometry records of a stage, unless the item has them. */
POLY_API poly_status poly_item_add(poly_item *item, poly_stage stage, const poly_options *options,
                                   poly_error *error);

/* Checks the geometry records that the item came with, one by one, and lists them. Any callback may
 * be null. Diagonals come in batches of any size. Diagonals and rotating trapezoids are not kept,
 * and so can be listed only once. */
POLY_API poly_status poly_supplied_each(poly_item *item, poly_diagonal_fn *diagonals,
                                        poly_rotating_fn *rotating, poly_axis_fn *axes,
                                        void *context, poly_error *error);

/* Lists the item's results in order. False if the callback stopped it. */
POLY_API bool poly_results_each(const poly_item *item, poly_record_fn *receive, void *context);

typedef struct poly_cell {
    const char *column;
    const char *text; /* plain UTF-8; null for a number */
    double number;
} poly_cell;

typedef bool poly_cells_fn(void *context, const poly_cell *cells, size_t count);

/* Lists the rows that the item has in a table, each as the cells that are not empty. For POLY_CSV
 * there is always one, and for POLY_CSV_POINTS there is one even for a point with no value. */
POLY_API poly_status poly_rows_each(const poly_item *item, poly_format table,
                                    poly_cells_fn *receive, void *context, poly_error *error);

/* Adds an error record, in place of the item's results for `measure`, which may be POLY_NONE. */
POLY_API void poly_item_reject(poly_item *item, poly_kind measure, const char *command,
                               const char *cause);

/* Writes whatever of the item has not gone to its writer yet. Call it once. It fails with
 * POLY_BAD_INPUT, and writes an error record, if the item repeats one that the writer lacks. */
POLY_API poly_status poly_item_write(poly_item *item, poly_error *error);

/* ---- Reading ---- */

typedef enum poly_contents {
    POLY_SHAPES,
    POLY_POINTS,  /* in the plane, as one item */
    POLY_VECTORS, /* sets of points with all the coordinates that they have */
    POLY_UNITS /* shapes, each with its `group` and, if there is a `weight`, one weighted point */
} poly_contents;

/* Like read(2): the bytes read, 0 at the end, or -1 with errno set. */
typedef ptrdiff_t poly_read_fn(void *context, char *buffer, size_t size);
/* Becomes the owner of an item, and returns false to stop. A `streaming` item must be worked on
 * before this returns; its remaining records are otherwise skipped. */
typedef bool poly_item_fn(void *context, poly_item *item);
/* Is told what was skipped or guessed. `id` may be null, and `line` 0. */
typedef void poly_note_fn(void *context, long line, const char *id, const char *message);
/* Is shown one column or property of the item that will have this position. */
typedef void poly_column_fn(void *context, size_t position, poly_named_value column);

/* Only `receive` is needed. Zero in any other field gives the default. */
typedef struct poly_input {
    const char *path;   /* null for standard input; it must outlive the items */
    poly_read_fn *read; /* supplies the bytes, but a GIS file is opened by its `path` */
    poly_item_fn *receive;
    poly_note_fn *note;
    void *context; /* for `read`, `receive` and `note` */
    poly_contents contents;
    const char *id_field; /* the column or property that has the ids */
    const char *weight;   /* the one that has the weights of points or units, or null */
    const char *columns;  /* as --columns has them */
    /* Set if a point file is read with the same `columns`. The roles x, y and name then apply only
     * to the point file, and the role geometry to whichever file has that column. */
    bool shares_columns;
    const char *layer;
    const poly_point
        *room; /* if not null, the input is walls, and the shape is the room at this point */
    poly_writer *writer; /* where the items will be written */
    size_t position;     /* the number of items so far; poly_read updates it for the next input */
    long line;           /* set to the line of a failure, or 0 */
    const char *const *more_layers; /* besides `layer`; null, or a list that ends in null */
    const char *group;              /* the column or property that has the groups of POLY_UNITS */
    bool group_optional;            /* an input need not have that column */
    /* A `same` record is handed over as an item with `same` set, for the writer to resolve. By
     * default the earlier shape is handed over again, under the new id. */
    bool passes_same;
    bool found_layer; /* is set to whether the input has any of the layers that were asked for */
    const char *const *fields; /* that the shapes take along; null, or a list that ends in null */
    poly_column_fn *column;    /* is shown all the columns of each shape, before `receive` */
    double gaps;               /* for `room`: walls that come this near each other are joined */
    double arcs;               /* the degrees that each chord of an arc spans; by default 0.1 */
    uint64_t reserved[1];      /* leave at zero */
} poly_input;

/* Checks a value for `columns`, as poly_read does before it reads anything. */
POLY_API poly_status poly_check_columns(const char *columns, poly_error *error);

/* Reads an input in any format of poly(5). A bad item is handed over with its `failure` set. The
 * status is for the input as a whole, which may fail after some good items. */
POLY_API poly_status poly_read(poly_input *input, poly_error *error);

/* Is given the cells of a row as plain UTF-8, and returns false to stop. */
typedef bool poly_row_fn(void *context, long line, const char *const *cells, size_t count);

/* Reads a table that has no geometry, such as one of plans or of trips. A header is a row like any
 * other. Of `input`, it uses `path`, `read`, `note` and `context`, and sets `line`. */
POLY_API poly_status poly_read_table(poly_input *input, poly_row_fn *receive, poly_error *error);

/* The same for a table of trips. Each row is cut down to the two cells that hold its ends, which
 * are found by the header or by the roles from and to of `columns`. It also uses the layers. */
POLY_API poly_status poly_read_trips(poly_input *input, poly_row_fn *receive, poly_error *error);

/* A row of a table of plans, or a plan in JSON. All its text is plain UTF-8. */
typedef struct poly_plan_row {
    long line;
    const char *const *cells; /* with the empty ones */
    size_t count;
    /* The rest are null for a row of a table. */
    const char *name;        /* of the plan */
    const char *const *keys; /* of the cells; null if they are in the order of the units */
    const char *fault;       /* null, or why the plan has no cells */
} poly_plan_row;

typedef bool poly_plan_row_fn(void *context, const poly_plan_row *row);

/* Reads a table or JSON lines, as poly-dissolve(1) describes them, and passes on each row as soon
 * as it has come. A header that has no cell above the row names gets an empty one. It uses the same
 * fields of `input` as poly_read_table, and the layers. */
POLY_API poly_status poly_read_plans(poly_input *input, poly_plan_row_fn *receive,
                                     poly_error *error);

/* The column of a header that a name stands for, as in `columns`: by its spelling, then in any
 * letter case, and then as a number from 1. It is -1 if there is none. */
POLY_API int poly_column_named(const char *const *header, size_t count, const char *name);

/* ---- Measuring items ---- */

/* The commands' options of the same names. Zero in any field but `measure` gives the default. */
typedef struct poly_request {
    poly_kind measure;
    bool partial, corners, each, pairs, clip;
    int digits;            /* write a formula for so many digits; the writer must be POLY_BC */
    int32_t shard, shards; /* do share number `shard`, from 1, of `shards` in all */
    double grid, snap;
    const poly_item *points;   /* it must outlive the items that take points from it */
    const poly_border *within; /* for POLY_BEERWITHIN */
    /* For POLY_L2FROM: null for the shape's own sources, or a list of items with points that ends
     * in null. Their points are numbered one after another. */
    const poly_item *const *sources;
    uint64_t reserved[6]; /* leave at zero */
} poly_request;

/* Gives a shape the points that the request's `points` or `grid` ask for. With neither, the shape
 * keeps its own points. Points outside the shape are then snapped or clipped as the request says.
 * If any remain outside, it fails with POLY_OUTSIDE. poly_measure calls this. */
POLY_API poly_status poly_item_place_points(poly_item *item, const poly_request *request,
                                            poly_error *error);

/* Measures an item, using the records that it came with, and replaces its results for that measure.
 * If the item has points, it takes the measure over those. If `result` is not null, it gets the
 * main result, whose value is NaN for a formula. */
POLY_API poly_status poly_measure(poly_item *item, const poly_request *request,
                                  const poly_options *options, poly_result *result,
                                  poly_error *error);

/* Gives a shape its points as poly_item_place_points does, and replaces its path and nopath
 * records. `ends` has two cells of plain text for each trip: names of points, or their indices if
 * no name is a whole number. A first trip in which neither cell is a name or a number is a header.
 * If `ends` is null, the trips lead from each point to the next. */
POLY_API poly_status poly_item_route(poly_item *item, const poly_request *request,
                                     const char *const *ends, size_t trip_count,
                                     const poly_options *options, poly_error *error);

/* The same, with a path from each point to its nearest source; or, with `from_farthest`, with one
 * path from the farthest place, or the farthest point if there are points. The request's `sources`
 * are taken as poly_measure takes them. */
POLY_API poly_status poly_item_route_to_sources(poly_item *item, const poly_request *request,
                                                bool from_farthest, const poly_options *options,
                                                poly_error *error);

/* Gives a shape its points as poly_item_place_points does, and hands over a new item for each. That
 * has the point's isovist record, and the shape's system and fields. It has the isovist as its
 * shape, unless `writer` is one that has no use for shapes. */
POLY_API poly_status poly_item_isovists(poly_item *item, const poly_request *request,
                                        const poly_options *options, poly_writer *writer,
                                        poly_item_fn *receive, void *context, poly_error *error);

/* Adds up the partial records of shards. */
typedef struct poly_merger poly_merger;

POLY_API poly_status poly_merger_new(poly_kind measure, poly_merger **merger, poly_error *error);
/* Takes the partial records out of an item. It also removes an error record that is a repeat of
 * another shard's. */
POLY_API poly_status poly_merger_take(poly_merger *merger, poly_item *item, poly_error *error);
/* Hands over an item for each shape, in the order of the shards' input, and frees the merger. An
 * item that has the sum as its result has the `failure` POLY_NO_SHAPE, since shards carry no shape.
 * The `failure` is POLY_BAD_INPUT if a shard is missing, repeated or from another run. */
POLY_API poly_status poly_merger_close(poly_merger *merger, poly_writer *writer,
                                       poly_item_fn *receive, void *context, poly_error *error);

#ifdef __cplusplus
}
#endif

#endif
