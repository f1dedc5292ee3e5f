/* Standard output, standard error and the exit status. */
#include "output.h"

#include "command.h"
#include "progress.h"
#include "table.h"

#include "read/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static int exit_status;

/* _exit, since other threads may be at work. */
static _Noreturn void die(const char *cause, const char *detail)
{
    progress_erase();
    fprintf(stderr, "%s: %s%s\n", self->name, cause, detail);
    _exit(EXIT_REJECTED);
}

void die_of_memory(void)
{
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

void output_text(poly_text *text)
{
    if (text->failed)
        die_of_memory();
    if (!text->count)
        return;
    if (text->count > 1 << 12)
        widen_pipe();
    bool shared = progress_make_way();
    if (fwrite(text->items, 1, text->count, stdout) != text->count)
        die_of_writing();
    if (shared)
        output_flush();
    poly_text_close(text, text->items);
}

void output_results(const char *id, poly_text *results)
{
    if (settings.csv)
        table_add(id, results);
    else if (!settings.formula) /* records would upset bc */
        output_text(results);
}

void output_flush(void)
{
    if (fflush(stdout) != 0)
        die_of_writing();
}

void output_version(void)
{
    static bool written;
    if (!written && printf("poly %d\n", POLY_FORMAT_VERSION) < 0)
        die_of_writing();
    written = true;
}

void format_message(poly_text *messages, const char *file, long line, const char *id,
                    const char *format, ...)
{
    poly_text_format(messages, "%s: ", self->name);
    if (file)
        poly_text_format(messages, line > 0 ? "%s:%ld: " : "%s: ", file, line);
    if (id)
        poly_text_format(messages, "shape %s: ", id);
    char cause[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    poly_text_line(messages, cause, strlen(cause));
}

void output_messages(poly_text *messages)
{
    if (messages->failed)
        die_of_memory();
    if (!messages->count)
        return;
    output_flush();
    progress_erase();
    fputs(messages->items, stderr);
    poly_text_close(messages, messages->items);
}

void say(const char *file, long line, const char *id, const char *message)
{
    poly_text text = {0};
    format_message(&text, file, line, id, "%s", message);
    output_messages(&text);
    poly_text_free(&text);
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
