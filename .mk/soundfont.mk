neiro_SOURCES += \
	src/cli/piece.c \
	src/cli/piece.h

