/* The files that the command line asks for: checks their paths early, and writes them. */
#include "output/outputs.h"

#include "answer/plan.h"
#include "common/files.h"
#include "output/assignments.h"
#include "output/map/map.h"
#include "output/plan_files.h"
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

/* An input's path may end in #SHEET. */
static bool is_input(const char *path, const char *input)
{
    if (input == NULL) {
        return false;
    }
    char *file = allocate(strlen(input) + 1, 1);
    memcpy(file, input, strlen(input) + 1);
    struct stat facts;
    for (char *mark = NULL; stat(file, &facts) != 0 && (mark = strrchr(file, '#')) != NULL;) {
        *mark = '\0';
    }
    bool same = same_file(path, file);
    free(file);
    return same;
}

static outcome refuse_used_path(const char *path)
{
    return FAIL(BAD_USAGE, "%s is already an input or an output of this command", path);
}

static outcome rehearse(const arguments *asked, const char *path)
{
    if (path == NULL) {
        return SUCCESS;
    }
    if (path[0] == '\0' || path[0] == '-') {
        return FAIL(BAD_USAGE,
                    "--assignments, --report, --geojson, --plot and --tour take the path of a "
                    "file, not \"%s\"",
                    path);
    }
    bool in_use = is_input(path, asked->path) || is_input(path, asked->costs) ||
                  same_file(path, asked->checkpoint) || same_file(path, "/dev/stdout") ||
                  same_file(path, "/dev/stdin");
    for (int32_t i = 0; i < asked->setting_count; i++) {
        const setting *given = &asked->settings[i];
        bool is_table = strcmp(given->name, "sites") == 0 || strcmp(given->name, "clients") == 0 ||
                        strcmp(given->name, "existing_sites") == 0;
        in_use |= is_table && is_input(path, given->value);
    }
    return in_use ? refuse_used_path(path) : check_writable(path);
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
    TRY(refuse_endings(asked->report, ".pdf .docx .xlsx .csv .png .svg ", "--report writes HTML"));
    TRY(refuse_endings(asked->geojson, ".shp .gpkg .kml .csv .zip .gz ",
                       "--geojson writes GeoJSON"));
    const char *paths[] = {asked->assignments, asked->tour, asked->plot, asked->report,
                           asked->geojson};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        for (size_t earlier = 0; paths[i] != NULL && earlier < i; earlier++) {
            if (same_file(paths[i], paths[earlier])) {
                return refuse_used_path(paths[i]);
            }
        }
        TRY(rehearse(asked, paths[i]));
    }
    return SUCCESS;
}

outcome outputs_check_problem(const arguments *asked, const dc_oracle *oracle)
{
    if ((asked->assignments != NULL || asked->report != NULL) &&
        dc_places_client_count(oracle) < 0 && !has_capacities(oracle) &&
        strcmp(dc_oracle_kind(oracle), "location") != 0) {
        return FAIL(BAD_USAGE, "%s is for location problems, not %s",
                    asked->report != NULL ? "--report" : "--assignments", dc_oracle_kind(oracle));
    }
    if (asked->tour != NULL && dc_tour_city_count(oracle) < 0) {
        return FAIL(BAD_USAGE, "--tour is for tours, not %s", dc_oracle_kind(oracle));
    }
    if ((asked->plot != NULL || asked->geojson != NULL) &&
        (places_count(oracle, "site_points") == 0 || places_count(oracle, "client_points") == 0)) {
        return FAIL(BAD_USAGE,
                    "%s needs coordinates: a table of points, or --sites and "
                    "--clients with x and y, or latitude and longitude",
                    asked->plot != NULL ? "--plot" : "--geojson");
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
    const struct {
        const char *path;
        answer_writer *writer;
        const char *plan_format; /* if the library is the writer */
    } files[] = {{asked->assignments, .writer = write_assignments},
                 {asked->plot, .writer = write_map},
                 {asked->tour, .writer = write_tour},
                 {asked->report, .plan_format = "html"},
                 {asked->geojson, .plan_format = "geojson"}};
    outcome status = SUCCESS;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        const char *path = files[i].path;
        if (path != NULL && result->solution == NULL) {
            complain("there is no solution, so %s was not written", path);
        } else if (path != NULL) {
            outcome written = files[i].writer != NULL
                                  ? write_answer(path, files[i].writer, result)
                                  : write_plan_file(path, files[i].plan_format, asked, result);
            status = written != SUCCESS ? BAD_INPUT : status;
        }
    }
    return status;
}
