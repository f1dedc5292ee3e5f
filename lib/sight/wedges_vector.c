/* The steps of wedges.h, compiled once for each vector width. One word takes one beam. */
#include "base/lanes.h"
#include "sight/wedges.h"

_Static_assert((int)POLY_WEDGE_PADDING >= WORDS, "a step can write whole vectors");
_Static_assert(sizeof(poly_entrance) == 32 && sizeof(poly_wedge) == 32, "each is two pairs");

typedef int32_t signed_words __attribute__((vector_size(sizeof(words))));

INLINE words load_words(const uint32_t *from)
{
    words v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store_words(uint32_t *to, words v)
{
    memcpy(to, &v, sizeof v);
}

/* All ones where the highest bit is set. */
INLINE words is_negative(words v)
{
    return (words)((signed_words)v >> 31);
}

INLINE words choose_words(words first, words a, words b)
{
    return (a & first) | (b & ~first);
}

/* Loads a pair from each of the items whose words come from one argument of low_words. */
INLINE pair load_half(const void *first_pair, const uint32_t *items, int half)
{
    const void *places[LANES];
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++)
        places[i] = (const char *)first_pair + (size_t)items[i / 2 * 4 + 2 * half + i % 2] * 32;
    return load_pairs_at(places);
}

/* Takes a vector of beams into their triangles, and makes a sight of each far corner. Its bearing
 * is that of poly_bearing_of, rounded to the nearest. A beam's `to` becomes its right exit. */
INLINE void enter(const poly_wedges *w, const poly_beams *in, size_t i)
{
    pair v[2], rest[2];
    lanes height[2];
#pragma GCC unroll 2
    for (int half = 0; half < 2; half++) {
        v[half] = minus(load_half(&w->entrances->far, in->to + i, half),
                        load_half(&w->wedges->from, in->wedge + i, half));
        rest[half] = load_half(&w->entrances->exits, in->to + i, half);
        height[half] = v[half].y / (magnitude(v[half].x) + magnitude(v[half].y)) + 0x1.8p22;
    }
    size_t sight = w->sights.count + i;
    store_words(w->sights.bearing + sight,
                low_words(height[0], height[1]) ^ (is_negative(high_words(v[0].x, v[1].x)) >> 1));
    store_words(w->sights.corner + sight, low_words(rest[0].y, rest[1].y));
    store_words(w->sights.edge + sight, high_words(rest[0].x, rest[1].x));
    store_words(in->to + i, low_words(rest[0].x, rest[1].x));
}

/* Positive where a corner is left of a sight. Most ties in real shapes are along an axis. */
INLINE int exact_side(const poly_wedges *w, poly_wedge *wedge, uint32_t sight, uint32_t corner)
{
    int32_t through = (int32_t)w->sights.corner[sight];
    poly_point a = wedge->from, b = w->shape->at[through], c = w->shape->at[corner];
    int sign = (a.y == b.y && a.y == c.y) || (a.x == b.x && a.x == c.x) ? 0 : poly_orient(a, b, c);
    if (sign == 0 && w->breaks_ties)
        sign = poly_break_tie(a, b, c);
    wedge->tied |= sign == 0 && through == wedge->reversed;
    return through == wedge->reversed ? -sign : sign;
}

static __attribute__((noinline)) void settle(const poly_wedges *w, const poly_beams *in,
                                             size_t first, uint32_t doubtful, words turns[2])
{
    for (; doubtful; doubtful &= doubtful - 1) {
        size_t k = (size_t)__builtin_ctz(doubtful), i = first + k;
        poly_wedge *wedge = &w->wedges[in->wedge[i]];
        uint32_t far = w->sights.corner[w->sights.count + i];
        if (POLY_DOUBT(turns[0][k]) >= POLY_HALF_TURN)
            turns[0][k] = exact_side(w, wedge, in->right[i], far) > 0 ? 0 : POLY_HALF_TURN;
        if (turns[0][k] < POLY_HALF_TURN && POLY_DOUBT(turns[1][k]) >= POLY_HALF_TURN)
            turns[1][k] = exact_side(w, wedge, in->left[i], far) < 0 ? 0 : POLY_HALF_TURN;
    }
}

typedef struct beams {
    words wedge, to, right, left, right_bearing, left_bearing;
} beams;

INLINE void append(poly_beams *out, const beams *b, uint32_t bits)
{
    store_words(out->wedge + out->count, packed(b->wedge, bits));
    store_words(out->to + out->count, packed(b->to, bits));
    store_words(out->right + out->count, packed(b->right, bits));
    store_words(out->left + out->count, packed(b->left, bits));
    store_words(out->right_bearing + out->count, packed(b->right_bearing, bits));
    store_words(out->left_bearing + out->count, packed(b->left_bearing, bits));
    out->count += (uint32_t)__builtin_popcount(bits);
}

/* It makes three passes, each short enough for the processor to overlap its turns. */
static void advance(poly_wedges *wedges, const poly_beams *given, poly_beams *result)
{
    static const uint32_t counting[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const poly_wedges w = *wedges; /* copies, so that no store can change their pointers */
    const poly_beams in = *given;
    poly_beams out = *result;
    POLY_ASSERT(w.sights.count + in.count <= w.sights.room && 2 * in.count <= out.room);
    out.count = 0;
    store_words(in.to + in.count, (words){0});
    store_words(in.wedge + in.count, (words){0});
    for (size_t i = 0; i < in.count; i += WORDS)
        enter(&w, &in, i);
    for (uint32_t i = 0, sight = w.sights.count; i < in.count; i += WORDS, sight += WORDS) {
        uint32_t wanted = word_bits(load_words(counting) - (in.count - i));
        /* The part left of the far corner is a new beam if the corner splits this one. */
        beams left = {load_words(in.wedge + i),
                      load_words(w.sights.edge + sight),
                      load_words(counting) + sight,
                      load_words(in.left + i),
                      load_words(w.sights.bearing + sight),
                      load_words(in.left_bearing + i)};
        words right_bearing = load_words(in.right_bearing + i),
              past_right = left.right_bearing - right_bearing,
              before_left = left.left_bearing - left.right_bearing;
        uint32_t doubtful = word_bits(POLY_DOUBT(past_right) | POLY_DOUBT(before_left)) & wanted;
        if (__builtin_expect(doubtful != 0, 0)) {
            words turns[2] = {past_right, before_left};
            settle(wedges, given, i, doubtful, turns);
            past_right = turns[0];
            before_left = turns[1];
        }
        words whole = is_negative(past_right | before_left);
        beams own = {left.wedge,
                     choose_words(is_negative(past_right), left.to, load_words(in.to + i)),
                     load_words(in.right + i),
                     choose_words(whole, left.left, left.right),
                     right_bearing,
                     choose_words(whole, left.left_bearing, left.right_bearing)};
        store_words(w.sights.next + sight, left.left);
        store_words(in.to + i, own.to);
        store_words(in.left + i, own.left);
        append(&out, &own, ~word_bits(own.to) & wanted);
        append(&out, &left, ~word_bits(whole | left.to) & wanted);
    }
    for (size_t i = 0; i < in.count; i++) {
        uint32_t sight = in.right[i];
        w.sights.next[sight] = in.left[i];
        w.sights.edge[sight] = in.to[i];
    }
    wedges->sights.count += in.count;
    result->count = out.count;
}

const poly_wedge_kernel POLY_WIDE(poly_wedges) = {advance};
