# The same bytes everywhere need each operation rounded by itself: no fused multiply-add.
EXACT = -std=c11 -ffp-contract=off -fno-math-errno
WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla \
	-Wno-unused-parameter -Wno-missing-field-initializers $(WERROR)

AM_CPPFLAGS = -I$(srcdir)/src -D_XOPEN_SOURCE=700 $(SNDFILE_CFLAGS) $(SAMPLERATE_CFLAGS) \
	$(EBUR128_CFLAGS) $(KISSFFT_CFLAGS) $(PNG_CFLAGS)
AM_CFLAGS = $(EXACT) $(WARNINGS) -pthread
ARFLAGS = cr
LDADD = libneiro.a $(kernel_sets) $(SNDFILE_LIBS) $(SAMPLERATE_LIBS) $(EBUR128_LIBS) \
	$(KISSFFT_LIBS) $(PNG_LIBS)

bin_PROGRAMS = neiro
noinst_LIBRARIES = libneiro.a $(kernel_sets)

EXTRA_DIST = bootstrap examples scores src/README.md src/bank/embed.sh $(bank_scores) \
	tests/bench tests/determinism tests/fuzz tests/timbre

completiondir = $(datadir)/bash-completion/completions
vimdir = $(datadir)/vim/vimfiles/syntax
vim_DATA = examples/neiro.vim

# Bash looks for a completion under the command's own name.
install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(completiondir)"
	$(INSTALL_DATA) $(srcdir)/examples/neiro.bash "$(DESTDIR)$(completiondir)/neiro"

uninstall-local:
	rm -f "$(DESTDIR)$(completiondir)/neiro"

dist_man_MANS = \
	man/neiro-instruments.7 \
	man/neiro-score.5 \
	man/neiro-timbre.5 \
	man/neiro.1

neiro_SOURCES = \
	src/cli/analyze.c \
	src/cli/arguments.c \
	src/cli/batch.c src/cli/batch.h \
	src/cli/command.h \
	src/cli/compare.c \
	src/cli/compile.c \
	src/cli/destination.c src/cli/destination.h \
	src/cli/interrupt.c src/cli/interrupt.h \
	src/cli/list.c \
	src/cli/main.c \
	src/cli/options.c src/cli/options.h \
	src/cli/piece.c src/cli/piece.h \
	src/cli/progress.c src/cli/progress.h \
	src/cli/recipe.c src/cli/recipe.h \
	src/cli/render.c \
	src/cli/render_job.c src/cli/render_job.h \
	src/cli/report.c src/cli/report.h \
	src/cli/sound.c src/cli/sound.h \
	src/cli/specimen.c src/cli/specimen.h \
	src/cli/test.c \
	src/cli/test_case.c \
	src/cli/test_find.c \
	src/cli/test_report.c \
	src/cli/test_suite.h \
	src/cli/tune.c \
	src/cli/verdict.c src/cli/verdict.h

libneiro_a_SOURCES = \
	src/audio/format.c src/audio/format.h \
	src/audio/library.c src/audio/library.h \
	src/audio/meter.c src/audio/meter.h \
	src/audio/ogg.c src/audio/ogg.h \
	src/audio/reader.c src/audio/reader.h \
	src/audio/resample.c src/audio/resample.h \
	src/audio/retune.c src/audio/retune.h \
	src/audio/sink.c src/audio/sink.h \
	src/audio/writer.c src/audio/writer.h \
	src/bank/bank.h \
	src/base/arena.c src/base/arena.h \
	src/base/array.c src/base/array.h \
	src/base/diag.c src/base/diag.h \
	src/base/file.c src/base/file.h \
	src/base/fraction.c src/base/fraction.h \
	src/base/hash.h \
	src/base/limits.h \
	src/base/mapping.c src/base/mapping.h \
	src/base/names.c src/base/names.h \
	src/base/output.c src/base/output.h \
	src/base/pages.c src/base/pages.h \
	src/base/text.c src/base/text.h \
	src/dsp/block.h \
	src/dsp/denormals.c src/dsp/denormals.h \
	src/dsp/kernels.c src/dsp/kernels.h \
	src/dsp/ladder.c src/dsp/ladder.h \
	src/dsp/loop.c src/dsp/loop.h \
	src/dsp/maths.c src/dsp/maths.h \
	src/dsp/phase.c src/dsp/phase.h \
	src/dsp/pitch.c src/dsp/pitch.h \
	src/dsp/playhead.c src/dsp/playhead.h \
	src/dsp/strike.c src/dsp/strike.h \
	src/dsp/tape.c src/dsp/tape.h \
	src/dsp/vector.h \
	src/dsp/wave.c src/dsp/wave.h \
	src/engine/additive.c \
	src/engine/comb.c src/engine/comb.h \
	src/engine/comb_drive.c \
	src/engine/engine.h \
	src/engine/fm.c src/engine/fm.h \
	src/engine/fm_waves.c \
	src/engine/formant.c \
	src/engine/formant_waves.c src/engine/formant_waves.h \
	src/engine/harmonics.c src/engine/harmonics.h \
	src/engine/lyric.c src/engine/lyric.h \
	src/engine/noise.c \
	src/engine/pd.c \
	src/engine/playback.c src/engine/playback.h \
	src/engine/recording.c src/engine/recording.h \
	src/engine/registry.c \
	src/engine/sample.c \
	src/engine/setting.h \
	src/engine/sidebands.c src/engine/sidebands.h \
	src/engine/vowel.c src/engine/vowel.h \
	src/engine/workshop.c src/engine/workshop.h \
	src/engine/zone.c src/engine/zone.h \
	src/instrument/circuit.c src/instrument/circuit.h \
	src/instrument/control.c src/instrument/control.h \
	src/instrument/envelope.c src/instrument/envelope.h \
	src/instrument/expr.c src/instrument/expr.h \
	src/instrument/instrument.h \
	src/instrument/orchestra.c src/instrument/orchestra.h \
	src/instrument/wiring.c src/instrument/wiring.h \
	src/midi/beats.c src/midi/beats.h \
	src/midi/channel.c src/midi/channel.h \
	src/midi/device.h \
	src/midi/fault.c src/midi/fault.h \
	src/midi/keys.c src/midi/keys.h \
	src/midi/message.h \
	src/midi/midi.h \
	src/midi/player.c \
	src/midi/sequence.c src/midi/sequence.h \
	src/midi/smf.c src/midi/smf.h \
	src/midi/sysex.c src/midi/sysex.h \
	src/midi/take.c src/midi/take.h \
	src/midi/track.c src/midi/track.h \
	src/midi/words.c src/midi/words.h \
	src/midi/writer.c src/midi/writer.h \
	src/midi/writer_encoder.c src/midi/writer_encoder.h \
	src/midi/writer_layout.c \
	src/midi/writer_part.c src/midi/writer_part.h \
	src/midi/writer_ticker.c src/midi/writer_ticker.h \
	src/mix/chorus.c src/mix/chorus.h \
	src/mix/limiter.c src/mix/limiter.h \
	src/mix/loudness.c src/mix/loudness.h \
	src/mix/mixer.c src/mix/mixer.h \
	src/mix/reverb.c src/mix/reverb.h \
	src/render/bounds.c src/render/bounds.h \
	src/render/bus.h \
	src/render/knots.c src/render/knots.h \
	src/render/lane.c src/render/lane.h \
	src/render/plan.c src/render/plan.h \
	src/render/renderer.c src/render/renderer.h \
	src/render/settle.c \
	src/render/signals.c src/render/signals.h \
	src/render/sources.c src/render/sources.h \
	src/render/sway.c src/render/sway.h \
	src/render/voice.c src/render/voice.h \
	src/score/bars.c src/score/bars.h \
	src/score/built_in.c \
	src/score/conductor.c src/score/conductor.h \
	src/score/drums.c src/score/drums.h \
	src/score/excerpt.c src/score/excerpt.h \
	src/score/functions.c src/score/functions.h \
	src/score/gate.c src/score/gate.h \
	src/score/habits.c src/score/habits.h \
	src/score/layers.c src/score/layers.h \
	src/score/lexer.c src/score/lexer.h \
	src/score/measure.c src/score/measure.h \
	src/score/parse_control.c \
	src/score/parse_music.c \
	src/score/parse_note.c \
	src/score/parse_statement.c \
	src/score/parse_value.c \
	src/score/parser.c src/score/parser.h \
	src/score/perform.c src/score/perform.h \
	src/score/pitch.c src/score/pitch.h \
	src/score/player.c src/score/player.h \
	src/score/quantity.c src/score/quantity.h \
	src/score/scope.c src/score/scope.h \
	src/score/score.c src/score/score.h \
	src/score/settings.c src/score/settings.h \
	src/score/sources.c src/score/sources.h \
	src/score/syntax.h \
	src/score/tempo.c src/score/tempo.h \
	src/score/ties.c src/score/ties.h \
	src/score/tuning.c src/score/tuning.h \
	src/soundfont/generator.h \
	src/soundfont/hydra.c src/soundfont/hydra.h \
	src/soundfont/import.c src/soundfont/import.h \
	src/soundfont/modulators.c src/soundfont/modulators.h \
	src/soundfont/soundfont.c src/soundfont/soundfont.h \
	src/soundfont/stack.c src/soundfont/stack.h \
	src/soundfont/voicing.c src/soundfont/voicing.h \
	src/soundfont/zones.c src/soundfont/zones.h \
	src/timbre/analysis.c src/timbre/analysis.h \
	src/timbre/chart.c src/timbre/chart.h \
	src/timbre/clicks.c src/timbre/clicks.h \
	src/timbre/compare.c src/timbre/compare.h \
	src/timbre/compare_decays.c \
	src/timbre/compare_episodes.c \
	src/timbre/compare_events.c \
	src/timbre/compare_levels.c \
	src/timbre/compare_partials.c \
	src/timbre/comparison.c src/timbre/comparison.h \
	src/timbre/decay.c src/timbre/decay.h \
	src/timbre/explain.c \
	src/timbre/finding.c src/timbre/finding.h \
	src/timbre/formants.c src/timbre/formants.h \
	src/timbre/golden.h \
	src/timbre/golden_read.c \
	src/timbre/golden_write.c \
	src/timbre/onsets.c src/timbre/onsets.h \
	src/timbre/pairing.c \
	src/timbre/plot.c src/timbre/plot.h \
	src/timbre/portrait.c src/timbre/portrait.h \
	src/timbre/slicer.c src/timbre/slicer.h \
	src/timbre/spectrogram.c src/timbre/spectrogram.h \
	src/timbre/spectrum.c src/timbre/spectrum.h \
	src/timbre/survey.c src/timbre/survey.h \
	src/timeline/beat.c src/timeline/beat.h \
	src/timeline/curve.c src/timeline/curve.h \
	src/timeline/pedal.c src/timeline/pedal.h \
	src/timeline/pool.c src/timeline/pool.h \
	src/timeline/sort.c src/timeline/sort.h \
	src/timeline/table.c src/timeline/table.h \
	src/timeline/timeline.c src/timeline/timeline.h

kernel_sources = \
	src/dsp/kernel/bend.c src/dsp/kernel/bend.h \
	src/dsp/kernel/buffer.c src/dsp/kernel/buffer.h \
	src/dsp/kernel/control.c src/dsp/kernel/control.h \
	src/dsp/kernel/effect.c src/dsp/kernel/effect.h \
	src/dsp/kernel/level.c src/dsp/kernel/level.h \
	src/dsp/kernel/loop.c src/dsp/kernel/loop.h \
	src/dsp/kernel/lowpass.c src/dsp/kernel/lowpass.h \
	src/dsp/kernel/noise.c src/dsp/kernel/noise.h \
	src/dsp/kernel/oscillator.c src/dsp/kernel/oscillator.h \
	src/dsp/kernel/resample.c src/dsp/kernel/resample.h \
	src/dsp/kernel/set.c \
	src/dsp/lanes/avx2.h \
	src/dsp/lanes/avx512.h \
	src/dsp/lanes/neon.h \
	src/dsp/lanes/scalar.h \
	src/dsp/lanes/sse2.h

bank_scores = \
	src/bank/basses.score \
	src/bank/brass.score \
	src/bank/common.score \
	src/bank/cymbals.score \
	src/bank/drums.score \
	src/bank/effects.score \
	src/bank/ensembles.score \
	src/bank/folk.score \
	src/bank/guitars.score \
	src/bank/kit.score \
	src/bank/mallets.score \
	src/bank/organs.score \
	src/bank/pads.score \
	src/bank/percussion.score \
	src/bank/pianos.score \
	src/bank/pipes.score \
	src/bank/reeds.score \
	src/bank/strings.score \
	src/bank/synths.score \
	src/bank/voices.score

tests_unit_SOURCES = \
	tests/audio/writer_test.c \
	tests/bank/drums_test.c \
	tests/bank/programs_test.c \
	tests/bank/showcase_test.c \
	tests/cli/analyze_test.c \
	tests/cli/examples_test.c \
	tests/cli/faults_test.c \
	tests/cli/list_test.c \
	tests/cli/manual_test.c \
	tests/cli/render_test.c \
	tests/cli/test_test.c \
	tests/cli/tune_test.c \
	tests/dsp/kernels_test.c \
	tests/dsp/maths_test.c \
	tests/engine/additive_test.c \
	tests/engine/comb_test.c \
	tests/engine/engine_test.c \
	tests/engine/fm_test.c \
	tests/engine/formant_test.c \
	tests/engine/noise_test.c \
	tests/engine/pd_test.c \
	tests/engine/sample_test.c \
	tests/engine/zone_test.c \
	tests/midi/channel_test.c \
	tests/midi/keys_test.c \
	tests/midi/player_test.c \
	tests/midi/sequence_test.c \
	tests/midi/smf_test.c \
	tests/midi/sysex_test.c \
	tests/midi/words_test.c \
	tests/midi/writer_test.c \
	tests/mix/effects_test.c \
	tests/mix/mixer_test.c \
	tests/render/voice_test.c \
	tests/score/bars_test.c \
	tests/score/examples_test.c \
	tests/score/excerpt_test.c \
	tests/score/habits_test.c \
	tests/score/measure_test.c \
	tests/score/player_test.c \
	tests/score/sources_test.c \
	tests/score/tempo_test.c \
	tests/score/tuning_test.c \
	tests/soundfont/hydra_test.c \
	tests/soundfont/modulators_test.c \
	tests/soundfont/stack_test.c \
	tests/soundfont/voicing_test.c \
	tests/soundfont/zones_test.c \
	tests/support/events.c tests/support/events.h \
	tests/support/font.c tests/support/font.h \
	tests/support/midi.c tests/support/midi.h \
	tests/support/shell.c tests/support/shell.h \
	tests/support/sound.c tests/support/sound.h \
	tests/support/timeline.c tests/support/timeline.h \
	tests/timbre/compare_test.c \
	tests/timbre/engines_test.c \
	tests/timbre/golden_test.c \
	tests/timeline/timeline_test.c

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
check_PROGRAMS = tests/unit tests/neiro-failing
tests_unit_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/tests $(CRITERION_CFLAGS) \
	-DNEIRO_BUILD='"$(abs_builddir)"' -DNEIRO_SOURCE='"$(abs_srcdir)"'
tests_unit_LDADD = $(LDADD) $(CRITERION_LIBS)
EXTRA_tests_unit_DEPENDENCIES = neiro tests/neiro-failing
tests_neiro_failing_SOURCES = $(neiro_SOURCES) tests/failing/allocator.c
tests_neiro_failing_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc
TESTS = tests/unit
else
check-local:
	@echo "The tests need Criterion: install Debian's libcriterion-dev and configure again" >&2
	@false
endif

AM_DISTCHECK_CONFIGURE_FLAGS = --enable-werror

bench: neiro
	python3 -B $(srcdir)/tests/bench/run.py ./neiro $(BENCH)

.PHONY: bench
