/* An idle thread of OpenMP spins for many milliseconds before it sleeps. In a pipeline, or under
 * make -j, that takes the processor from the very work that it waits for.
 *
 * GNU OpenMP has no function to change this. It reads GOMP_SPINCOUNT as it is loaded, before any
 * code of ours could set that. So the commands have a getenv of their own, which supplies a
 * default. */
#include "waiting.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Some tens of microseconds, which bridges the gap between two stages of one shape. */
static char spin_count[] = "1000";

static char *find_variable(const char *name)
{
    size_t length = strlen(name);
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=')
            return *entry + length + 1;
    return NULL;
}

__attribute__((visibility("default"))) char *getenv(const char *name)
{
    char *value = find_variable(name);
    if (!value && strcmp(name, "GOMP_SPINCOUNT") == 0 && !find_variable("OMP_WAIT_POLICY"))
        return spin_count;
    return value;
}

/* LLVM's OpenMP reads its variables at its first use. */
void wait_without_spinning(void)
{
    if (!find_variable("OMP_WAIT_POLICY"))
        setenv("KMP_BLOCKTIME", "0", 0);
}
