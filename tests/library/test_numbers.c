/* Decimal conversion against the C library, predicates against rationals, and sorting. */
#include "check.h"

#include "base/decimal.h"
#include "base/sort.h"
#include "exact/big.h"
#include "exact/predicates.h"
#include "integral/gauss.h"

#include <stdio.h>

static double any_double(uint64_t *random, int kind)
{
    uint64_t bits = poly_random(random);
    double value;
    memcpy(&value, &bits, sizeof value);
    if (kind == 0)
        return isfinite(value) ? value : 1;
    if (kind == 1)
        return ldexp(poly_uniform(random) - 0.5, (int)(bits % 110) - 45);
    if (kind == 2)
        return ldexp(1, (int)(bits % 2098) - 1074);
    return (double)(bits % 100000000) / pow(10, (double)(bits >> 60));
}

static int significant_digits(const char *text)
{
    int count = 0, zeros = 0;
    for (; *text && *text != 'e'; text++) {
        if (*text >= '1' && *text <= '9') {
            count += zeros + 1;
            zeros = 0;
        }
        zeros += *text == '0' && count;
    }
    return count;
}

TEST(numbers_print_in_the_fewest_digits_that_read_back)
{
    uint64_t random = 1;
    for (int i = 0; i < 200000; i++) {
        double value = any_double(&random, i % 4), back = 0;
        char text[POLY_NUMBER_ROOM], other[64];
        *poly_format_double(text, value) = '\0';
        trying("%s", text);
        CHECK(strtod(text, NULL) == value);
        CHECK(poly_parse_double(text, &back) && back == value);
        int digits = significant_digits(text);
        snprintf(other, sizeof other, "%.*e", digits > 1 ? digits - 2 : 0, value);
        CHECK(digits <= 1 || strtod(other, NULL) != value);
        snprintf(other, sizeof other, "%.*e", digits > 0 ? digits - 1 : 0, value);
        CHECK(strtod(other, NULL) != value || strtold(other, NULL) == strtold(text, NULL));
    }
}

TEST(numbers_have_their_usual_spelling)
{
    const struct {
        double value;
        const char *text;
    } cases[] = {{0, "0"},        {-2.5, "-2.5"},     {100, "100"},
                 {0.1, "0.1"},    {0.0001, "0.0001"}, {1e-5, "1e-05"},
                 {1e16, "1e+16"}, {5e-324, "5e-324"}, {1e23, "1e+23"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[POLY_NUMBER_ROOM];
        *poly_format_double(text, cases[i].value) = '\0';
        trying("%s", text);
        CHECK(strcmp(text, cases[i].text) == 0);
    }
}

TEST(numbers_read_as_the_nearest_double)
{
    uint64_t random = 2;
    for (int i = 0; i < 100000; i++) {
        double value = any_double(&random, i % 2), got = 0;
        long double halfway = ((long double)value + nextafter(value, 0)) / 2;
        char text[1000];
        snprintf(text, sizeof text, "%.*Le", i % 500 ? i % 25 : 900, halfway);
        trying("%.60s", text);
        CHECK(poly_parse_double(text, &got) == text + strlen(text) && got == strtod(text, NULL));
    }
    double value;
    CHECK(!poly_parse_double(".", &value) && !poly_parse_double("-e5", &value));
    CHECK(poly_parse_double("1e99999999999999999999", &value) && isinf(value));
}

TEST(orientation_is_exact_near_a_line_at_any_scale)
{
    uint64_t random = 3;
    for (int i = 0; i < 100000; i++) {
        double scale = i % 3 ? 1 : ldexp(1, (int)(poly_random(&random) % 2000) - 1050),
               t = poly_uniform(&random);
        poly_point p[3];
        for (int k = 0; k < 2; k++) {
            p[k].x = any_double(&random, i % 7 ? 1 : 3) * scale;
            p[k].y = any_double(&random, i % 7 ? 1 : 3) * scale;
        }
        p[2] = (poly_point){p[0].x + t * (p[1].x - p[0].x), p[0].y + t * (p[1].y - p[0].y)};
        if (i % 10 == 0)
            p[2] = (poly_point){any_double(&random, 0), any_double(&random, 0)};
        trying("case %d", i);
        CHECK(poly_orient(p[0], p[1], p[2]) == oracle_orient(p[0], p[1], p[2]));
        poly_big exact;
        poly_big_cross(&exact, p[0], p[1], p[0], p[2]);
        CHECK(exact.sign == oracle_orient(p[0], p[1], p[2]));
        if (scale == 1 && i % 10)
            CHECK_NEAR(poly_cross(p[0], p[1], p[0], p[2]), poly_big_value(&exact),
                       POLY_CROSS_ACCURACY);
    }
}

TEST(the_circle_test_is_exact)
{
    poly_point a = {5, 0}, b = {3, 4}, c = {-4, 3};
    CHECK(poly_in_circle(a, b, c, (poly_point){0, -5}) == 0);
    CHECK(poly_in_circle(a, b, c, (poly_point){0, nextafter(-5, 0)}) > 0);
    CHECK(poly_in_circle(a, b, c, (poly_point){1e-300, -5}) < 0);
}

TEST(gauss_rules_integrate_polynomials)
{
    for (int order = 2; order <= POLY_GAUSS_MOST; order++) {
        for (int power = 0; power < 2 * order; power++) {
            double sum = 0;
            for (int i = 0; i < order; i++)
                sum += poly_gauss_rule(order)[i].weight * pow(poly_gauss_rule(order)[i].at, power);
            CHECK_NEAR(sum, 1.0 / (power + 1), 4e-15);
        }
    }
}

TEST(the_keyed_sort_is_stable_on_clustered_keys)
{
    enum { COUNT = 5000 };
    static double key[COUNT];
    static int32_t order[COUNT];
    uint64_t random = 4;
    for (int i = 0; i < COUNT; i++)
        key[i] = ldexp((double)(poly_random(&random) % 50), -(i % 40));
    CHECK(poly_sort_keyed(order, COUNT, key, 0, NULL, NULL));
    for (int i = 1; i < COUNT; i++)
        CHECK(key[order[i - 1]] < key[order[i]] ||
              (key[order[i - 1]] == key[order[i]] && order[i - 1] < order[i]));
}
