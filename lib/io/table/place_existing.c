/* Sites that are open already: marked in a column of the sites, or listed in a table of their own.
 */
#include "io/table/place_reading.h"

#include "planning/model.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

dc_status read_existing(const csv_table *rows, int32_t column, double *existing)
{
    static const char *const marks[][2] = {
        {"no", "yes"},  {"n", "y"}, {"false", "true"},  {"0", "1"},
        {"0.0", "1.0"}, {"", "x"},  {"closed", "open"}, {"candidate", "existing"}};
    csv_cell cell = csv_at(rows, column);
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        *existing = csv_is(cell, marks[i][1]);
        if (*existing != 0 || csv_is(cell, marks[i][0])) {
            return DC_OK;
        }
    }
    return csv_is_missing(cell)
               ? DC_OK
               : CSV_FAIL(rows, column,
                          "expected yes, true, 1, x, open or existing, or else no, "
                          "false, 0, closed, candidate or nothing");
}

/* Makes room for `count` places in an array that has `kept`; the new ones are `filler`. */
static dc_status extend(arena *memory, double **numbers, size_t kept, size_t count, double filler)
{
    double *longer = ARENA_NEW(memory, double, count);
    TRY(arena_check(memory));
    for (size_t i = 0; i < count; i++) {
        longer[i] = *numbers != NULL && i < kept ? (*numbers)[i] : filler;
    }
    *numbers = longer;
    return DC_OK;
}

static dc_status make_room(place_reading *read, const place_list *listed)
{
    size_t added = (size_t)listed->count;
    arena *memory = &read->input->memory;
    place_list *sites = &read->sites;
    size_t kept = (size_t)sites->count;
    TRY(extend(memory, &sites->existing, kept, kept + added, 0));
    if (read->shape != SHAPE_POINTS) {
        return DC_OK;
    }
    TRY(extend(memory, &sites->points, 2 * kept, 2 * (kept + added), NAN));
    TRY(sites->amounts != NULL ? extend(memory, &sites->amounts, kept, kept + added, 0) : DC_OK);
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        if (sites->limits[limit] != NULL || listed->limits[limit] != NULL) {
            TRY(extend(memory, &sites->limits[limit], kept, kept + added, NAN));
        }
    }
    return DC_OK;
}

static dc_status add_site(place_reading *read, const place_list *listed, int32_t row,
                          const char *name, const double *point)
{
    place_list *sites = &read->sites;
    int32_t site = 0;
    TRY(names_add(&sites->names, csv_cell_of(name), &site));
    sites->count++;
    sites->existing[site] = 1;
    memcpy(&sites->points[2 * (size_t)site], point, 2 * sizeof *point);
    TRY(take_limits(read, listed, row, site));
    if (sites->amounts == NULL || !planning_has_fixed_costs(read->problem)) {
        return DC_OK;
    }
    sites->amounts[site] = listed->amounts != NULL ? listed->amounts[row] : 0;
    return listed->amounts != NULL || !isnan(read->search.options[READER_FIXED_COST].number)
               ? DC_OK
               : source_note(read->input, "The table of existing sites has no fixed costs, so "
                                          "those that only it lists cost 0.");
}

/* A line is a site that is known by its name, or among points a further one. */
static dc_status mark_or_add(place_reading *read, const place_list *listed, int32_t row,
                             const char *file)
{
    place_list *sites = &read->sites;
    char numbered[32];
    (void)snprintf(numbered, sizeof numbered, "existing %d", row + 1);
    const char *name = listed->names.count > 0 ? names_at(&listed->names, row) : numbered;
    bool among_points = read->shape == SHAPE_POINTS;
    const double *point =
        among_points && listed->points != NULL ? &listed->points[2 * (size_t)row] : NULL;
    int32_t site = 0;
    int32_t client = 0;
    TRY(names_find(&sites->names, csv_cell_of(name), &site));
    TRY(names_find(&read->clients.names, csv_cell_of(name), &client));
    if (site >= 0) {
        if (point != NULL && (point[0] != sites->points[2 * (size_t)site] ||
                              point[1] != sites->points[2 * (size_t)site + 1])) {
            return FAIL(DC_ERROR_FORMAT,
                        "%.400s: the existing site \"%.80s\" has the name of a site with other "
                        "coordinates; rename one of them",
                        file, name);
        }
        sites->existing[site] = 1;
        return take_limits(read, listed, row, site);
    }
    if (point == NULL && among_points && client >= 0) {
        point = &read->clients.points[2 * (size_t)client];
    }
    return point != NULL
               ? add_site(read, listed, row, name, point)
               : FAIL(DC_ERROR_FORMAT, "%.300s has the site \"%.80s\", which %.300s lacks", file,
                      name, read->input->name);
}

dc_status join_existing_sites(place_reading *read)
{
    source input = {.name = read->search.options[READER_EXISTING_SITES].text};
    if (input.name[0] == '\0') {
        return DC_OK;
    }
    place_lines lines = no_lines(&read->input->memory);
    dc_status status = read_side_table(read, &site_role, &input, &read->sites, &lines);
    for (size_t i = 0; status == DC_OK && i < input.notes.count; i++) {
        status = source_note(read->input, "Table of existing sites: %s", input.notes.lines[i]);
    }
    arena_free(&input.memory);
    TRY(status);
    place_list listed;
    TRY(lines_to_places(read, &site_role, &lines, &listed));
    TRY(name_by_number(&read->sites));
    TRY(make_room(read, &listed));
    for (int32_t row = 0; row < listed.count; row++) {
        if (listed.existing == NULL || listed.existing[row] != 0) {
            TRY(mark_or_add(read, &listed, row, read->search.options[READER_EXISTING_SITES].text));
        }
    }
    return DC_OK;
}
