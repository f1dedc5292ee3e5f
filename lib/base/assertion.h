/* Assertions, for what only a fault in the library can make false. Bad input gets an error instead.
 *
 * They are checked where POLY_ASSERTIONS is defined, as it is for the tests. An installed library
 * never exits, so there they are compiled, but not evaluated. */
#ifndef POLY_BASE_ASSERTION_H
#define POLY_BASE_ASSERTION_H

#ifdef POLY_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define POLY_ASSERT(condition) assert(condition)
#else
#define POLY_ASSERT(condition) ((void)(0 && (condition)))
#endif

#endif
