/* Notes that many shapes may get. */
#include "notes.h"

#include "options.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_NOTES = 5, MOST_TOPICS = 32, LONGEST = 600 };

static struct topic {
    char text[LONGEST + 16];
    size_t count;
} topics[MOST_TOPICS + 1];

void note_about(const poly_item *item, const char *topic, const char *format, ...)
{
    char message[LONGEST];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    struct topic own = {"", 0}, *known = topics;
    snprintf(own.text, sizeof own.text, "%s%s",
             topic ? "" : "got the note: ", topic ? topic : message);
    while (known < topics + MOST_TOPICS && known->count && strcmp(known->text, own.text) != 0)
        known++;
    if (!known->count || known == topics + MOST_TOPICS)
        *known = own;
    if (++known->count <= MOST_NOTES)
        say_about(item, "%s", message);
}

void note_idle_options(const poly_item *item, const char *first, const char *second,
                       const char *why)
{
    const char *names[] = {first, second};
    for (int i = 0; i < 2; i++)
        if (names[i] && has_option(names[i]))
            note_about(item, NULL, "--%s has no effect, since %s", names[i], why);
}

void notes_finish(void)
{
    for (const struct topic *t = topics; t < topics + MOST_TOPICS; t++)
        if (t->count > MOST_NOTES)
            say(NULL, 0, NULL, "in all, %zu shapes %s", t->count, t->text);
}
