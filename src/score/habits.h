/* Hints for those who are used to LilyPond, ABC, Alda or a decimal comma. */
#ifndef NEIRO_SCORE_HABITS_H
#define NEIRO_SCORE_HABITS_H

#include "score/lexer.h"

/* Each gives the end of a message about an unexpected token: "; ..." or "". */
const char *habit_anywhere(const struct token *token);
const char *habit_in_music(const struct token *token);

#endif
