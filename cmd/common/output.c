/* Standard output, standard error and the exit status. */
#include "output.h"

#include "progress.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *name, *usage;
static bool carries_records;
static int exit_status;

void output_name(const char *command, const char *operands)
{
    name = command;
    usage = operands;
}

void output_carries_records(void)
{
    carries_records = true;
}

/* _exit, since other threads may be at work. */
static _Noreturn void die(const char *cause, const char *detail)
{
    progress_erase();
    fprintf(stderr, "%s: %s%s\n", name, cause, detail);
    _exit(EXIT_REJECTED);
}

void die_of_memory(void)
{
    if (carries_records)
        printf("%s - %s out of memory\n", poly_kind_name(POLY_ERROR), name);
    fflush(stdout);
    die("out of memory", "");
}

static _Noreturn void die_of_writing(void)
{
    if (errno == EPIPE) /* SIGPIPE is being ignored; the reader has simply had enough */
        _exit(EXIT_REJECTED);
    die("cannot write the output: ", strerror(errno));
}

/* A wide pipe lets the two ends work in longer turns. */
static void widen_pipe(void)
{
#ifdef F_SETPIPE_SZ
    static bool tried;
    if (!tried)
        fcntl(STDOUT_FILENO, F_SETPIPE_SZ, 1 << 20);
    tried = true;
#endif
}

bool output_write(void *unused, const char *bytes, size_t count)
{
    (void)unused;
    if (count > 1 << 12)
        widen_pipe();
    bool shared = progress_make_way();
    if (fwrite(bytes, 1, count, stdout) != count)
        die_of_writing();
    if (shared)
        output_flush();
    return true;
}

int output_format(const char *format, ...)
{
    progress_make_way();
    va_list arguments;
    va_start(arguments, format);
    int written = vprintf(format, arguments);
    va_end(arguments);
    if (written < 0)
        die_of_writing();
    return written;
}

void output_flush(void)
{
    if (fflush(stdout) != 0)
        die_of_writing();
}

/* It is one write, so that the messages of a pipeline's commands do not mix. */
void say(const char *file, long line, const char *id, const char *format, ...)
{
    char cause[1024], number[24] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (file && line > 0)
        snprintf(number, sizeof number, ":%ld", line);
    output_flush();
    progress_erase();
    fprintf(stderr, "%s: %s%s%s%s%s%s%s\n", name, file ? file : "", number, file ? ": " : "",
            id ? "shape " : "", id ? id : "", id ? ": " : "", cause);
}

void usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", name);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nUsage: %s [OPTION]... %s\nTry '%s --help', or 'man %s'.\n", name, usage,
            name, name);
    exit(EXIT_USAGE);
}

void output_rejection(void)
{
    exit_status = EXIT_REJECTED;
}

int output_close(void)
{
    progress_erase();
    if (fclose(stdout) != 0)
        die_of_writing();
    return exit_status;
}
