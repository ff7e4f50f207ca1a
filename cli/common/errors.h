/* Outcomes, and the messages of failures. */
#ifndef DCSOLVE_COMMON_ERRORS_H
#define DCSOLVE_COMMON_ERRORS_H

#include <dc/dc.h>

#include <stddef.h>
#include <stdio.h>

/* The exit status. A function that returns anything but SUCCESS has said why. */
typedef enum outcome {
    SUCCESS = 0,
    BAD_INPUT = 1, /* or any other failure that is not the command line's */
    BAD_USAGE = 2
} outcome;

#define TRY(call)                                                                                  \
    do {                                                                                           \
        outcome tried_ = (call);                                                                   \
        if (tried_ != SUCCESS) {                                                                   \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* Prints "dcsolve: ..." to standard error. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);

#define FAIL(result, ...) (complain(__VA_ARGS__), (outcome)(result))

/* Turns the library's "the option site_column" into "--site-column", except in quoted text. The
   caller frees the result. */
char *spell_flags(const char *message);

/* Reports a failed library call. A bad argument can only have come from the command line. */
outcome check(dc_status status);

/* Returns zeroed memory, or ends the program. A count of 0 is fine. */
void *allocate(size_t count, size_t size);

#endif
