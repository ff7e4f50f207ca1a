/* Says what went wrong. */
#include "dcsolve.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void complain(const char *format, ...)
{
    va_list details;
    va_start(details, format);
    (void)fputs("dcsolve: ", stderr);
    (void)vfprintf(stderr, format, details);
    (void)fputc('\n', stderr);
    va_end(details);
}

outcome check(dc_status status)
{
    if (status == DC_OK) {
        return SUCCESS;
    }
    return FAIL(status == DC_ERROR_ARGUMENT ? BAD_USAGE : BAD_INPUT, "%s", dc_last_error());
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count > 0 ? count : 1, size);
    if (memory == NULL) {
        complain("out of memory");
        _Exit(BAD_INPUT);
    }
    return memory;
}
