/* Writes a file whole or not at all: under another name first, which then replaces the old file. */
#define _XOPEN_SOURCE 700 /* NOLINT: the standard way to ask for realpath */

#include "dcsolve.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef void answer_writer(FILE *file, const answer *result);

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

/* Without a writer, only tries whether a file can be made there. */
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

static outcome write_file(const char *path, answer_writer *write, const answer *result)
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

static bool same_file(const char *path, const char *other)
{
    struct stat first;
    struct stat second;
    return other != NULL &&
           (strcmp(path, other) == 0 ||
            (stat(path, &first) == 0 && stat(other, &second) == 0 && S_ISREG(first.st_mode) &&
             first.st_dev == second.st_dev && first.st_ino == second.st_ino));
}

static outcome rehearse(const arguments *asked, const char *path, const char *other_output)
{
    if (path == NULL) {
        return SUCCESS;
    }
    if (path[0] == '\0' || path[0] == '-') {
        return FAIL(BAD_USAGE,
                    "--assignments, --plot and --tour take the path of a file, not \"%s\"", path);
    }
    bool in_use = same_file(path, asked->path) || same_file(path, asked->costs) ||
                  same_file(path, asked->checkpoint) || same_file(path, other_output) ||
                  same_file(path, "/dev/stdout");
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        bool is_table = strcmp(given->name, "sites") == 0 || strcmp(given->name, "clients") == 0;
        in_use |= is_table && same_file(path, given->value);
    }
    if (in_use) {
        return FAIL(BAD_USAGE, "%s is already an input or an output of this command", path);
    }
    return write_file(path, NULL, NULL);
}

/* A file whose name promises another format would not open. */
static outcome refuse_endings(const char *path, const char *endings, const char *what_is_written)
{
    const char *ending = path != NULL ? strrchr(path, '.') : NULL;
    char word[16];
    (void)snprintf(word, sizeof word, "%s ", ending != NULL ? ending : "none");
    for (char *letter = word; *letter != '\0'; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    return strstr(endings, word) == NULL
               ? SUCCESS
               : FAIL(BAD_USAGE, "%s, so its file cannot end in %s", what_is_written, ending);
}

outcome outputs_check_paths(const arguments *asked)
{
    TRY(refuse_endings(asked->plot, ".png .jpg .jpeg .gif .pdf ", "--plot writes SVG"));
    TRY(refuse_endings(asked->assignments, ".xlsx .xls .ods .json ", "--assignments writes CSV"));
    TRY(rehearse(asked, asked->assignments, asked->plot));
    TRY(rehearse(asked, asked->tour, NULL));
    return rehearse(asked, asked->plot, NULL);
}

outcome outputs_check_problem(const arguments *asked, const dc_oracle *oracle)
{
    if (asked->assignments != NULL && dc_places_client_count(oracle) < 0 &&
        strcmp(dc_oracle_kind(oracle), "location") != 0) {
        return FAIL(BAD_USAGE, "--assignments is for location problems, not %s",
                    dc_oracle_kind(oracle));
    }
    if (asked->tour != NULL && dc_tour_city_count(oracle) < 0) {
        return FAIL(BAD_USAGE, "--tour is for tours, not %s", dc_oracle_kind(oracle));
    }
    if (asked->plot != NULL &&
        (places_count(oracle, "site_points") == 0 || places_count(oracle, "client_points") == 0)) {
        return FAIL(BAD_USAGE, "--plot needs coordinates: a table of points, or --sites and "
                               "--clients with x and y, or latitude and longitude");
    }
    return SUCCESS;
}

static void assignments_of(FILE *file, const answer *result)
{
    write_assignments(file, result->plan);
}

static void map_of(FILE *file, const answer *result)
{
    write_map(file, result->plan);
}

outcome outputs_write(const arguments *asked, const answer *result)
{
    const char *paths[] = {asked->assignments, asked->plot, asked->tour};
    answer_writer *const writers[] = {assignments_of, map_of, write_tour};
    outcome status = SUCCESS;
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        if (paths[i] != NULL && result->solution == NULL) {
            complain("there is no solution, so %s was not written", paths[i]);
        } else if (paths[i] != NULL && write_file(paths[i], writers[i], result) != SUCCESS) {
            status = BAD_INPUT;
        }
    }
    return status;
}
