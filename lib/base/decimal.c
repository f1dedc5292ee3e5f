/* Numbers to and from text. Ordinary magnitudes are converted exactly in 128-bit integers, as
 * m * 5^k * 2^e. The rest go to the C library in a form that has no decimal point, so that the
 * locale plays no part. */
#include "base/decimal.h"

#include "base/random.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum { MAX_FIVE = 27, MAX_DIGITS = 19, DECISIVE_DIGITS = 780 };

static const uint64_t five_to[MAX_FIVE + 1] = {1,
                                               5,
                                               25,
                                               125,
                                               625,
                                               3125,
                                               15625,
                                               78125,
                                               390625,
                                               1953125,
                                               9765625,
                                               48828125,
                                               244140625,
                                               1220703125,
                                               6103515625,
                                               30517578125,
                                               152587890625,
                                               762939453125,
                                               3814697265625,
                                               19073486328125,
                                               95367431640625,
                                               476837158203125,
                                               2384185791015625,
                                               11920928955078125,
                                               59604644775390625,
                                               298023223876953125,
                                               1490116119384765625,
                                               7450580596923828125};

static inline uint64_t ten_to(int k)
{
    return five_to[k] << k;
}

static inline bool is_digit(char c)
{
    return (unsigned char)(c - '0') < 10;
}

static inline double two_to(int k)
{
    uint64_t bits = (uint64_t)(k + 1023) << 52;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* digits / 10^k. The remainder goes into the last bit, so that there is one rounding. */
static double divide_by_ten(uint64_t digits, int k)
{
    if (digits < UINT64_C(1) << 53 && k <= 22)
        return (double)(int64_t)digits / ((double)(int64_t)five_to[k] * two_to(k));
    if (digits == 0)
        return 0;
    int up = __builtin_clzll(digits), down = __builtin_clzll(five_to[k]);
    poly_uint128 numerator = (poly_uint128)(digits << up) << 62;
    uint64_t divisor = five_to[k] << down, quotient = (uint64_t)(numerator / divisor);
    quotient |= (uint64_t)numerator != quotient * divisor;
    return (double)(int64_t)quotient * two_to(down - up - 62 - k);
}

/* The digits in [text, end), less any point, times 10^exponent. */
static double parse_slowly(const char *text, const char *end, long exponent)
{
    char copy[DECISIVE_DIGITS + 2 * POLY_NUMBER_ROOM] = "0";
    int length = 1;
    bool more = false;
    for (; text < end; text++) {
        if (*text == '.' || (*text == '0' && length == 1))
            continue;
        if (length < DECISIVE_DIGITS) {
            copy[length++] = *text;
        } else {
            more |= *text != '0';
            exponent++;
        }
    }
    snprintf(copy + length, sizeof copy - (size_t)length, "%de%ld", more, exponent - 1);
    return strtod(copy, NULL);
}

static const char *parse_word(const char *text, double *value)
{
    static const char *const words[] = {"nan", "infinity", "inf"};
    for (int i = 0; i < 3; i++) {
        if (strncasecmp(text, words[i], strlen(words[i])) == 0) {
            *value = i == 0 ? NAN : INFINITY;
            return text + strlen(words[i]);
        }
    }
    return NULL;
}

static const char *parse_exponent(const char *text, long *exponent)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*at))
        return text;
    long size = 0;
    for (; is_digit(*at); at++)
        size = size < 1000000000000 ? size * 10 + (*at - '0') : size;
    *exponent += text[1] == '-' ? -size : size;
    return at;
}

const char *poly_parse_double(const char *text, double *value)
{
    bool negative = *text == '-';
    text += negative || *text == '+';
    const char *at = text;
    uint64_t digits = 0;
    for (; is_digit(*at); at++)
        digits = digits * 10 + (uint64_t)(*at - '0');
    long count = at - text, exponent = 0;
    if (*at == '.') {
        const char *fraction = ++at;
        for (; is_digit(*at); at++)
            digits = digits * 10 + (uint64_t)(*at - '0');
        exponent = fraction - at;
        count -= exponent;
    }
    double size = 0;
    const char *end = count ? parse_exponent(at, &exponent) : parse_word(text, &size);
    if (count > MAX_DIGITS || exponent > 0 || exponent < -MAX_FIVE)
        size = parse_slowly(text, at, exponent);
    else if (count)
        size = divide_by_ten(digits, (int)-exponent);
    *value = negative ? -size : size;
    return end;
}

/* digits * 10^exponent */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

/* Tries ever more digits. At a power of two the doubles are spaced unevenly, and the shortest
 * form may be the one after the nearest. */
static decimal shortest_slowly(double value)
{
    for (int count = isnormal(value) ? 15 : 1;; count++) {
        char text[2 * POLY_NUMBER_ROOM];
        snprintf(text, sizeof text, "%.*e", count - 1, value);
        decimal d = {0, 0};
        const char *at = text;
        for (; *at != 'e'; at++)
            d.digits = is_digit(*at) ? d.digits * 10 + (uint64_t)(*at - '0') : d.digits;
        d.exponent = (int)strtol(at + 1, NULL, 10) - (count - 1);
        for (int tries = 0; tries < 2; tries++, d.digits++) {
            if (parse_slowly(text, poly_format_count(text, d.digits), d.exponent) != value)
                continue;
            for (; d.digits % 10 == 0; d.exponent++)
                d.digits /= 10;
            return d;
        }
    }
}

/* Drops `count` digits from the range [low, high], if it holds a multiple of 10^count. */
static inline int drop_digits(uint64_t *low, uint64_t *high, int count)
{
    uint64_t unit = ten_to(count), new_low = (*low + unit - 1) / unit, new_high = *high / unit;
    bool fits = new_low <= new_high;
    *low = fits ? new_low : *low;
    *high = fits ? new_high : *high;
    return fits ? count : 0;
}

/* Scales the numbers that round to `value` up to 17 digits, and finds the roundest of them. */
static decimal shortest(double value)
{
    if (value < 0x1p-36 || value >= 0x1p52)
        return shortest_slowly(value);
    uint64_t bits = poly_double_bits(value), fraction = bits & ((UINT64_C(1) << 52) - 1);
    int power = (int)(bits >> 52) - 1023;
    int k = 16 - ((power * 315653 + (16 << 20)) / (1 << 20) - 16); /* 16 - floor(log10 2^power) */
    int shift = 54 - power - k;
    poly_uint128 middle = (poly_uint128)((fraction | UINT64_C(1) << 52) * 4) * five_to[k];
    uint64_t reach = 2 * five_to[k], odd = bits & 1;
    uint64_t low = (uint64_t)((middle - (fraction ? reach : reach / 2) + odd - 1) >> shift) + 1;
    uint64_t high = (uint64_t)((middle + reach - odd) >> shift);
    int dropped = drop_digits(&low, &high, 1);
    if (dropped) {
        dropped += drop_digits(&low, &high, 8);
        dropped += drop_digits(&low, &high, 4);
        dropped += drop_digits(&low, &high, 2);
        dropped += drop_digits(&low, &high, 1);
        dropped += drop_digits(&low, &high, 1);
    }
    if (low == high)
        return (decimal){low, dropped - k};
    /* Several are as short: take the nearest, and of two as near the even one. */
    uint64_t twice = (uint64_t)(middle >> (shift - 1)), unit = ten_to(dropped);
    uint64_t nearest = (twice + unit) / (2 * unit);
    if ((poly_uint128)(2 * nearest * unit - unit) << (shift - 1) == middle)
        nearest &= ~UINT64_C(1);
    return (decimal){nearest < low ? low : nearest > high ? high : nearest, dropped - k};
}

static inline int digit_count(uint64_t value)
{
    int guess = (64 - __builtin_clzll(value | 1)) * 1233 >> 12;
    return guess + ((value | 1) >= ten_to(guess));
}

/* Writes `value`, with zeros in front to make `count` digits. It may write to eight bytes. */
static inline char *write_digits(char *out, uint64_t value, int count)
{
    const uint64_t eight = 100000000;
    int lead = (count - 1) % 8 + 1;
    uint64_t first = count > 16 ? value / (eight * eight) : count > 8 ? value / eight : value;
    poly_store_digits(out, poly_spread_digits((uint32_t)first) >> 8 * (8 - lead));
    if (count > 16)
        poly_store_digits(out + lead, poly_spread_digits((uint32_t)(value / eight % eight)));
    if (count > 8)
        poly_store_digits(out + count - 8, poly_spread_digits((uint32_t)(value % eight)));
    return out + count;
}

char *poly_format_count(char *out, uint64_t value)
{
    return write_digits(out, value, digit_count(value));
}

/* Writes `count` digits with a point after the first `whole`, unless none would follow. */
static char *write_pointed(char *out, uint64_t digits, int count, int whole)
{
    if (whole == count)
        return write_digits(out, digits, count);
    int decimals = count - whole;
    uint64_t before = decimals <= MAX_DIGITS ? digits / ten_to(decimals) : 0;
    *write_digits(out, before, whole) = '.';
    return write_digits(out + whole + 1, before ? digits - before * ten_to(decimals) : digits,
                        decimals);
}

char *poly_format_double(char *out, double value)
{
    if (signbit(value) && !isnan(value))
        *out++ = '-';
    if (value == 0 || !isfinite(value))
        return stpcpy(out, value == 0 ? "0" : isnan(value) ? "nan" : "inf");
    decimal d = shortest(fabs(value));
    int count = digit_count(d.digits), whole = count + d.exponent;
    if (whole > 16 || whole < -3) {
        out = write_pointed(out, d.digits, count, 1);
        *out++ = 'e';
        *out++ = whole > 0 ? '+' : '-';
        int size = abs(whole - 1);
        return write_digits(out, (uint64_t)size, size < 100 ? 2 : 3);
    }
    if (d.exponent >= 0)
        return write_digits(out, d.digits * ten_to(d.exponent), whole);
    if (whole <= 0)
        return write_pointed(out, d.digits, 1 - d.exponent, 1);
    return write_pointed(out, d.digits, count, whole);
}

poly_number_text poly_number(double value)
{
    poly_number_text number;
    _Static_assert(sizeof number.text >= POLY_NUMBER_ROOM, "the text has room for any number");
    *poly_format_double(number.text, value) = '\0';
    return number;
}

const char *poly_parse_long_double(const char *text, long double *value)
{
    double rounded;
    const char *end = poly_parse_double(text, &rounded), *at = text;
    *value = rounded;
    if (!end || isnormal(rounded) || end - text > POLY_NUMBER_ROOM)
        return end;
    char digits[2 * POLY_NUMBER_ROOM], *to = digits;
    long exponent = 0;
    for (bool fraction = false; at < end && (*at | 0x20) != 'e'; at++) {
        exponent -= fraction;
        fraction |= *at == '.';
        if (*at != '.')
            *to++ = *at;
    }
    parse_exponent(at, &exponent);
    snprintf(to, POLY_NUMBER_ROOM, "e%ld", exponent);
    *value = strtold(digits, NULL);
    return end;
}

char *poly_format_long_double(char *out, long double value)
{
    if (value == 0 || !isfinite(value) || isnormal((double)value))
        return poly_format_double(out, (double)value);
    char text[POLY_NUMBER_ROOM];
    snprintf(text, sizeof text, "%.17Lg", value);
    for (const char *at = text; *at; at++) /* the locale's decimal point may be several bytes */
        if (is_digit(*at) || strchr("e+-", *at))
            *out++ = *at;
        else if (out[-1] != '.')
            *out++ = '.';
    return out;
}

double poly_number_in(const char *text)
{
    double value;
    const char *end = poly_parse_double(text, &value);
    return end && !*end ? value : NAN;
}
