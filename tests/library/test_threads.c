/* How many threads are used, and that a forked child can use them too. */
#include "check.h"

#include "base/quota.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

TEST(a_forked_child_can_measure_on_threads)
{
    sample s = sample_of_family("coast", 2000, 1);
    poly_options options = {.jobs = 2};
    poly_result before, after;
    NEED(poly_l2(s.mesh, &options, &before, NULL));
    pid_t child = fork();
    alarm(child == 0 ? 60 : 0); /* a hang becomes a failure */
    bool same = poly_l2(s.mesh, &options, &after, NULL) == POLY_OK && after.value == before.value;
    if (child == 0)
        _exit(!same);
    int status = -1;
    CHECK(same && waitpid(child, &status, 0) == child && status == 0);
    sample_free(s);
}

static void write_file(const char *root, const char *name, const char *text)
{
    char path[300];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static int remove_entry(const char *path, const struct stat *about, int type, struct FTW *walk)
{
    (void)about, (void)type, (void)walk;
    return remove(path);
}

TEST(the_cpu_quota_is_the_least_on_the_way_up_the_cgroups)
{
    char root[] = "/tmp/poly-quota-XXXXXX";
    if (!CHECK(mkdtemp(root)))
        return;
    CHECK(poly_cpu_quota(root) == 0);
    write_file(root, "proc/self/cgroup", "0::/jobs/mine\n");
    write_file(root, "sys/fs/cgroup/jobs/mine/cpu.max", "max 100000\n");
    CHECK(poly_cpu_quota(root) == 0);
    write_file(root, "sys/fs/cgroup/cpu.max", "800000 100000\n");
    CHECK(poly_cpu_quota(root) == 8);
    write_file(root, "sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
    CHECK(poly_cpu_quota(root) == 3);

    /* Version 1, in a container that hides the group's path. */
    write_file(root, "proc/self/cgroup", "5:cpuset:/a\n4:cpuacct,cpu:/docker/b\n");
    write_file(root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
    write_file(root, "sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
    CHECK(poly_cpu_quota(root) == 0);
    write_file(root, "sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n");
    CHECK(poly_cpu_quota(root) == 1);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}
