/* Joins the tables of sites and of clients to a problem, by name. */
#include "io/table/place_reading.h"

#include "core/text.h"
#include "planning/model.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

dc_status name_by_number(place_list *places)
{
    for (int32_t place = places->names.count; place < places->count; place++) {
        char text[16];
        size_t length = (size_t)snprintf(text, sizeof text, "%d", place + 1);
        int32_t number = 0;
        TRY(names_add(&places->names, (csv_cell){text, length, false}, &number));
    }
    return DC_OK;
}

/* The tables of sites or of clients, and the problem's places that they speak of. */
typedef struct place_join {
    place_reading *read;
    const place_role *role;
    const char *file;
    place_list listed;
    int32_t *row_of; /* for each of the problem's places; -1 if it has no line */
    int32_t matched;
} place_join;

static dc_status match_names(place_join *join, const place_list *places)
{
    arena *memory = &join->read->input->memory;
    TRY(name_by_number(&join->listed));
    join->row_of = ARENA_NEW(memory, int32_t, places->count);
    TRY(arena_check(memory));
    join->matched = 0;
    for (int32_t place = 0; place < places->count; place++) {
        csv_cell name = csv_cell_of(names_at(&places->names, place));
        TRY(names_find(&join->listed.names, name, &join->row_of[place]));
        join->matched += join->row_of[place] >= 0;
    }
    return DC_OK;
}

static dc_status refuse_unlisted(const char *file, const char *noun, const char *name,
                                 const name_list *listed)
{
    return FAIL(DC_ERROR_FORMAT,
                "%.400s has no line for the %s \"%.80s\"; names must match exactly, and its "
                "first is \"%.80s\" (the option name_column picks their column)",
                file, noun, name, names_at(listed, 0));
}

/* Puts `width` numbers a place in the order of `row_of`, and NaN for a row of -1. Without any,
 *out stays as it is. */
static dc_status gather(arena *memory, const double *numbers, size_t width, const int32_t *row_of,
                        int32_t count, double **out)
{
    if (numbers == NULL) {
        return DC_OK;
    }
    double *gathered = unread_numbers(memory, (int64_t)width * count);
    TRY(arena_check(memory));
    for (size_t place = 0; place < (size_t)count; place++) {
        if (row_of[place] >= 0) {
            memcpy(gathered + width * place, numbers + width * (size_t)row_of[place],
                   width * sizeof *numbers);
        }
    }
    *out = gathered;
    return DC_OK;
}

/* Beside points, the tables list the sites. Those without coordinates are among the points. */
static dc_status adopt_sites(place_reading *read, place_list *listed)
{
    place_list *clients = &read->clients;
    if (listed->points == NULL) {
        listed->points = unread_numbers(&read->input->memory, 2 * (int64_t)listed->count);
        TRY(arena_check(&read->input->memory));
    }
    for (size_t site = 0; site < (size_t)listed->count; site++) {
        if (!isnan(listed->points[2 * site])) {
            continue;
        }
        TRY(name_by_number(listed));
        const char *name = names_at(&listed->names, (int32_t)site);
        int32_t client = 0;
        TRY(names_find(&clients->names, csv_cell_of(name), &client));
        if (client < 0) {
            return refuse_unlisted(read->input->name, "site", name, &clients->names);
        }
        memcpy(&listed->points[2 * site], &clients->points[2 * (size_t)client], 2 * sizeof(double));
    }
    read->sites = *listed;
    return DC_OK;
}

/* A client that only its own table lists has no usable pair. To drop it would hide that. */
static dc_status add_unpaired_clients(place_join *join)
{
    place_reading *read = join->read;
    place_list *clients = &read->clients;
    for (int32_t row = 0; row < join->listed.count; row++) {
        const char *name = names_at(&join->listed.names, row);
        int32_t client = 0;
        TRY(names_add(&clients->names, csv_cell_of(name), &client));
        bool lacks_weight = clients->amounts != NULL && join->listed.amounts == NULL;
        if (client >= clients->count && (read->shape != SHAPE_PAIRS || lacks_weight)) {
            return FAIL(DC_ERROR_FORMAT, "%.300s has the client \"%.80s\", which %.300s lacks",
                        join->file, name, read->input->name);
        }
    }
    clients->count = clients->names.count;
    return match_names(join, clients);
}

static void keep_distances(distance_list *listed, int32_t site_count, const int32_t *new_site)
{
    int64_t kept = 0;
    for (int64_t i = 0; i < listed->count; i++) {
        int32_t site = new_site[listed->sites != NULL ? listed->sites[i] : i % site_count];
        if (site >= 0 && listed->sites != NULL) {
            listed->clients[kept] = listed->clients[i];
            listed->sites[kept] = site;
        }
        listed->distances[kept] = listed->distances[i];
        kept += site >= 0;
    }
    listed->count = kept;
}

/* A table of some of the sites is a shortlist. */
static dc_status drop_unlisted_sites(place_join *join)
{
    place_reading *read = join->read;
    arena *memory = &read->input->memory;
    place_list *sites = &read->sites;
    place_list kept = {.names = {.memory = memory}};
    int32_t *new_site = ARENA_NEW(memory, int32_t, sites->count);
    int32_t *old_site = ARENA_NEW(memory, int32_t, sites->count);
    TRY(arena_check(memory));
    int32_t first = -1;
    for (int32_t site = 0; site < sites->count; site++) {
        new_site[site] = -1;
        if (join->row_of[site] >= 0) {
            TRY(names_add(&kept.names, csv_cell_of(names_at(&sites->names, site)),
                          &new_site[site]));
            old_site[kept.count++] = site;
        } else if (first < 0) {
            first = site;
        }
    }
    TRY(source_note(read->input,
                    "Sites that the table of sites lacks were left out (%d, the first \"%s\").",
                    sites->count - kept.count, names_at(&sites->names, first)));
    TRY(gather(memory, sites->amounts, 1, old_site, kept.count, &kept.amounts));
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        TRY(gather(memory, sites->limits[limit], 1, old_site, kept.count, &kept.limits[limit]));
    }
    keep_distances(&read->listed, sites->count, new_site);
    *sites = kept;
    return match_names(join, sites);
}

/* A place may lack a line only if every line was found, so that no name can be misspelt. A line
   missing among fixed costs or capacities is more likely a slip than a choice. */
static dc_status settle_unlisted(place_join *join, place_list *places)
{
    bool is_site = join->role == &site_role;
    bool has_amounts = join->listed.amounts != NULL;
    bool has_costs = has_amounts && planning_has_fixed_costs(join->read->problem);
    has_costs |= join->listed.limits[CAPACITIES] != NULL && has_capacities(join->read);
    if (join->matched == join->listed.count && (is_site ? !has_costs : has_amounts)) {
        return is_site ? drop_unlisted_sites(join) : DC_OK;
    }
    int32_t place = 0;
    while (join->row_of[place] >= 0) {
        place++;
    }
    return refuse_unlisted(join->file, join->role->noun, names_at(&places->names, place),
                           &join->listed.names);
}

static dc_status compare_amounts(const place_join *join, place_list *places)
{
    const place_role *role = join->role;
    source *input = join->read->input;
    double *amounts = join->listed.amounts;
    if (places->amounts == NULL || amounts == NULL) {
        return DC_OK;
    }
    if (places->amounts_guessed && !join->listed.amounts_guessed) {
        return source_note(input, "The %s of the table of %ss replace those of the main table.",
                           kind_meaning(role->amount), role->noun);
    }
    for (int32_t place = 0; place < places->count; place++) {
        double given = join->row_of[place] >= 0 ? amounts[join->row_of[place]] : 0;
        if (!isnan(places->amounts[place]) && !isnan(given) && places->amounts[place] != given) {
            return FAIL(DC_ERROR_FORMAT,
                        "%.300s gives the %s \"%.80s\" %s, but %.300s gives %s; set the option %s "
                        "to a column that only one of them has",
                        join->file, role->noun, names_at(&places->names, place), number_text(given),
                        input->name, number_text(places->amounts[place]),
                        reader_options.rows[role->amount].name);
        }
    }
    return DC_OK;
}

static dc_status join_by_name(place_join *join, place_list *places)
{
    source *input = join->read->input;
    const place_list *listed = &join->listed;
    TRY(match_names(join, places));
    if (join->matched < places->count) {
        TRY(settle_unlisted(join, places));
    }
    TRY(compare_amounts(join, places));
    if (join->role == &client_role && listed->count > join->matched) {
        TRY(add_unpaired_clients(join));
    }
    places->names.has_two_forms |= listed->names.has_two_forms;
    TRY(gather(&input->memory, listed->amounts, 1, join->row_of, places->count, &places->amounts));
    TRY(gather(&input->memory, listed->existing, 1, join->row_of, places->count,
               &places->existing));
    for (int32_t site = 0; join->role == &site_role && site < places->count; site++) {
        TRY(take_limits(join->read, listed, join->row_of[site], site));
    }
    TRY(gather(&input->memory, places->points == NULL ? listed->points : NULL, 2, join->row_of,
               places->count, &places->points));
    for (size_t place = 0; places->points != NULL && place < (size_t)places->count; place++) {
        if (isnan(places->points[2 * place])) {
            places->points = NULL;
            TRY(source_note(input, "The %s \"%s\" has no coordinates, so there can be no map.",
                            join->role->noun, names_at(&places->names, (int32_t)place)));
        }
    }
    return DC_OK;
}

/* The notes go to the oracle by way of the main input, and say which table they are about. */
static dc_status read_one_table(place_join *join, const char *path, bool is_alone,
                                place_list *known, place_lines *lines)
{
    source input = {.name = path};
    dc_status status = read_side_table(join->read, join->role, &input, known, lines);
    for (size_t i = 0; status == DC_OK && i < input.notes.count; i++) {
        status = source_note(join->read->input, "Table of %ss%s%s: %s", join->role->noun,
                             is_alone ? "" : " ", is_alone ? "" : path, input.notes.lines[i]);
    }
    arena_free(&input.memory);
    return status;
}

dc_status join_place_table(place_reading *read, const place_role *role, place_list *places)
{
    if (!has_own_table(read, role)) {
        return DC_OK;
    }
    arena *memory = &read->input->memory;
    place_join join = {.read = read, .role = role, .file = read->search.options[role->table].text};
    bool are_adopted = read->shape == SHAPE_POINTS && role == &site_role;
    bool is_alone = strchr(join.file, '\n') == NULL;
    place_lines lines = no_lines(memory);
    for (const char *rest = join.file; rest != NULL;) {
        size_t length = strcspn(rest, "\n");
        const char *path = arena_text(memory, rest, length);
        TRY(arena_check(memory));
        TRY(read_one_table(&join, path, is_alone, are_adopted ? &read->clients : places, &lines));
        join.file = is_alone             ? path
                    : role == &site_role ? "the list of sites"
                                         : "the list of clients";
        rest = rest[length] != '\0' ? rest + length + 1 : NULL;
    }
    TRY(lines_to_places(read, role, &lines, &join.listed));
    return are_adopted ? adopt_sites(read, &join.listed) : join_by_name(&join, places);
}
