/* A quota applies to all the groups below its own, so the least one on the way up counts. Inside a
 * container the upper part of a group's path may be hidden; the way up then ends at its group. */
#include "base/quota.h"

#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Reads a small file into `text`, which is left empty if there is no such file. */
static char *read_small(const char *folder, const char *name, char *text, size_t size)
{
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    int file = length > 0 && length < PATH_MAX ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    ssize_t got = file < 0 ? 0 : read(file, text, size - 1);
    if (file >= 0)
        close(file);
    text[got > 0 ? got : 0] = '\0';
    return text;
}

/* Version 2 has "QUOTA PERIOD" in one file, with "max" for none. Version 1 has two files, and -1.
 */
static long quota_of_group(const char *folder, bool version_2)
{
    char text[64], *rest;
    long quota =
        strtol(read_small(folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us", text, sizeof text),
               &rest, 10);
    if (quota <= 0)
        return 0;
    long period = strtol(
        version_2 ? rest : read_small(folder, "cpu.cfs_period_us", text, sizeof text), NULL, 10);
    return period > 0 ? (quota - 1) / period + 1 : 0;
}

static long least_quota(const char *root, const char *group, bool version_2)
{
    char folder[PATH_MAX];
    int top = snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s", root, version_2 ? "" : "/cpu");
    if (top < 0 || (size_t)top + strlen(group) >= sizeof folder)
        return 0;
    stpcpy(folder + top, strcmp(group, "/") == 0 ? "" : group);
    for (long least = 0;;) {
        long quota = quota_of_group(folder, version_2);
        least = quota && (!least || quota < least) ? quota : least;
        char *slash = strrchr(folder + top, '/');
        if (!slash)
            return least;
        *slash = '\0';
    }
}

static bool lists_cpu(const char *controllers)
{
    for (const char *at = controllers; (at = strstr(at, "cpu")); at++)
        if ((at == controllers || at[-1] == ',') && (at[3] == ',' || !at[3]))
            return true;
    return false;
}

int poly_cpu_quota(const char *root)
{
    char text[4096], *rest = read_small(root, "proc/self/cgroup", text, sizeof text);
    /* Each line is HIERARCHY:CONTROLLERS:GROUP. Version 2 lists no controllers. */
    for (char *group; (group = strsep(&rest, "\n"));) {
        strsep(&group, ":");
        const char *controllers = strsep(&group, ":");
        long quota = group && (!*controllers || lists_cpu(controllers))
                         ? least_quota(root, group, !*controllers)
                         : 0;
        if (quota)
            return quota < INT_MAX ? (int)quota : INT_MAX;
    }
    return 0;
}
