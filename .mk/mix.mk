libneiro_a_SOURCES += \
	src/audio/writer.c \
	src/audio/writer.h \
	src/mix/mixer.c \
	src/mix/mixer.h

neiro_SOURCES += \
	src/cli/render.c \
	src/cli/sound.c \
	src/cli/sound.h

