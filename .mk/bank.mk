libneiro_a_SOURCES += \
	src/bank/bank.h

bank_scores += \
	src/bank/basic.score

