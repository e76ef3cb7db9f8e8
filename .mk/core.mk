libneiro_a_SOURCES += \
	src/base/arena.c \
	src/base/arena.h \
	src/base/array.c \
	src/base/array.h \
	src/base/diag.c \
	src/base/diag.h \
	src/base/file.c \
	src/base/file.h \
	src/base/fraction.c \
	src/base/fraction.h \
	src/base/hash.h \
	src/base/limits.h \
	src/base/names.c \
	src/base/names.h \
	src/base/output.c \
	src/base/output.h \
	src/base/text.c \
	src/base/text.h \
	src/dsp/block.h \
	src/dsp/denormals.c \
	src/dsp/denormals.h \
	src/dsp/kernels.c \
	src/dsp/kernels.h \
	src/dsp/ladder.c \
	src/dsp/ladder.h \
	src/dsp/maths.c \
	src/dsp/maths.h \
	src/dsp/phase.c \
	src/dsp/phase.h \
	src/dsp/vector.h \
	src/dsp/wave.c \
	src/dsp/wave.h \
	src/engine/additive.c \
	src/engine/engine.h \
	src/engine/fm.c \
	src/engine/fm.h \
	src/engine/fm_waves.c \
	src/engine/harmonics.c \
	src/engine/harmonics.h \
	src/engine/noise.c \
	src/engine/registry.c \
	src/engine/setting.h \
	src/engine/sidebands.c \
	src/engine/sidebands.h \
	src/instrument/circuit.c \
	src/instrument/circuit.h \
	src/instrument/control.c \
	src/instrument/control.h \
	src/instrument/envelope.c \
	src/instrument/envelope.h \
	src/instrument/expr.c \
	src/instrument/expr.h \
	src/instrument/instrument.h \
	src/instrument/orchestra.c \
	src/instrument/orchestra.h \
	src/instrument/wiring.c \
	src/instrument/wiring.h \
	src/render/bounds.c \
	src/render/bounds.h \
	src/render/bus.h \
	src/render/knots.c \
	src/render/knots.h \
	src/render/lane.c \
	src/render/lane.h \
	src/render/plan.c \
	src/render/plan.h \
	src/render/renderer.c \
	src/render/renderer.h \
	src/render/settle.c \
	src/render/signals.c \
	src/render/signals.h \
	src/render/sources.c \
	src/render/sources.h \
	src/render/voice.c \
	src/render/voice.h \
	src/timeline/curve.c \
	src/timeline/curve.h \
	src/timeline/pedal.c \
	src/timeline/pedal.h \
	src/timeline/pool.c \
	src/timeline/pool.h \
	src/timeline/table.c \
	src/timeline/table.h \
	src/timeline/timeline.c \
	src/timeline/timeline.h

neiro_SOURCES += \
	src/cli/arguments.c \
	src/cli/command.h \
	src/cli/destination.c \
	src/cli/destination.h \
	src/cli/interrupt.c \
	src/cli/interrupt.h \
	src/cli/main.c \
	src/cli/options.c \
	src/cli/options.h \
	src/cli/report.c \
	src/cli/report.h

kernel_sources += \
	src/dsp/kernel/buffer.c \
	src/dsp/kernel/buffer.h \
	src/dsp/kernel/control.c \
	src/dsp/kernel/control.h \
	src/dsp/kernel/noise.c \
	src/dsp/kernel/noise.h \
	src/dsp/kernel/oscillator.c \
	src/dsp/kernel/oscillator.h \
	src/dsp/kernel/set.c \
	src/dsp/lanes/avx2.h \
	src/dsp/lanes/avx512.h \
	src/dsp/lanes/neon.h \
	src/dsp/lanes/scalar.h \
	src/dsp/lanes/sse2.h

tests_unit_SOURCES += \
	tests/engine/fm_test.c \
	tests/support/shell.c \
	tests/support/shell.h \
	tests/support/sound.c \
	tests/support/sound.h

