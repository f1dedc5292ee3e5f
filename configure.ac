AC_INIT([libpoly], [1.3.0])
AC_CONFIG_SRCDIR([lib/poly.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT
AC_OPENMP

AC_CHECK_TYPE([unsigned __int128], [], [AC_MSG_ERROR([libpoly needs gcc or clang on a 64-bit machine])])

dnl NEED(header, library, function, Debian package)
AC_DEFUN([NEED], [
  AC_CHECK_HEADER([$1], [], [AC_MSG_ERROR([$1 is missing; on Debian, install $4])])
  AC_CHECK_LIB([$2], [$3], [:], [AC_MSG_ERROR([lib$2 is missing; on Debian, install $4])])
])
NEED([gmp.h], [gmp], [__gmpn_mul], [libgmp-dev])
NEED([csv.h], [csv], [csv_parse], [libcsv-dev])
NEED([yajl/yajl_parse.h], [yajl], [yajl_parse], [libyajl-dev])
NEED([zlib.h], [z], [inflate], [zlib1g-dev])
NEED([geos_c.h], [geos_c], [GEOSMakeValidWithParams_r], [libgeos-dev, 3.10 or later])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([pthread_once], [pthread])

dnl The C library has iconv, but where GNU libiconv's header comes first, its library is needed too.
m4_define([CALLS_ICONV], [AC_LANG_PROGRAM([#include <iconv.h>], [return iconv_open("", "") == 0;])])
AC_LINK_IFELSE([CALLS_ICONV], [], [
  LIBS="-liconv $LIBS"
  AC_LINK_IFELSE([CALLS_ICONV], [], [AC_MSG_ERROR([iconv is missing])])
])

dnl LOADED(variable, library, function): defines the name under which a library is loaded at run
dnl time. That is the ELF soname that the linker finds, or else its plain name with the extension of
dnl this system.
AC_DEFUN([LOADED], [
  plain_libraries=$LIBS soname=
  LIBS="-l$2 $LIBS"
  AC_LINK_IFELSE([AC_LANG_CALL([], [$3])],
    [soname=`$OBJDUMP -p conftest$EXEEXT 2>/dev/null | sed -n 's/^ *NEEDED *\(lib$2[[.-]]\)/\1/p'`])
  LIBS=$plain_libraries
  AC_DEFINE_UNQUOTED([$1], ["${soname:-lib$2$shrext}"], [What is loaded when it is needed.])
])
eval "shrext=$shrext_cmds"
LOADED([GEOS_LIBRARY], [geos_c], [GEOS_init_r])

dnl With this flag, calls within the library bind to its own functions. Only ELF linkers have it.
plain_flags=$LDFLAGS
LDFLAGS="$LDFLAGS -Wl,-Bsymbolic-functions"
AC_LINK_IFELSE([AC_LANG_PROGRAM()], [AC_SUBST([SYMBOLIC], [-Wl,-Bsymbolic-functions])])
LDFLAGS=$plain_flags

AC_ARG_WITH([gdal], [AS_HELP_STRING([--without-gdal], [do not read the files of a GIS])], [], [with_gdal=check])
have_gdal=no
AS_IF([test "$with_gdal" != no && pkg-config --atleast-version=3.5.3 gdal 2>/dev/null], [
  have_gdal=yes
  GDAL_CPPFLAGS=`pkg-config --cflags-only-I gdal | sed 's/-I/-isystem /g'`
  LOADED([GDAL_LIBRARY], [gdal], [GDALAllRegister])
])
AS_CASE([$with_gdal:$have_gdal],
  [yes:no], [AC_MSG_ERROR([GDAL 3.5.3 or later is missing; on Debian, install libgdal-dev])],
  [check:no], [AC_MSG_WARN([GDAL 3.5.3 or later is missing, so the files of a GIS will not be read])])
AC_SUBST([GDAL_CPPFLAGS])
AM_CONDITIONAL([GDAL], [test "$have_gdal" = yes])

AC_ARG_WITH([proj], [AS_HELP_STRING([--without-proj], [leave out poly-project])], [], [with_proj=check])
have_proj=no
AS_IF([test "$with_proj" != no],
  [AC_CHECK_HEADER([proj.h], [AC_CHECK_LIB([proj], [proj_trans_get_last_used_operation], [have_proj=yes])])])
AS_CASE([$with_proj:$have_proj],
  [yes:no], [AC_MSG_ERROR([PROJ 9.1 or later is missing; on Debian, install libproj-dev])],
  [check:no], [AC_MSG_WARN([PROJ 9.1 or later is missing, so poly-project is left out])])
AS_IF([test "$have_proj" = yes], [LOADED([PROJ_LIBRARY], [proj], [proj_create])])
AM_CONDITIONAL([PROJ], [test "$have_proj" = yes])

AS_CASE([$host_cpu], [x86_64], [x86=yes], [x86=no])
AM_CONDITIONAL([X86], [test "$x86" = yes])
AS_IF([test "$x86" = yes], [AC_DEFINE([HAVE_X86_KERNELS], [1], [The AVX2 and AVX-512 kernels are built.])])

AC_ARG_ENABLE([assertions], [AS_HELP_STRING([--enable-assertions], [check the library's invariants, for testing])])
AS_IF([test "$enable_assertions" = yes], [AC_DEFINE([POLY_ASSERTIONS], [1], [A broken invariant ends the program.])])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNINGS="-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile lib/libpoly.pc])
AC_OUTPUT
