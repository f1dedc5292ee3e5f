/* The CPU quota of the process's cgroup, by which containers and job schedulers share a machine. */
#ifndef POLY_BASE_QUOTA_H
#define POLY_BASE_QUOTA_H

/* The quota in processors, rounded up, or 0 if there is none. `root` goes before the paths of /proc
 * and /sys, and is empty except in tests. */
int poly_cpu_quota(const char *root);

#endif
