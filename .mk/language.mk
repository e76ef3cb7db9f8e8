neiro_SOURCES += \
	src/cli/compile.c

libneiro_a_SOURCES += \
	src/score/functions.c \
	src/score/functions.h \
	src/score/layers.c \
	src/score/layers.h \
	src/score/lexer.c \
	src/score/lexer.h \
	src/score/parse_music.c \
	src/score/parse_statement.c \
	src/score/parse_value.c \
	src/score/parser.c \
	src/score/parser.h \
	src/score/perform.c \
	src/score/perform.h \
	src/score/pitch.c \
	src/score/pitch.h \
	src/score/quantity.c \
	src/score/quantity.h \
	src/score/scope.c \
	src/score/scope.h \
	src/score/score.c \
	src/score/score.h \
	src/score/settings.c \
	src/score/settings.h \
	src/score/syntax.h

