/* The files that the command line asks for: checks their paths early, and writes them. */
#include "output/outputs.h"

#include "answer/plan.h"
#include "common/files.h"
#include "output/assignments.h"
#include "output/map/map.h"
#include "output/tour_file.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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
                  same_file(path, "/dev/stdout") || same_file(path, "/dev/stdin");
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        bool is_table = strcmp(given->name, "sites") == 0 || strcmp(given->name, "clients") == 0;
        in_use |= is_table && same_file(path, given->value);
    }
    if (in_use) {
        return FAIL(BAD_USAGE, "%s is already an input or an output of this command", path);
    }
    return check_writable(path);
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

typedef void answer_writer(FILE *file, const answer *result);

/* Gathers the writer's output in memory, so that the file can be written whole. */
static outcome write_answer(const char *path, answer_writer *write, const answer *result)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&bytes, &size);
    bool gathered = memory != NULL;
    if (gathered) {
        write(memory, result);
        gathered = !ferror(memory);
        gathered &= fclose(memory) == 0;
    }
    outcome status = gathered ? write_file(path, bytes, size)
                              : FAIL(BAD_INPUT, "cannot write %s: out of memory", path);
    free(bytes);
    return status;
}

outcome outputs_write(const arguments *asked, const answer *result)
{
    const char *paths[] = {asked->assignments, asked->plot, asked->tour};
    answer_writer *const writers[] = {write_assignments, write_map, write_tour};
    outcome status = SUCCESS;
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        if (paths[i] != NULL && result->solution == NULL) {
            complain("there is no solution, so %s was not written", paths[i]);
        } else if (paths[i] != NULL && write_answer(paths[i], writers[i], result) != SUCCESS) {
            status = BAD_INPUT;
        }
    }
    return status;
}
