/* Checkpoints as files. */
#include "core/file.h"
#include "core/memory.h"

#include <dc/checkpoint.h>

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static dc_status save_file(arena *memory, dc_solver *solver, const char *path)
{
    int64_t size = 0;
    TRY(dc_solver_save(solver, NULL, 0, &size));
    char *bytes = ARENA_NEW(memory, char, size);
    TRY(arena_check(memory));
    TRY(dc_solver_save(solver, bytes, size, &size));
    int error = file_write(path, bytes, size);
    return error == 0 ? DC_OK : file_failure("write the checkpoint", path, error);
}

dc_status dc_solver_save_file(dc_solver *solver, const char *path)
{
    REQUIRE(solver);
    REQUIRE(path);
    arena memory = {0};
    dc_status status = save_file(&memory, solver, path);
    arena_free(&memory);
    return status;
}

static dc_status cannot_read(const char *path)
{
    return file_failure("read the checkpoint", path, errno);
}

static dc_status load_file(arena *memory, dc_solver *solver, int file, const char *path)
{
    struct stat facts;
    if (fstat(file, &facts) != 0) {
        return cannot_read(path);
    }
    char *bytes = NULL;
    size_t capacity = 0;
    size_t size = 0;
    TRY(ARENA_RESERVE(memory, bytes, capacity, facts.st_size + 1));
    /* A pipe does not tell its size. A device is not read, as it may have no end. */
    while (S_ISFIFO(facts.st_mode) || size < (size_t)facts.st_size) {
        TRY(ARENA_RESERVE(memory, bytes, capacity, size + 1));
        ssize_t count = read(file, bytes + size, capacity - size);
        if (count < 0 && errno != EINTR) {
            return cannot_read(path);
        }
        if (count == 0) {
            break;
        }
        size += count > 0 ? (size_t)count : 0;
    }
    dc_status status = dc_solver_load(solver, bytes, (int64_t)size);
    return status == DC_ERROR_FORMAT ? FAIL(status, "%.500s: %s", path, dc_last_error()) : status;
}

dc_status dc_solver_load_file(dc_solver *solver, const char *path)
{
    REQUIRE(solver);
    REQUIRE(path);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return cannot_read(path);
    }
    arena memory = {0};
    dc_status status = load_file(&memory, solver, file, path);
    arena_free(&memory);
    (void)close(file);
    return status;
}
