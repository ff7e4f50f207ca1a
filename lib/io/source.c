/* Loads a file into memory. */
#include "io/source.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static dc_status fail_with_errno(const char *action, const char *path)
{
    char cause[128] = "unknown error";
    (void)strerror_r(errno, cause, sizeof cause);
    return FAIL(DC_ERROR_FILE, "cannot %s %.400s: %s", action, path, cause);
}

static dc_status read_to_end(source *input, int file)
{
    struct stat facts;
    size_t expected =
        fstat(file, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    size_t capacity = 0;
    for (;;) {
        /* One spare byte lets the end be seen without growing the buffer. */
        size_t needed = (input->size > expected ? input->size : expected) + 1;
        TRY(ARENA_RESERVE(&input->memory, input->buffer, capacity, needed));
        ssize_t count = read(file, input->buffer + input->size, capacity - input->size);
        if (count == 0) {
            input->text = input->buffer;
            return DC_OK;
        }
        if (count > 0) {
            input->size += (size_t)count;
        } else if (errno != EINTR) {
            return fail_with_errno("read", input->name);
        }
    }
}

dc_status source_load(source *input)
{
    int file = open(input->name, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return fail_with_errno("open", input->name);
    }
    dc_status status = read_to_end(input, file);
    (void)close(file);
    return status;
}

void source_replace(source *input, char *buffer, size_t size)
{
    arena_release(&input->memory, input->buffer);
    input->buffer = buffer;
    input->text = buffer;
    input->size = size;
}

void source_drop_text(source *input)
{
    source_replace(input, NULL, 0);
}
