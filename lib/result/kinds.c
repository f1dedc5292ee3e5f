/* The kinds of result. A new one needs its name in poly_kind, a row here, and its entry in poly(5).
 */
#include "result/kinds.h"

#include "base/text.h"

#define FIELD(name, type, member)                                                                  \
    {                                                                                              \
        name, POLY_##type##_FIELD, offsetof(poly_record, member)                                   \
    }

/* clang-format off */
static const poly_field_info
    value = FIELD("VALUE", NUMBER, value),
    count = FIELD("COUNT", NUMBER, value),
    sum = FIELD("SUM", NUMBER, value),
    term = FIELD("TERM", NUMBER, value),
    error = FIELD("ERROR", NUMBER, error),
    connected = FIELD("CONNECTED", NUMBER, connected),
    points = FIELD("POINTS", NUMBER, points),
    weight = FIELD("WEIGHT", NUMBER, weight),
    number = FIELD("INDEX", INDEX, index),
    ring = FIELD("RING", INDEX, index),
    first = FIELD("I", INDEX, index),
    second = FIELD("J", INDEX, other),
    label = FIELD("NAME", WORD, name),
    x = FIELD("X", NUMBER, at.x),
    y = FIELD("Y", NUMBER, at.y),
    integral = FIELD("INTEGRAL", WIDE, integral),
    measure = FIELD("MEASURE", MEASURE, measure),
    shard = FIELD("I", INDEX, shard),
    shards = FIELD("N", INDEX, shards),
    position = FIELD("POSITION", INDEX, position),
    fingerprint = FIELD("FINGERPRINT", HASH, fingerprint),
    command = FIELD("COMMAND", WORD, command),
    cause = FIELD("CAUSE", TEXT, cause);

const poly_kind_info poly_kinds[POLY_KINDS] = {
    [POLY_BEER]      = {"beer",      POLY_BEER,     0, {&value, &error}},
    [POLY_L1]        = {"l1",        POLY_L1,       1, {&value, &error, &connected}},
    [POLY_L2]        = {"l2",        POLY_L2,       1, {&value, &error, &connected}},
    [POLY_L2STRAIGHT] = {"l2straight", POLY_L2STRAIGHT, 0, {&value, &error}},
    [POLY_BEERPOINTS] = {"beerpoints", POLY_BEERPOINTS, 0, {&value, &points, &weight}},
    [POLY_L1POINTS]  = {"l1points",  POLY_L1POINTS, 0, {&value, &points, &weight, &connected}},
    [POLY_L2POINTS]  = {"l2points",  POLY_L2POINTS, 0, {&value, &points, &weight, &connected}},
    [POLY_VISPAIRS]  = {"vispairs",  POLY_VISPAIRS, 0, {&count, &points}},
    [POLY_L1SUM]     = {"l1sum",     POLY_L1SUM,    0, {&sum, &points}},
    [POLY_SEES]      = {"sees",      POLY_VISPAIRS, 0, {&number, &x, &y, &count}},
    [POLY_BEEREACH]  = {"beereach",  POLY_BEERPOINTS, 1, {&number, &x, &y, &value, &label}},
    [POLY_L1EACH]    = {"l1each",    POLY_L1POINTS, 1, {&number, &x, &y, &value, &label}},
    [POLY_L2EACH]    = {"l2each",    POLY_L2POINTS, 1, {&number, &x, &y, &value, &label}},
    [POLY_L1PAIR]    = {"l1pair",    POLY_L1POINTS, 0, {&first, &second, &value}},
    [POLY_L2PAIR]    = {"l2pair",    POLY_L2POINTS, 0, {&first, &second, &value}},
    [POLY_L2VISIBLE] = {"l2visible", POLY_L2,       0, {&integral, &term}},
    [POLY_L2CORNER]  = {"l2corner",  POLY_L2,       0, {&number, &x, &y, &integral, &term}},
    [POLY_BEERCORNER] = {"beercorner", POLY_BEER,   0, {&number, &x, &y, &integral, &term}},
    [POLY_FAULTY]    = {"faulty",    POLY_NONE,     0, {&ring, &x, &y}},
    [POLY_PARTIAL]   = {"partial",   POLY_NONE,     0, {&measure, &shard, &shards, &value, &error,
                                                        &connected, &position, &fingerprint}},
    [POLY_ERROR]     = {"error",     POLY_NONE,     2, {&command, &cause}},
};
/* clang-format on */

const char *poly_kind_name(poly_kind kind)
{
    return (unsigned)kind < POLY_KINDS ? poly_kinds[kind].name : NULL;
}

poly_kind poly_kind_named(const char *word, size_t length)
{
    for (int kind = POLY_NONE + 1; kind < POLY_KINDS; kind++)
        if (poly_is_one_of(word, length, poly_kinds[kind].name))
            return (poly_kind)kind;
    return POLY_NONE;
}

bool poly_kind_has(poly_kind kind, size_t offset)
{
    for (const poly_field_info *const *field = poly_kinds[kind].fields; *field; field++)
        if ((*field)->offset == offset)
            return true;
    return false;
}
