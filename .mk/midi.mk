libneiro_a_SOURCES += \
	src/midi/message.h \
	src/midi/midi.h \
	src/midi/player.c \
	src/midi/reader.c \
	src/midi/reader.h

