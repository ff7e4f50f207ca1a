/* Loads a file into memory, and finds lines in it. */
#include "io/text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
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

/* Both names may hold a #, so the longest path that exists is the file's. */
static dc_status split_off_sheet(source *input)
{
    if (strchr(input->name, '#') == NULL || access(input->name, F_OK) == 0) {
        return DC_OK;
    }
    char *path = arena_text(&input->memory, input->name, strlen(input->name));
    TRY(arena_check(&input->memory));
    for (char *mark = NULL; (mark = strrchr(path, '#')) != NULL;) {
        *mark = '\0';
        if (access(path, F_OK) != 0) {
            continue;
        }
        if (input->sheet != NULL) {
            return FAIL(DC_ERROR_ARGUMENT, "%.400s names a sheet, and so does the option sheet",
                        input->name);
        }
        input->sheet = input->name + (mark - path) + 1;
        input->name = path;
        break;
    }
    return DC_OK;
}

dc_status source_load(source *input)
{
    TRY(split_off_sheet(input));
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

bool source_starts_with(const source *input, const char *prefix, size_t length)
{
    return input->size >= length && memcmp(input->text, prefix, length) == 0;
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

place_name source_place(const source *input, const char *place)
{
    static const char *const units[] = {
        [FROM_TEXT] = "line", [FROM_XLSX] = "row", [FROM_GEOJSON] = "feature"};
    long long number = source_line(input, place) - (input->origin == FROM_GEOJSON);
    place_name name = {"the properties' names"};
    if (number > 0) {
        (void)snprintf(name.text, sizeof name.text, "%s %lld", units[input->origin], number);
    }
    return name;
}

place_name source_column(source_origin origin, int32_t column)
{
    place_name name = {""};
    if (origin != FROM_XLSX) {
        (void)snprintf(name.text, sizeof name.text, "%d", column);
        return name;
    }
    for (; column > 0; column = (column - 1) / 26) {
        memmove(name.text + 1, name.text, sizeof name.text - 1);
        name.text[0] = (char)('A' + (column - 1) % 26);
    }
    return name;
}

dc_status source_note_tally(source *input, tally seen, const char *sentence)
{
    if (seen.count == 0) {
        return DC_OK;
    }
    place_name first = source_place(input, seen.first);
    return seen.count == 1 ? source_note(input, "%s (on %s).", sentence, first.text)
                           : source_note(input, "%s (%lld times, first on %s).", sentence,
                                         seen.count, first.text);
}
