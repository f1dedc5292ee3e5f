/* A few examples of something that may go wrong for many units, and their number. */
#ifndef DISSOLVE_EXAMPLES_H
#define DISSOLVE_EXAMPLES_H

#include <stdio.h>
#include <string.h>

/* Empty when zeroed. */
typedef struct examples {
    size_t count;
    char text[240];
} examples;

static inline void add_example(examples *e, const char *name)
{
    enum { MOST = 5 };
    size_t length = strlen(e->text);
    if (e->count <= MOST)
        snprintf(e->text + length, sizeof e->text - length, "%s%.40s", e->count ? ", " : "",
                 e->count < MOST ? name : "...");
    e->count++;
}

#endif
