/* The steps of wedges.h, compiled once for each vector width. One word takes one beam. */
#include "base/lanes.h"
#include "exact/predicates.h"
#include "sight/wedges.h"

enum { BLOCK = 128 }; /* beams that take a step together */
_Static_assert((int)POLY_WEDGE_PADDING >= 2 * BLOCK + 2 * WORDS, "a block can be split and queued");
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
 * is that of poly_bearing_of, rounded to the nearest. Returns the right exits. */
INLINE words enter(const poly_wedges *w, uint32_t first)
{
    pair v[2], rest[2];
    lanes height[2];
#pragma GCC unroll 2
    for (int half = 0; half < 2; half++) {
        v[half] = minus(load_half(&w->entrances->far, w->to + first, half),
                        load_half(&w->wedges->from, w->wedge + first, half));
        rest[half] = load_half(&w->entrances->exits, w->to + first, half);
        height[half] = v[half].y / (magnitude(v[half].x) + magnitude(v[half].y)) + 0x1.8p22;
    }
    store_words(w->bearing + first,
                low_words(height[0], height[1]) ^ (is_negative(high_words(v[0].x, v[1].x)) >> 1));
    store_words(w->corner + first, low_words(rest[0].y, rest[1].y));
    store_words(w->edge + first, high_words(rest[0].x, rest[1].x));
    return low_words(rest[0].x, rest[1].x);
}

/* Positive where a step's far corner is left of a sight. */
static int exact_side(poly_wedges *w, uint32_t step, uint32_t sight)
{
    poly_wedge *wedge = &w->wedges[w->wedge[step]];
    int32_t through = (int32_t)w->corner[sight];
    int sign = poly_orient(wedge->from, w->shape->at[through], w->entrances[w->to[step]].far);
    wedge->tied |= sign == 0 && through == wedge->reversed;
    return through == wedge->reversed ? -sign : sign;
}

static __attribute__((noinline)) void settle(poly_wedges *w, uint32_t first, uint32_t doubtful,
                                             words turns[2])
{
    for (; doubtful; doubtful &= doubtful - 1) {
        uint32_t i = (uint32_t)__builtin_ctz(doubtful), step = first + i;
        bool past_right = exact_side(w, step, w->right[step]) > 0;
        turns[0][i] = past_right ? 0 : POLY_HALF_TURN;
        turns[1][i] = past_right && exact_side(w, step, w->left[step]) < 0 ? 0 : POLY_HALF_TURN;
    }
}

typedef struct beams {
    words wedge, to, right, left, right_bearing, left_bearing;
} beams;

INLINE uint32_t enqueue(const poly_wedges *w, uint32_t tail, const beams *b, uint32_t bits)
{
    store_words(w->wedge + tail, packed(b->wedge, bits));
    store_words(w->to + tail, packed(b->to, bits));
    store_words(w->right + tail, packed(b->right, bits));
    store_words(w->left + tail, packed(b->left, bits));
    store_words(w->right_bearing + tail, packed(b->right_bearing, bits));
    store_words(w->left_bearing + tail, packed(b->left_bearing, bits));
    return tail + (uint32_t)__builtin_popcount(bits);
}

/* Queues what leaves the triangles that a vector of beams has entered, and returns the new tail.
 * A beam that its corner splits goes on as two. The step's own `to` and `left` become those of the
 * right one. */
INLINE uint32_t leave(const poly_wedges *w, poly_wedges *shared, uint32_t first, uint32_t wanted,
                      words right_exit, uint32_t tail)
{
    static const uint32_t counting[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    beams left = {load_words(w->wedge + first),   load_words(w->edge + first),
                  load_words(counting) + first,   load_words(w->left + first),
                  load_words(w->bearing + first), load_words(w->left_bearing + first)};
    words right_bearing = load_words(w->right_bearing + first),
          past_right = left.right_bearing - right_bearing,
          before_left = left.left_bearing - left.right_bearing;
    uint32_t doubtful = word_bits(POLY_DOUBT(past_right) | POLY_DOUBT(before_left)) & wanted;
    if (__builtin_expect(doubtful != 0, 0)) {
        words turns[2] = {past_right, before_left};
        settle(shared, first, doubtful, turns);
        past_right = turns[0];
        before_left = turns[1];
    }
    words whole = is_negative(past_right | before_left);
    beams right = {left.wedge,
                   choose_words(is_negative(past_right), left.to, right_exit),
                   load_words(w->right + first),
                   choose_words(whole, left.left, left.right),
                   right_bearing,
                   choose_words(whole, left.left_bearing, left.right_bearing)};
    store_words(w->next + first, left.left);
    store_words(w->to + first, right.to);
    store_words(w->left + first, right.left);
    tail = enqueue(w, tail, &right, ~word_bits(right.to) & wanted);
    return enqueue(w, tail, &left, ~word_bits(whole | left.to) & wanted);
}

/* A block has three passes, each short enough for the processor to overlap its turns. */
static void advance(poly_wedges *shared, uint32_t limit)
{
    const poly_wedges own = *shared, *w = &own; /* so that no store can change its pointers */
    uint32_t head = w->head, tail = w->tail;
    while (head < tail && tail <= limit) {
        uint32_t count = tail - head < BLOCK ? tail - head : BLOCK, wanted = (1u << WORDS) - 1;
        if (count < WORDS) {
            wanted = (1u << count) - 1;
            store_words(w->to + tail, (words){0});
            store_words(w->wedge + tail, (words){0});
        } else {
            count -= count % WORDS;
        }
        words right_exits[BLOCK / WORDS];
        for (uint32_t i = 0; i < count; i += WORDS)
            right_exits[i / WORDS] = enter(w, head + i);
        for (uint32_t i = 0; i < count; i += WORDS)
            tail = leave(w, shared, head + i, wanted, right_exits[i / WORDS], tail);
        head += count;
    }
#pragma GCC unroll 4
    for (size_t step = w->head; step < head; step++) {
        uint32_t sight = w->right[step];
        w->next[sight] = w->left[step];
        w->edge[sight] = w->to[step];
    }
    shared->head = head;
    shared->tail = tail;
}

const poly_wedge_kernel POLY_WIDE(poly_wedges) = {advance};
