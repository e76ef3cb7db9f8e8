# The same bytes everywhere need each operation rounded by itself: no fused multiply-add.
EXACT = -std=c11 -ffp-contract=off -fno-math-errno
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla \
	-Wno-unused-parameter -Wno-missing-field-initializers $(WERROR)

AM_CPPFLAGS = -I$(srcdir)/src -D_XOPEN_SOURCE=700 $(SNDFILE_CFLAGS) $(SAMPLERATE_CFLAGS) \
	$(EBUR128_CFLAGS) $(KISSFFT_CFLAGS) $(PNG_CFLAGS)
AM_CFLAGS = $(EXACT) $(WARNINGS) -pthread
ARFLAGS = cr
neiro_LDFLAGS = -Wl,--whole-archive $(WHOLE) -Wl,--no-whole-archive
tests_unit_LDFLAGS = $(neiro_LDFLAGS)
WHOLE = libneiro.a $(kernel_sets)
LDADD = libneiro.a $(kernel_sets) $(SNDFILE_LIBS) $(SAMPLERATE_LIBS) $(EBUR128_LIBS) \
	$(KISSFFT_LIBS) $(PNG_LIBS)

bin_PROGRAMS = neiro
noinst_LIBRARIES = libneiro.a $(kernel_sets)

neiro_SOURCES =
libneiro_a_SOURCES =
kernel_sources =
bank_scores =
tests_unit_SOURCES =
dist_man_MANS =
TESTS =
EXTRA_DIST = bootstrap src/bank/embed.sh $(bank_scores)

include .mk/core.mk
include .mk/voices.mk
include .mk/comb.mk
include .mk/recordings.mk
include .mk/language.mk
include .mk/midi.mk
include .mk/mix.mk
include .mk/timbre.mk
include .mk/bank.mk
include .mk/soundfont.mk

# The bank is embedded as text.

nodist_libneiro_a_SOURCES = src/bank/bank.c
CLEANFILES = src/bank/bank.c

src/bank/bank.c: src/bank/embed.sh $(bank_scores) Makefile
	$(AM_V_GEN)$(MKDIR_P) src/bank && \
	(cd $(srcdir) && $(SHELL) src/bank/embed.sh $(bank_scores)) >$@.tmp && mv $@.tmp $@

# The kernels are compiled once for each instruction set. Nothing else gets a vector flag.

kernel_sets = libscalar.a
libscalar_a_SOURCES = $(kernel_sources)
libscalar_a_CFLAGS = $(AM_CFLAGS) -DKERNEL_SET=scalar -DLANES=1

if X86_64
kernel_sets += libsse2.a libavx2.a libavx512.a
libsse2_a_SOURCES = $(kernel_sources)
libsse2_a_CFLAGS = $(AM_CFLAGS) -DKERNEL_SET=sse2 -DLANES=4
libavx2_a_SOURCES = $(kernel_sources)
libavx2_a_CFLAGS = $(AM_CFLAGS) -DKERNEL_SET=avx2 -DLANES=8 -mavx2
libavx512_a_SOURCES = $(kernel_sources)
libavx512_a_CFLAGS = $(AM_CFLAGS) -DKERNEL_SET=avx512 -DLANES=16 \
	-mavx512f -mavx512dq -mavx512bw -mavx512vl
endif

if AARCH64
kernel_sets += libneon.a
libneon_a_SOURCES = $(kernel_sources)
libneon_a_CFLAGS = $(AM_CFLAGS) -DKERNEL_SET=neon -DLANES=4
endif

# Tests

if HAVE_CRITERION
check_PROGRAMS = tests/unit
tests_unit_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/tests $(CRITERION_CFLAGS) \
	-DNEIRO_BUILD='"$(abs_builddir)"' -DNEIRO_SOURCE='"$(abs_srcdir)"'
tests_unit_LDADD = $(LDADD) $(CRITERION_LIBS)
EXTRA_tests_unit_DEPENDENCIES = neiro
TESTS += tests/unit
else
check-local:
	@echo "The tests need Criterion: install Debian's libcriterion-dev and configure again" >&2
	@false
endif

AM_DISTCHECK_CONFIGURE_FLAGS = --enable-werror

bench: neiro
	python3 $(srcdir)/tests/bench/run.py ./neiro $(BENCH)

.PHONY: bench
