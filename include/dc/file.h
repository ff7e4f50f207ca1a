/* Writes a file as libdc writes its checkpoints, for what else a host keeps: jobs, results and
   answers. */
#ifndef DC_FILE_H
#define DC_FILE_H

#include <dc/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In place of a size. */
enum {
    DC_CHECK_ONLY = -1
};

/* Replaces a file whole or not at all, and syncs it to the disk. Any threads and processes may
   write to one path at once. Links, the owner and the permissions stay; a read-only file is
   refused.

   Pipes, devices and /dev/stdout are written in place. A named pipe waits for a reader, or for a
   signal. So that nothing else about it changes, a file is also overwritten in place if it has
   several hard links, is another user's, or cannot be renamed over; then a crash can tear it.

   With the size DC_CHECK_ONLY, only checks that the path can be written: no file changes, and no
   pipe is opened. */
DC_API dc_status dc_write_file(const char *path, const char *bytes, int64_t size);

#ifdef __cplusplus
}
#endif

#endif
