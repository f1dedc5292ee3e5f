/* Standard output, standard error and the exit status. One thread at a time calls these. */
#ifndef CMD_OUTPUT_H
#define CMD_OUTPUT_H

#include "base/text.h"

/* Writes the text and empties it. A failure ends the program. */
void output_text(poly_text *text);
void output_flush(void);

/* Writes the result records of one shape, in the form that the options ask for. */
void output_results(const char *id, poly_text *results);

/* Writes the version line, unless it is out already. */
void output_version(void);

/* Adds a line in the form of all messages. `file` and `id` may be null, and `line` zero. */
void format_message(poly_text *messages, const char *file, long line, const char *id,
                    const char *format, ...) POLY_PRINTF(5, 6);
/* Writes messages to standard error and empties them. */
void output_messages(poly_text *messages);
/* Both at once. */
void say(const char *file, long line, const char *id, const char *message);

/* Makes the exit status say that some input was rejected. */
void output_rejection(void);
/* Closes standard output, and returns the exit status. */
int output_close(void);

_Noreturn void die_of_memory(void);

#endif
