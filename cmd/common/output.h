/* Standard output, standard error and the exit status. One thread at a time calls these. */
#ifndef CMD_OUTPUT_H
#define CMD_OUTPUT_H

#include <poly.h>

#define PRINTF(text, first) __attribute__((format(printf, text, first)))

enum { EXIT_REJECTED = 1, EXIT_USAGE = 2 };

/* Names the command, and its operands for the usage line, in all messages. */
void output_name(const char *command, const char *operands);
/* Says that standard output carries records, so that a fatal error is written there too. */
void output_carries_records(void);

/* A poly_write_fn for standard output. A failure ends the program. */
bool output_write(void *unused, const char *bytes, size_t count);
/* Returns the number of bytes. */
int output_format(const char *format, ...) PRINTF(1, 2);
void output_flush(void);

/* Writes a message. `file` and `id` may be null, and `line` zero. */
void say(const char *file, long line, const char *id, const char *format, ...) PRINTF(4, 5);
/* The same, about an item. */
#define say_about(item, ...)                                                                       \
    say(poly_input_name((item)->path), (item)->line, (item)->id, __VA_ARGS__)

/* Makes the exit status say that some input was rejected. */
void output_rejection(void);
/* Closes standard output, and returns the exit status. */
int output_close(void);

_Noreturn void usage_error(const char *format, ...) PRINTF(1, 2);
_Noreturn void die_of_memory(void);

#endif
