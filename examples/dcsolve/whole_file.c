/* Writes a file whole or not at all: under another name first, which then replaces the old file. */
#define _XOPEN_SOURCE 700 /* NOLINT: the standard way to ask for realpath */

#include "dcsolve.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static outcome refuse(const char *path)
{
    char reason[128] = "";
    (void)strerror_r(errno, reason, sizeof reason);
    return FAIL(BAD_INPUT, "cannot write %s: %s", path, reason);
}

static bool write_and_close(FILE *file, answer_writer *write, const answer *result)
{
    if (file == NULL) {
        return false;
    }
    write(file, result);
    bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

static mode_t usual_mode(void)
{
    mode_t mask = umask(0);
    (void)umask(mask);
    return (S_IRUSR | S_IWUSR | S_IRGRP | S_IWGRP | S_IROTH | S_IWOTH) & ~mask;
}

static outcome replace(const char *path, mode_t mode, answer_writer *write, const answer *result)
{
    char *resolved = realpath(path, NULL); /* a link stays a link */
    const char *target = resolved != NULL ? resolved : path;
    size_t size = strlen(target) + sizeof ".XXXXXX";
    char *draft = allocate(size, 1);
    (void)snprintf(draft, size, "%s.XXXXXX", target);
    int descriptor = mkstemp(draft);
    bool done = descriptor >= 0;
    if (done && write != NULL) {
        (void)fchmod(descriptor, mode);
        done =
            write_and_close(fdopen(descriptor, "w"), write, result) && rename(draft, target) == 0;
    } else if (done) {
        (void)close(descriptor);
    }
    outcome status = done ? SUCCESS : refuse(path);
    if (descriptor >= 0 && (!done || write == NULL)) {
        (void)unlink(draft);
    }
    free(draft);
    free(resolved);
    return status;
}

outcome write_file(const char *path, answer_writer *write, const answer *result)
{
    struct stat old;
    if (stat(path, &old) != 0) {
        return replace(path, usual_mode(), write, result);
    }
    errno = EISDIR;
    if (S_ISDIR(old.st_mode) || access(path, W_OK) != 0) {
        return refuse(path);
    }
    if (S_ISREG(old.st_mode)) {
        return replace(path, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO), write, result);
    }
    /* A pipe or a device cannot be replaced. */
    return write == NULL || write_and_close(fopen(path, "w"), write, result) ? SUCCESS
                                                                             : refuse(path);
}
