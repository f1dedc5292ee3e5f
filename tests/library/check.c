/* Runs the tests whose names contain the argument, or all, and prints TAP. */
#include "check.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

enum { MOST_TESTS = 200, MOST_REPORTS = 5 };

static struct {
    const char *name;
    void (*run)(void);
} tests[MOST_TESTS];
static int test_count;
static long checks, failures;
static char current[200];

void register_test(const char *name, void (*run)(void))
{
    tests[test_count].name = name;
    tests[test_count++].run = run;
}

void trying(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(current, sizeof current, format, arguments);
    va_end(arguments);
}

bool check(bool held, const char *text, const char *file, int line)
{
    checks++;
    if (!held && failures++ < MOST_REPORTS)
        printf("# %s:%d: %s [%s]\n", file, line, text, current);
    return held;
}

bool check_near(double got, double expected, double tolerance, const char *text, const char *file,
                int line)
{
    char report[300];
    bool held = fabs(got - expected) <= tolerance * fabs(expected);
    if (!held)
        snprintf(report, sizeof report, "%s is %.17g, not %.17g", text, got, expected);
    return check(held, held ? text : report, file, line);
}

void need(bool held, const char *text, const char *file, int line)
{
    if (held)
        return;
    printf("not ok - %s:%d: %s [%s]\n", file, line, text, current);
    exit(1);
}

static bool is_skipped(const char *name)
{
    const char *words = getenv("POLY_SKIP");
    for (size_t length; words && (length = strcspn(words, " "));
         words += length + strspn(words + length, " "))
        if (memmem(name, strlen(name), words, length))
            return true;
    return false;
}

int main(int argc, char **argv)
{
    int failed = 0, number = 0;
    for (int i = 0; i < test_count; i++) {
        if (argc > 1 && !strstr(tests[i].name, argv[1]))
            continue;
        if (is_skipped(tests[i].name)) {
            printf("ok %d %s # skip by POLY_SKIP\n", ++number, tests[i].name);
            continue;
        }
        checks = failures = 0;
        current[0] = '\0';
        tests[i].run();
        failed += failures || !checks;
        printf("%s %d %s\n", failures || !checks ? "not ok" : "ok", ++number, tests[i].name);
        fflush(stdout);
    }
    printf("1..%d\n", number);
    return failed > 0;
}
