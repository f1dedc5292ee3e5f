/* Programs for bc. poly(7) derives the closed forms.
 *
 * Corners are scaled to integers, so that every coefficient is exact, and each term is brought to
 * the form (n / d) sqrt(z) or (n / d) log(w). Then the digits of n / d say how many guard digits
 * that term needs, however nearly parallel its edges are. */
#include "measure/formula.h"

#include "format/geometry.h"

#include <math.h>

/* clang-format off */
static const char common[] =
    "/* Corner i is (x[i], y[i]), in part p[i]; its edge ends at corner n[i]. */\n"
    "define cross(a, b, c, d) { return (x[b] - x[a]) * (y[d] - y[c]) - (y[b] - y[a]) * (x[d] - x[c]); }\n"
    "define dot(a, b, c, d) { return (x[b] - x[a]) * (x[d] - x[c]) + (y[b] - y[a]) * (y[d] - y[c]); }\n"
    "\n"
    "/* Makes the corners whole multiples of 2^unit, and sums the shoelace formula. A term is then\n"
    "   multiplied by over / under, to give a probability (power 0) or a distance (power 1). */\n"
    "define start(corners, parts, unit, power) {\n"
    "    auto i, total, squares\n"
    "    scale = 0\n"
    "    for (i = 0; i < corners; i++) {\n"
    "        if (unit < 0) { x[i] = x[i] * 2^-unit / 1; y[i] = y[i] * 2^-unit / 1; }\n"
    "        if (unit >= 0) { x[i] /= 2^unit; y[i] /= 2^unit; }\n"
    "    }\n"
    "    for (i = 0; i < parts; i++) area[i] = 0\n"
    "    for (i = 0; i < corners; i++) {\n"
    "        swept[i] = area[p[i]]\n"
    "        area[p[i]] += cross(0, i, 0, n[i])\n"
    "    }\n"
    "    for (i = 0; i < parts; i++) { total += area[i]; squares += area[i]^2; }\n"
    "    over = 4\n"
    "    under = total^2\n"
    "    if (power == 0) return 0\n"
    "    under = squares\n"
    "    if (unit < 0) under *= 2^-unit else over *= 2^unit\n"
    "    return 0\n"
    "}\n"
    "\n"
    "/* Sets the precision for a term whose coefficient is n / d. */\n"
    "define guard(n, d) {\n"
    "    scale = 0\n"
    "    scale = places + length(n * over / (d * under))\n"
    "    return 0\n"
    "}\n"
    "\n"
    "/* n v / d */\n"
    "define term(n, v, d) {\n"
    "    scale = places\n"
    "    v = n * over * v / (d * under)\n"
    "    scale = 0\n"
    "    return v\n"
    "}\n"
    "\n"
    "/* Rounds to `digits` decimals, and to no fewer significant digits. */\n"
    "define show(v) {\n"
    "    auto e, w\n"
    "    scale = 2 * places + 400\n"
    "    for (w = v; w >= 10; w /= 10) e += 1\n"
    "    for (; w < 1 && w > 0; w *= 10) e -= 1\n"
    "    if (e >= -4 && e < 9) { w = v; scale = digits; if (e < 0) scale -= e + 1; e = 0; } else scale = digits\n"
    "    w = (2 * w + 10^-scale) / 2\n"
    "    if (w < 1) print 0\n"
    "    print w\n"
    "    if (e != 0) print \"e\", e\n"
    "    print \"\\n\"\n"
    "    return 0\n"
    "}\n"
    "\n";

static const char beer[] =
    "/* The antiderivative of c0 t + c1 + c2 / t + c3 / t^2 + c4 / t^3 at t = v / u, over d. Where u\n"
    "   or v is zero, so are the coefficients of the terms that would not be. */\n"
    "define laurent(c0, c1, c2, c3, c4, u, v, d) {\n"
    "    auto w\n"
    "    if (u == 0 || v == 0) return 0\n"
    "    if (c2 != 0 && u != v) {\n"
    "        w = guard(c2, d)\n"
    "        if (v > u) w = l(v / u) else w = -l(u / v)\n"
    "        w = term(c2, w, d)\n"
    "    }\n"
    "    return w + term(c0 * v^4 + 2 * u * v * (c1 * v^2 - c3 * u^2) - c4 * u^4, 1, 2 * u^2 * v^2 * d)\n"
    "}\n"
    "\n"
    "/* The chords from edge a to edge c, between the pivots l and r, as their direction turns from\n"
    "   g->h to i->j: the integral of a third of their length cubed. */\n"
    "define beer(a, c, l, r, g, h, i, j) {\n"
    "    auto b, d, k, u0, u1, v0, v1, el, er, fl, fr, c0, c1, c2, c3, c4\n"
    "    b = n[a]; d = n[c]; k = cross(a, b, c, d)\n"
    "    u0 = cross(a, b, g, h); u1 = cross(a, b, i, j)\n"
    "    if (k == 0) {\n"
    "        c0 = cross(g, h, r, l) * u1 + cross(i, j, r, l) * u0\n"
    "        return term(cross(a, b, a, c)^3 * cross(g, h, i, j) * c0, 1, 6 * u0^2 * u1^2)\n"
    "    }\n"
    "    v0 = cross(g, h, c, d); v1 = cross(i, j, c, d)\n"
    "    el = cross(a, b, a, l); er = cross(a, b, a, r); fl = cross(c, d, c, l); fr = cross(c, d, c, r)\n"
    "    c0 = el^4 - er^4; c1 = 4 * (el^3 * fl - er^3 * fr); c2 = 6 * (el^2 * fl^2 - er^2 * fr^2)\n"
    "    c3 = 4 * (el * fl^3 - er * fr^3); c4 = fl^4 - fr^4\n"
    "    k = 12 * k^2\n"
    "    return laurent(c0, c1, c2, c3, c4, u0, v0, k) - laurent(c0, c1, c2, c3, c4, u1, v1, k)\n"
    "}\n";

static const char l2[] =
    "/* The antiderivative of (w0 + w1 t + w2 t^2 + w3 t^3) / (a t^2 + 2 b t + c)^(3/2) at t = v / u,\n"
    "   over d. Where u is zero, so are w2 and w3. */\n"
    "define cubic(w0, w1, w2, w3, a, b, c, u, v, d) {\n"
    "    auto z, k, m, s, top, bottom, w, sum\n"
    "    z = a * v^2 + 2 * b * u * v + c * u^2; k = a * c - b^2; m = a * w2 - 2 * b * w3\n"
    "    s = a * v + b * u\n"
    "    top = (a^2 * w0 - m * c) * s - (a^2 * w1 - 2 * b * m - a * c * w3) * (b * v + c * u)\n"
    "    bottom = k * z; d *= a^2\n"
    "    if (w3 != 0) { top = top * u + w3 * bottom; bottom *= u; }\n"
    "    w = guard(top, bottom * d)\n"
    "    sum = term(top, sqrt(z), bottom * d)\n"
    "    m -= b * w3\n"
    "    if (m == 0 || s == 0) return sum\n"
    "    if (s < 0) { s = -s; m = -m; }\n"
    "    w = guard(m, d)\n"
    "    w = l((s + sqrt(a * z)) / sqrt(k * u^2)) / sqrt(a)\n"
    "    return sum + term(m, w, d)\n"
    "}\n"
    "\n"
    "/* Between parallel edges; s is twice the area cut off by the segment from b to c. */\n"
    "define strip(a, b, c, s, l, r, g, h, i, j) {\n"
    "    auto e, f, m0, m1, h0, h1, q0, q1, q2, w0, w1, w2, w3, all\n"
    "    e = dot(a, b, a, b); f = cross(a, b, a, c); all = e * area[p[a]]\n"
    "    h0 = dot(a, b, l, r); h1 = cross(a, b, r, l)\n"
    "    m0 = e * s + f * (dot(a, b, l, b) + dot(a, b, r, c))\n"
    "    m1 = f * (cross(a, b, a, l) + cross(a, b, a, r) - f)\n"
    "    q0 = 3 * m0 * (all - m0) - f^2 * h0^2\n"
    "    q1 = 3 * m1 * (all - 2 * m0) - 2 * f^2 * h0 * h1\n"
    "    q2 = -3 * m1^2 - f^2 * h1^2\n"
    "    w0 = q0 * h0; w1 = q0 * h1 + q1 * h0; w2 = q1 * h1 + q2 * h0; w3 = q2 * h1\n"
    "    s = cubic(w0, w1, w2, w3, e, 0, e, cross(a, b, g, h), dot(a, b, g, h), 12 * e)\n"
    "    return s - cubic(w0, w1, w2, w3, e, 0, e, cross(a, b, i, j), dot(a, b, i, j), 12 * e)\n"
    "}\n"
    "\n"
    "/* Half of the terms for one trapezoid; the other half has the roles of its edges exchanged. */\n"
    "define half(c0, c1, el, er, fl, fr, a, b, c, u0, v0, u1, v1, d) {\n"
    "    auto w1, w2, w3\n"
    "    w1 = c0 * (el - er) + 3 * c1 * (el^2 * fl - er^2 * fr) - 30 * (el^3 * fl^2 - er^3 * fr^2)\n"
    "    w2 = c1 * (el^3 - er^3) - 15 * (el^4 * fl - er^4 * fr)\n"
    "    w3 = -3 * (el^5 - er^5)\n"
    "    return cubic(0, w1, w2, w3, a, b, c, u0, v0, d) - cubic(0, w1, w2, w3, a, b, c, u1, v1, d)\n"
    "}\n"
    "\n"
    "/* The chords from edge a to edge c, between the pivots l and r, as their direction turns from\n"
    "   g->h to i->j: the integral of the product of the areas on their two sides. */\n"
    "define l2(a, c, l, r, g, h, i, j) {\n"
    "    auto b, d, k, s, c0, c1, u0, u1, v0, v1, el, er, fl, fr, ee, ef, ff\n"
    "    b = n[a]; d = n[c]; k = cross(a, b, c, d)\n"
    "    s = swept[c] - swept[b] + cross(0, c, 0, b)\n"
    "    if (k == 0) return strip(a, b, c, s, l, r, g, h, i, j)\n"
    "    s = k * s - cross(a, b, b, c) * cross(b, c, c, d)\n"
    "    c0 = 15 * s * (k * area[p[a]] - s); c1 = 5 * (k * area[p[a]] - 2 * s)\n"
    "    u0 = cross(a, b, g, h); u1 = cross(a, b, i, j); v0 = cross(g, h, c, d); v1 = cross(i, j, c, d)\n"
    "    el = cross(a, b, a, l); er = cross(a, b, a, r); fl = cross(c, d, c, l); fr = cross(c, d, c, r)\n"
    "    ee = dot(a, b, a, b); ef = dot(a, b, c, d); ff = dot(c, d, c, d)\n"
    "    if (k < 0) k = -k\n"
    "    s = half(c0, c1, el, er, fl, fr, ee, ef, ff, u0, v0, u1, v1, 60 * k)\n"
    "    return s - half(c0, c1, fl, fr, el, er, ff, ef, ee, v0, u0, v1, u1, 60 * k)\n"
    "}\n";
/* clang-format on */

void poly_formula_functions(poly_text *out, poly_measure measure)
{
    poly_text_put(out, "/* For bc -l. Set BC_LINE_LENGTH=0 to keep a number of over 68 characters "
                       "on one line. */\n\n");
    poly_text_put(out, common);
    poly_text_put(out, measure == POLY_BEER ? beer : l2);
}

/* value = *odd * 2^result */
static int factor(double value, long long *odd)
{
    int exponent;
    *odd = (long long)ldexp(frexp(value, &exponent), 53);
    int zeros = *odd ? __builtin_ctzll((unsigned long long)*odd) : 0;
    *odd /= 1LL << zeros;
    return exponent - 53 + zeros;
}

static void write_exactly(poly_text *out, char name, int32_t index, double value)
{
    long long odd;
    int exponent = factor(value, &odd);
    if (value == floor(value) && fabs(value) < 0x1p53)
        poly_text_format(out, "%c[%d] = %lld; ", name, index, (long long)value);
    else
        poly_text_format(out, "%c[%d] = %lld %c 2^%d; ", name, index, odd, exponent < 0 ? '/' : '*',
                         abs(exponent));
}

/* The decimals to carry: the digits asked for, the zeros that can come before them, and room for
 * the rounding of n^2 terms and for logarithms of thousands. The index is at least 1 / (3n), and
 * the distance at least about that share of the root of the area. */
static int places_for(poly_measure measure, const poly_shape *shape, int digits)
{
    double size = measure == POLY_BEER ? 0 : log10(shape->area) / 2 - shape->scale * log10(2);
    return digits + 12 + (int)(3 * log10(shape->count) - fmin(size, 0));
}

void poly_formula_open(poly_text *out, poly_measure measure, const char *id,
                       const poly_shape *shape, int digits)
{
    int unit = 1024;
    for (int32_t i = 0; i < 2 * shape->count; i++) {
        long long odd;
        int exponent = factor(i % 2 ? shape->given[i / 2].y : shape->given[i / 2].x, &odd);
        unit = odd && exponent < unit ? exponent : unit;
    }
    poly_text_format(out, "\n# %s %s\ndigits = %d; places = %d; scale = %d\n",
                     poly_measure_name(measure), id, digits, places_for(measure, shape, digits),
                     unit < 0 ? -unit : 0);
    for (int32_t c = 0; c < shape->count; c++) {
        write_exactly(out, 'x', c, shape->given[c].x);
        write_exactly(out, 'y', c, shape->given[c].y);
        poly_text_format(out, "n[%d] = %d; p[%d] = %d\n", c, shape->next[c], c,
                         shape->rings[shape->ring[c]].part);
    }
    poly_text_format(out, "sum = start(%d, %d, %d, %d)\n", shape->count, shape->part_count, unit,
                     measure != POLY_BEER);
}

void poly_formula_terms(poly_text *out, poly_measure measure, const poly_rotating *batch,
                        size_t count)
{
    for (const poly_rotating *t = batch; t < batch + count; t++)
        poly_text_format(out, "sum += %s(%d, %d, %d, %d, %d, %d, %d, %d)\n",
                         poly_measure_name(measure), t->bottom, t->top, t->left, t->right,
                         t->first[0], t->first[1], t->last[0], t->last[1]);
}

void poly_formula_close(poly_text *out)
{
    poly_text_put(out, "sum = show(sum)\n");
}
