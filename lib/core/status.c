/* The message of the latest failure: the library's only state outside handles. */
#include "core/status.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[MESSAGE_SIZE];

void set_message(const char *format, ...)
{
    char draft[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(draft, sizeof draft, format, arguments);
    va_end(arguments);
    memcpy(message, draft, strlen(draft) + 1);
}

const char *dc_last_error(void)
{
    return message;
}

const char *dc_version(void)
{
    return DC_VERSION_TEXT;
}
