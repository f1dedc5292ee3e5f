/* The table of the kinds of result, and the questions that it answers. */
#include "result/kinds.h"

#include "base/text.h"

/* clang-format off */
#define FIELD(name, type, member, column) \
    {name, POLY_##type##_FIELD, offsetof(poly_record, member), POLY_##column##_COLUMN}

static const poly_field_info
    value = FIELD("VALUE", NUMBER, value, VALUE),
    area = FIELD("AREA", NUMBER, value, VALUE),
    count = FIELD("COUNT", NUMBER, value, VALUE),
    sum = FIELD("SUM", NUMBER, value, VALUE),
    term = FIELD("TERM", NUMBER, value, VALUE),
    error = FIELD("ERROR", NUMBER, error, ERROR),
    connected = FIELD("CONNECTED", NUMBER, connected, CONNECTED),
    points = FIELD("POINTS", NUMBER, points, POINTS),
    weight = FIELD("WEIGHT", NUMBER, weight, WEIGHT),
    number = FIELD("INDEX", INDEX, index, OWN),
    ring = FIELD("RING", INDEX, index, OWN),
    first = FIELD("I", INDEX, index, OWN),
    start = FIELD("I", START, index, OWN),
    second = FIELD("J", INDEX, other, OWN),
    label = FIELD("NAME", WORD, name, OWN),
    x = FIELD("X", NUMBER, at.x, OWN),
    y = FIELD("Y", NUMBER, at.y, OWN),
    mean = FIELD("MEAN", NUMBER, value, VALUE),
    farthest = FIELD("FARTHEST", NUMBER, farthest, OWN),
    reached = FIELD("REACHED", NUMBER, share, OWN),
    share = FIELD("SHARE", NUMBER, share, OWN),
    source = FIELD("SOURCE", INDEX, source, OWN),
    path_length = FIELD("LENGTH", NUMBER, value, VALUE),
    corners = FIELD("X Y X Y ...", TEXT, corners, OWN),
    from = FIELD("FROM", WORD, name, OWN),
    to = FIELD("TO", WORD, other_name, OWN),
    integral = FIELD("INTEGRAL", WIDE, integral, OWN),
    measure = FIELD("MEASURE", MEASURE, measure, OWN),
    shard = FIELD("I", INDEX, shard, OWN),
    shards = FIELD("N", INDEX, shards, OWN),
    position = FIELD("POSITION", INDEX, position, OWN),
    fingerprint = FIELD("FINGERPRINT", HASH, fingerprint, OWN),
    command = FIELD("COMMAND", WORD, command, OWN),
    cause = FIELD("CAUSE", TEXT, cause, OWN);

enum { CORNERS = POLY_ON_CORNER_NUMBERS, POINTS = POLY_ON_POINTS, WEIGHTS = POINTS | POLY_ON_WEIGHTS,
       SOURCES = WEIGHTS | POLY_ON_SOURCES };

/* A row gives the kind, its word, its measure, its subject, what it depends on, and its fields. */
#define ROW(kind, word, owner, about, on, ...) [POLY_##kind] = \
    {.name = (word), .measure = POLY_##owner, .subject = POLY_OF_##about, .depends = (on), .fields = __VA_ARGS__}

const poly_kind_info poly_kinds[POLY_MOST_KINDS] = {
    ROW(BEER, "beer", BEER, SHAPE, 0, {&value, &error},
        .domain = POLY_OVER_CHORDS, .over_points = POLY_BEERPOINTS),
    ROW(L1, "l1", L1, SHAPE, 0, {&value, &error, &connected}, .optional = 1,
        .domain = POLY_OVER_AXES, .metric = POLY_TAXICAB, .over_points = POLY_L1POINTS),
    ROW(L2, "l2", L2, SHAPE, 0, {&value, &error, &connected}, .optional = 1,
        .domain = POLY_OVER_CHORDS, .metric = POLY_EUCLIDEAN, .over_points = POLY_L2POINTS),
    ROW(L2STRAIGHT, "l2straight", L2STRAIGHT, SHAPE, 0, {&value, &error},
        .domain = POLY_OVER_AREA, .metric = POLY_STRAIGHT),
    ROW(BEERPOINTS, "beerpoints", BEERPOINTS, SHAPE, WEIGHTS, {&value, &points, &weight},
        .domain = POLY_OVER_WEIGHTS),
    ROW(L1POINTS, "l1points", L1POINTS, SHAPE, WEIGHTS, {&value, &points, &weight, &connected},
        .domain = POLY_OVER_WEIGHTS, .metric = POLY_TAXICAB),
    ROW(L2POINTS, "l2points", L2POINTS, SHAPE, WEIGHTS, {&value, &points, &weight, &connected},
        .domain = POLY_OVER_WEIGHTS, .metric = POLY_EUCLIDEAN),
    ROW(VISPAIRS, "vispairs", VISPAIRS, SHAPE, POINTS, {&count, &points},
        .domain = POLY_OVER_SITES),
    ROW(L1SUM, "l1sum", L1SUM, SHAPE, 0, {&sum, &points},
        .domain = POLY_OVER_POINT_SET, .metric = POLY_STRAIGHT),
    ROW(SEES, "sees", VISPAIRS, POINT, CORNERS | POINTS, {&number, &x, &y, &count},
        .legend = "other points seen"),
    ROW(BEEREACH, "beereach", BEERPOINTS, POINT, WEIGHTS, {&number, &x, &y, &value, &label},
        .optional = 1, .legend = "share of the weight seen"),
    ROW(L1EACH, "l1each", L1POINTS, POINT, WEIGHTS, {&number, &x, &y, &value, &label},
        .optional = 1, .legend = "mean L1 distance"),
    ROW(L2EACH, "l2each", L2POINTS, POINT, WEIGHTS, {&number, &x, &y, &value, &label},
        .optional = 1, .legend = "mean L2 distance"),
    ROW(L1PAIR, "l1pair", L1POINTS, PAIR, POINTS, {&first, &second, &value}),
    ROW(L2PAIR, "l2pair", L2POINTS, PAIR, POINTS, {&first, &second, &value}),
    ROW(L2VISIBLE, "l2visible", L2, OTHER, 0, {&integral, &term}),
    ROW(L2CORNER, "l2corner", L2, CORNER, CORNERS, {&number, &x, &y, &integral, &term}),
    ROW(BEERCORNER, "beercorner", BEER, CORNER, CORNERS, {&number, &x, &y, &integral, &term}),
    ROW(FAULTY, "faulty", NONE, OTHER, CORNERS, {&ring, &x, &y}),
    ROW(PARTIAL, "partial", NONE, OTHER, 0,
        {&measure, &shard, &shards, &value, &error, &connected, &position, &fingerprint}),
    ROW(ERROR, "error", NONE, OTHER, 0, {&command, &cause}, .optional = 2),
    ROW(BEERWITHIN, "beerwithin", BEERWITHIN, SHAPE, WEIGHTS, {&value, &points, &weight},
        .domain = POLY_OVER_WEIGHTS),
    ROW(L2FROM, "l2from", L2FROM, SHAPE, SOURCES, {&mean, &farthest, &x, &y, &reached},
        .domain = POLY_OVER_AREA, .metric = POLY_EUCLIDEAN),
    ROW(L2SOURCE, "l2source", L2FROM, OTHER, SOURCES, {&number, &share, &mean, &farthest, &label},
        .optional = 1),
    ROW(L2NEAR, "l2near", L2FROM, POINT, SOURCES, {&number, &x, &y, &value, &source, &label},
        .optional = 1, .legend = "distance to the nearest source"),
    ROW(PATH, "path", PATH, OTHER, POINTS, {&start, &second, &path_length, &corners}),
    ROW(NOPATH, "nopath", PATH, OTHER, POINTS, {&from, &to, &cause}),
    ROW(LONGESTPATH, "longestpath", LONGESTPATH, SHAPE, 0, {&value, &error, &corners},
        .domain = POLY_OVER_PLACES, .metric = POLY_EUCLIDEAN),
    ROW(LONGESTCHORD, "longestchord", LONGESTCHORD, SHAPE, 0, {&value, &corners},
        .domain = POLY_OVER_PLACES, .metric = POLY_STRAIGHT),
    ROW(ISOVIST, "isovist", ISOVIST, SHAPE, 0, {&area, &share, &farthest, &x, &y},
        .domain = POLY_OVER_AREA),
};
/* clang-format on */

/* A number that names no kind gets the empty row of POLY_NONE. */
static const poly_kind_info *row_of(poly_kind kind)
{
    return &poly_kinds[(unsigned)kind < POLY_MOST_KINDS ? kind : POLY_NONE];
}

const char *poly_kind_name(poly_kind kind)
{
    return row_of(kind)->name;
}

poly_subject poly_kind_subject(poly_kind kind)
{
    return row_of(kind)->subject;
}

poly_kind poly_kind_measure(poly_kind kind)
{
    return row_of(kind)->measure;
}

const char *poly_kind_legend(poly_kind kind)
{
    return row_of(kind)->legend;
}

bool poly_is_length(poly_kind kind)
{
    return row_of(kind)->metric != POLY_NO_LENGTH;
}

poly_kind poly_over_points(poly_kind kind)
{
    return row_of(kind)->over_points ? row_of(kind)->over_points : kind;
}

poly_kind poly_kind_named(const char *word, size_t length)
{
    for (poly_kind kind = POLY_NONE + 1; poly_kind_name(kind); kind++)
        if (poly_is_one_of(word, length, poly_kinds[kind].name))
            return kind;
    return POLY_NONE;
}

poly_kind poly_kind_about(poly_kind owner, poly_subject subject)
{
    for (poly_kind kind = POLY_NONE + 1; poly_kind_name(kind); kind++)
        if (poly_kinds[kind].measure == owner && poly_kinds[kind].subject == subject)
            return kind;
    return POLY_NONE;
}
