ACLOCAL_AMFLAGS = -I m4

warnings = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual \
  -Wwrite-strings -Wformat=2 -Wundef -Wvla -Wdouble-promotion $(WERROR)
AM_CPPFLAGS = -I$(srcdir)/src -D_XOPEN_SOURCE=700 $(DEPS_CFLAGS)
AM_CFLAGS = -std=c11 -fvisibility=hidden $(warnings)

# Each folder's module.am adds to these lists.
noinst_PROGRAMS =
check_PROGRAMS =
kernel_sources =
libcore_la_SOURCES =
CLEANFILES =
EXTRA_DIST = autogen.sh quickstart

# distcheck is about the files, so it builds as quickly as still leaves the tests quick.
AM_DISTCHECK_CONFIGURE_FLAGS = --quiet --disable-dependency-tracking CFLAGS=-O1

# Kernels are compiled once per instruction set; base/isa.h picks one at run time.
kernel_cflags = $(AM_CFLAGS) -ffp-contract=fast -fno-math-errno
noinst_LTLIBRARIES = libcore.la libbaseline.la
libcore_la_LIBADD = libbaseline.la $(DEPS_LIBS)
libbaseline_la_SOURCES = $(kernel_sources)
libbaseline_la_CFLAGS = $(kernel_cflags) -DSL_KERNEL_ISA=baseline
if X86_64
noinst_LTLIBRARIES += libavx2.la libavx512.la
libcore_la_LIBADD += libavx2.la libavx512.la
avx2_cflags = -mavx2 -mfma -mbmi -mbmi2 -mpclmul -mpopcnt
libavx2_la_SOURCES = $(kernel_sources)
libavx2_la_CFLAGS = $(kernel_cflags) -DSL_KERNEL_ISA=avx2 $(avx2_cflags)
libavx512_la_SOURCES = $(kernel_sources)
libavx512_la_CFLAGS = $(kernel_cflags) -DSL_KERNEL_ISA=avx512 $(avx2_cflags) \
  -mavx512f -mavx512bw -mavx512dq -mavx512vl -mavx512cd
endif

include models/module.am
include src/base/module.am
include src/algebra/module.am
include src/coding/module.am
include src/shaping/module.am
include src/channel/module.am
include src/precoding/module.am
include src/detection/module.am
include src/link/module.am
include src/estimation/module.am
include src/abstract/module.am
include src/mac/module.am
include src/gnb/module.am
include src/ue/module.am
include src/sim/module.am
include src/scenario/module.am
include src/input/module.am
include src/results/module.am
include src/report/module.am
include src/campaign/module.am
include src/design/module.am
include src/api/module.am
include src/bench/module.am
include src/cli/module.am
include install/module.am
include tests/module.am
