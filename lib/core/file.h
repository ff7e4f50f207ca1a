/* Writing a file whole. The library writes files in no other way. */
#ifndef DC_CORE_FILE_H
#define DC_CORE_FILE_H

#include "core/status.h"

#include <dc/file.h>

/* dc_write_file, but returns 0 or an errno value. */
int file_write(const char *path, const char *bytes, int64_t size);

/* Fails with "cannot ACTION PATH: CAUSE", for an errno value. */
dc_status file_failure(const char *action, const char *path, int error);

#endif
