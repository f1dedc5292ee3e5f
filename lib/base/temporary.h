/* Temporary files. */
#ifndef POLY_BASE_TEMPORARY_H
#define POLY_BASE_TEMPORARY_H

#include <stdbool.h>
#include <stddef.h>

/* Opens a file in TMPDIR. It has no name, so it goes when it is closed, even if the program is
 * killed. These two return -1 or false with errno set. */
int poly_open_temporary(void);
bool poly_write_all(int descriptor, const char *bytes, size_t size);

#endif
