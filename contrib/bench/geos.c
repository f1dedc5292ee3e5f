/* What users do today, with prepared GEOS on one thread. Shapes are lines of an id, a tab and WKT.
 *
 *     geos sample PAIRS <SHAPES      the Beer index, from random pairs of points
 *     geos boundary POINTS <SHAPES   the visible pairs, as segments that miss the boundary
 *     geos covers POINTS <SHAPES     the same, as segments in the closed shape
 *     geos unite TIMES <SHAPES       the seconds that it takes to unite the parts of each, once */
#include "base/decimal.h"
#include "base/memory.h"
#include "base/random.h"

#include <geos_c.h>
#include <stdio.h>
#include <time.h>

typedef struct prepared {
    const GEOSPreparedGeometry *area, *boundary;
    double low[2], high[2];
} prepared;

static bool sees(const prepared *shape, const double ends[4], bool by_covering)
{
    GEOSGeometry *segment = GEOSGeom_createLineString(GEOSCoordSeq_copyFromBuffer(ends, 2, 0, 0));
    bool seen = by_covering ? GEOSPreparedCovers(shape->area, segment)
                            : !GEOSPreparedIntersects(shape->boundary, segment);
    GEOSGeom_destroy(segment);
    return seen;
}

static void draw(const prepared *shape, double point[2], uint64_t *random)
{
    for (bool inside = false; !inside;) {
        for (int k = 0; k < 2; k++)
            point[k] = shape->low[k] + poly_uniform(random) * (shape->high[k] - shape->low[k]);
        GEOSGeometry *probe = GEOSGeom_createPointFromXY(point[0], point[1]);
        inside = GEOSPreparedContains(shape->area, probe);
        GEOSGeom_destroy(probe);
    }
}

static void sample(const char *id, const prepared *shape, long pairs)
{
    static uint64_t random;
    long seen = 0;
    for (long i = 0; i < pairs; i++) {
        double ends[4];
        draw(shape, ends, &random);
        draw(shape, ends + 2, &random);
        seen += sees(shape, ends, false);
    }
    printf("beer %s %.6f\n", id, (double)seen / (double)pairs);
}

static void test_all_pairs(const char *id, const prepared *shape, const char *path,
                           bool by_covering)
{
    POLY_ARRAY(double) points = {0};
    FILE *file = fopen(path, "r");
    double number;
    for (char word[64]; file && fscanf(file, "%63s", word) == 1 &&
                        poly_parse_double(word, &number) && POLY_PUSH(points, number);)
        ;
    long seen = 0;
    for (size_t i = 0; i + 1 < points.count; i += 2)
        for (size_t j = 0; j < i; j += 2)
            seen += sees(shape,
                         (double[]){points.items[i], points.items[i + 1], points.items[j],
                                    points.items[j + 1]},
                         by_covering);
    printf("vispairs %s %ld %zu\n", id, seen, points.count / 2);
    if (file)
        fclose(file);
    free(points.items);
}

static double unite(const GEOSGeometry *parts, long times)
{
    clock_t start = clock();
    for (long i = 0; i < times; i++)
        GEOSGeom_destroy(GEOSUnaryUnion(parts));
    return (double)(clock() - start) / CLOCKS_PER_SEC / (double)times;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: geos sample PAIRS | boundary POINTS | covers POINTS | unite TIMES\n", stderr);
        return 2;
    }
    initGEOS(NULL, NULL);
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, stdin) > 0;) {
        char *tab = strchr(line, '\t');
        GEOSGeometry *area = tab ? GEOSGeomFromWKT(tab + 1) : NULL;
        if (!area)
            continue;
        *tab = '\0';
        if (strcmp(argv[1], "unite") == 0) {
            printf("%.6f\n", unite(area, strtol(argv[2], NULL, 10)));
            GEOSGeom_destroy(area);
            continue;
        }
        GEOSGeometry *boundary = GEOSBoundary(area);
        prepared shape = {.area = GEOSPrepare(area), .boundary = GEOSPrepare(boundary)};
        GEOSGeom_getExtent(area, &shape.low[0], &shape.low[1], &shape.high[0], &shape.high[1]);
        if (strcmp(argv[1], "sample") == 0)
            sample(line, &shape, strtol(argv[2], NULL, 10));
        else
            test_all_pairs(line, &shape, argv[2], strcmp(argv[1], "covers") == 0);
        GEOSPreparedGeom_destroy(shape.area);
        GEOSPreparedGeom_destroy(shape.boundary);
        GEOSGeom_destroy(boundary);
        GEOSGeom_destroy(area);
    }
    free(line);
    finishGEOS();
    return 0;
}
