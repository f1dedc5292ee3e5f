/* Libraries that are loaded when they are first needed, because loading one takes longer than most
 * commands do in all.
 *
 * A user lists the functions in a macro, FUNCTIONS(X), as X(name) X(name) ... Then
 * FUNCTIONS(POLY_PLUGIN_FIELD) declares a pointer for each, and FUNCTIONS(POLY_PLUGIN_SYMBOL) fills
 * an array of poly_symbol for the struct named `plugin`. */
#ifndef POLY_BASE_PLUGIN_H
#define POLY_BASE_PLUGIN_H

#include <stdbool.h>

typedef struct poly_symbol {
    const char *name;
    void *pointer; /* the address of the function pointer to set */
} poly_symbol;

#define POLY_PLUGIN_FIELD(name) __typeof__(name) *(name);
#define POLY_PLUGIN_SYMBOL(name) {#name, &plugin.name},

/* The symbols end with a null name. False if the library, or one of them, is missing. */
bool poly_plugin_load(const char *library, const poly_symbol *symbols);

#endif
