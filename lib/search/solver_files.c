/* Checkpoints as files. A new one is written beside the old, forced to the disk, and only then
   renamed, so that a crash or a full disk leaves the old one whole. */
#include "core/memory.h"

#include <dc/checkpoint.h>

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static dc_status file_failure(const char *action, const char *path)
{
    char cause[128] = "";
    (void)strerror_r(errno, cause, sizeof cause);
    return FAIL(DC_ERROR_FILE, "cannot %s the checkpoint %.500s: %s", action, path, cause);
}

/* Reads or writes all the bytes. */
static bool transfer_all(int file, char *bytes, size_t size, bool writing)
{
    while (size > 0) {
        errno = EIO; /* for a file that ends early */
        ssize_t count = writing ? write(file, bytes, size) : read(file, bytes, size);
        if (count <= 0 && errno != EINTR) {
            return false;
        }
        bytes += count > 0 ? count : 0;
        size -= count > 0 ? (size_t)count : 0;
    }
    return true;
}

/* Two processes must not write one draft. The lock ends when the file is closed. */
static dc_status claim_draft(int file, const char *draft, const char *path)
{
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    struct stat opened;
    struct stat named;
    /* A file system without locks gives other errors, and is used all the same. */
    bool taken = fcntl(file, F_SETLK, &whole) != 0 && (errno == EACCES || errno == EAGAIN);
    if (taken || fstat(file, &opened) != 0 || stat(draft, &named) != 0 ||
        opened.st_ino != named.st_ino) {
        return FAIL(DC_ERROR_FILE,
                    "cannot write the checkpoint %.500s: another process is writing it", path);
    }
    return ftruncate(file, 0) == 0 ? DC_OK : file_failure("write", path);
}

static dc_status fill_draft(int file, const char *draft, const char *path, char *bytes, size_t size)
{
    TRY(claim_draft(file, draft, path));
    struct stat old;
    if (stat(path, &old) == 0) {
        (void)fchmod(file, old.st_mode & 0777U); /* a private checkpoint stays private */
    }
    if (transfer_all(file, bytes, size, true) && fsync(file) == 0 && rename(draft, path) == 0) {
        return DC_OK;
    }
    dc_status status = file_failure("write", path);
    (void)unlink(draft);
    return status;
}

static dc_status replace_file(const char *path, const char *draft, char *bytes, size_t size)
{
    int file = open(draft, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (file < 0) {
        return file_failure("write", path);
    }
    dc_status status = fill_draft(file, draft, path, bytes, size);
    (void)close(file); /* fsync has reported any failure */
    return status;
}

static dc_status save_file(arena *memory, dc_solver *solver, const char *path)
{
    int64_t size = 0;
    TRY(dc_solver_save(solver, NULL, 0, &size));
    size_t draft_size = strlen(path) + sizeof ".part";
    char *bytes = ARENA_NEW(memory, char, size);
    char *draft = ARENA_NEW(memory, char, draft_size);
    TRY(arena_check(memory));
    (void)snprintf(draft, draft_size, "%s.part", path);
    TRY(dc_solver_save(solver, bytes, size, &size));
    return replace_file(path, draft, bytes, (size_t)size);
}

dc_status dc_solver_save_file(dc_solver *solver, const char *path)
{
    REQUIRE(solver);
    REQUIRE(path);
    arena memory = {0};
    char target[PATH_MAX]; /* a link stays, and what it points to is replaced */
    struct stat facts;
    bool is_link =
        lstat(path, &facts) == 0 && S_ISLNK(facts.st_mode) && realpath(path, target) != NULL;
    dc_status status = save_file(&memory, solver, is_link ? target : path);
    arena_free(&memory);
    return status;
}

static dc_status load_file(arena *memory, dc_solver *solver, int file, const char *path)
{
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return file_failure("read", path);
    }
    char *bytes = ARENA_NEW(memory, char, facts.st_size);
    TRY(arena_check(memory));
    if (!transfer_all(file, bytes, (size_t)facts.st_size, false)) {
        return file_failure("read", path);
    }
    dc_status status = dc_solver_load(solver, bytes, facts.st_size);
    return status == DC_ERROR_FORMAT ? FAIL(status, "%.500s: %s", path, dc_last_error()) : status;
}

dc_status dc_solver_load_file(dc_solver *solver, const char *path)
{
    REQUIRE(solver);
    REQUIRE(path);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return file_failure("read", path);
    }
    arena memory = {0};
    dc_status status = load_file(&memory, solver, file, path);
    arena_free(&memory);
    (void)close(file);
    return status;
}
