/* Loads a file into memory, and finds lines in it. */
#include "io/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_GIBIBYTES = 4
};

dc_status source_check_size(const char *name, uint64_t size)
{
    if (size > (uint64_t)MOST_GIBIBYTES << 30U) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the file is larger than the limit of %d GiB", name,
                    MOST_GIBIBYTES);
    }
    return DC_OK;
}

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
        TRY(source_check_size(input->name, needed - 1));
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

const char *source_line_end(const source *input, const char *place)
{
    const char *found = memchr(place, '\n', (size_t)(source_end(input) - place));
    return found != NULL ? found : source_end(input);
}

long long source_line(const source *input, const char *place)
{
    long long line = 1;
    for (const char *letter = input->text; letter < place; letter++) {
        line += *letter == '\n';
    }
    return line;
}

dc_status source_note_tally(source *input, tally seen, const char *sentence)
{
    if (seen.count == 0) {
        return DC_OK;
    }
    long long line = source_line(input, seen.first);
    return seen.count == 1 ? source_note(input, "%s (on line %lld).", sentence, line)
                           : source_note(input, "%s (%lld times, first on line %lld).", sentence,
                                         seen.count, line);
}
