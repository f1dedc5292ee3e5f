AM_CPPFLAGS = -D_GNU_SOURCE -include config.h -I$(srcdir)/lib -I$(srcdir)/cmd -I$(srcdir)/contrib
# Exact arithmetic needs every product rounded by itself. Only the vector kernels may fuse.
AM_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno -fvisibility=hidden $(OPENMP_CFLAGS) $(WARNINGS)

bin_PROGRAMS =
noinst_LTLIBRARIES =
dist_man_MANS =

EXTRA_DIST = LICENSE README.md bootstrap
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)

include lib/local.am
include cmd/local.am
include contrib/local.am
include tests/local.am
