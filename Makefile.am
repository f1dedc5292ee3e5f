AM_CPPFLAGS = -D_GNU_SOURCE -include config.h -I$(srcdir)/lib -I$(srcdir)/cmd/common -I$(srcdir)/contrib \
	$(GDAL_CPPFLAGS)
# Exact arithmetic needs every product rounded by itself. Only the vector kernels may fuse.
AM_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno -fvisibility=hidden $(OPENMP_CFLAGS) $(WARNINGS)

bin_PROGRAMS =
noinst_LIBRARIES =
noinst_LTLIBRARIES =
dist_man_MANS = \
	man/libpoly.3 man/poly-beer.1 man/poly-diagonals.1 man/poly-dissolve.1 man/poly-generate.1 \
	man/poly-geojson.1 man/poly-isovist.1 man/poly-l1.1 man/poly-longest.1 man/poly-path.1 \
	man/poly-l2.1 man/poly-project.1 man/poly-svg.1 man/poly-trapezoids.1 man/poly-triangulate.1 \
	man/poly-vispairs.1 man/poly.5 man/poly.7 man/poly-points.7

EXTRA_DIST = CITATION.cff LICENSE README.md lib/README.md bootstrap
EXTRA_PROGRAMS =
CLEANFILES = $(EXTRA_PROGRAMS)

include lib/local.am
include cmd/local.am
include contrib/local.am
include tests/local.am
