/* The calls of the present game, to be shown if it fails. */
#ifndef DC_TESTS_API_DIARY_H
#define DC_TESTS_API_DIARY_H

#include "support.h"

/* If `aloud`, each line is printed at once, for a game that crashes. */
void diary_open(int32_t seed, bool aloud);

__attribute__((format(printf, 1, 2))) void note(const char *format, ...);

/* Prints the calls, and fails the test with the seed. */
void diary_fail(const char *claim, const char *file, int line);

#define EXPECT(claim) ((claim) ? (void)0 : diary_fail(#claim, __FILE__, __LINE__))

/* Notes a call as it is written, and makes it. */
#define CALL(call) (note("%s", #call), (call))

#endif
