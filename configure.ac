AC_INIT([shapelink], [0.2.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_SRCDIR([src/base/isa.h])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_CANONICAL_HOST
AC_PROG_CC
AM_PROG_AR
LT_INIT([disable-static])

PKG_CHECK_MODULES([DEPS], [gio-2.0 >= 2.66 yaml-0.1 gmp])
PKG_CHECK_MODULES([CUNIT], [cunit], [], [AC_MSG_WARN([CUnit is missing: "make check" will not build])])
dnl For the tests alone: OpenBLAS starts threads and maps large buffers as soon as it is loaded.
PKG_CHECK_MODULES([LAPACKE], [lapacke], [], [AC_MSG_WARN([LAPACKE is missing: "make check" will not build])])
PKG_CHECK_VAR([GLIB_COMPILE_RESOURCES], [gio-2.0], [glib_compile_resources])
AC_CHECK_HEADER([Random123/threefry.h], [], [AC_MSG_ERROR([the Random123 headers are missing])])
AC_SEARCH_LIBS([cos], [m])

dnl The libraries' headers are not held to our warnings.
DEPS_CFLAGS=`echo " $DEPS_CFLAGS" | sed 's/ -I/ -isystem /g'`

dnl Only the program links MPI. Setting MPI_CFLAGS and MPI_LIBS selects one that pkg-config does not know.
AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [build without MPI (default: use it if it is found)])])
have_mpi=no
AS_IF([test "$with_mpi" != no], [
  for mpi_module in mpi-c ompi-c mpich; do
    PKG_CHECK_EXISTS([$mpi_module], [break])
  done
  PKG_CHECK_MODULES([MPI], [$mpi_module], [have_mpi=yes],
    [AS_IF([test "$with_mpi" = yes], [AC_MSG_ERROR([--with-mpi was given, but MPI was not found])])])])
MPI_CFLAGS=`echo " $MPI_CFLAGS" | sed 's/ -I/ -isystem /g'`
AM_CONDITIONAL([HAVE_MPI], [test "$have_mpi" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings in src/ as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])
AM_CONDITIONAL([X86_64], [test "$host_cpu" = x86_64])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
