/* Reads all the tables, and hands their data to planning/model.h. */
#include "io/table/place_table.h"

#include "core/text.h"
#include "io/table/place_reading.h"
#include "planning/model.h"

#include <math.h>
#include <stdio.h>

static const char *const shape_names[] = {
    [SHAPE_MATRIX] = "matrix", [SHAPE_PAIRS] = "pairs", [SHAPE_POINTS] = "points"};

static dc_status check_options(const column_search *search, planning_problem problem)
{
    const option_value *options = search->options;
    const char *name = options[READER_PROBLEM].text;
    bool constant = !isnan(options[READER_FIXED_COST].number);
    bool column = column_is_named(search, READER_FIXED_COST_COLUMN);
    if ((constant || column) && !planning_has_fixed_costs(problem)) {
        return FAIL(DC_ERROR_ARGUMENT, "the problem %s has no fixed costs; location and cover do",
                    name);
    }
    if (constant && column) {
        return FAIL(DC_ERROR_ARGUMENT, "set the option fixed_cost or fixed_cost_column, not both");
    }
    return DC_OK;
}

static dc_status read_main_table(place_reading *read)
{
    static dc_status (*const readers[])(place_reading *,
                                        headed_table *) = {[SHAPE_MATRIX] = read_place_matrix,
                                                           [SHAPE_PAIRS] = read_place_pairs,
                                                           [SHAPE_POINTS] = read_place_points};
    column_search *search = &read->search;
    headed_table table;
    TRY(column_open_table(search, read->input, search->options, &table));
    read->shape = (int32_t)search->options[READER_SHAPE].number;
    if (read->shape == SHAPE_AUTO) {
        read->shape = detect_shape(search, &table);
    } else if (read->shape == SHAPE_TRANSPOSED) {
        read->shape = SHAPE_MATRIX;
    }
    (void)snprintf(search->used, sizeof search->used, "%s", shape_names[read->shape]);
    return readers[read->shape](read, &table);
}

/* The sites of one table may have no fixed costs where those of another do. */
static dc_status settle_missing_costs(place_reading *read)
{
    place_list *sites = &read->sites;
    int32_t count = 0;
    for (int32_t site = 0; sites->amounts != NULL && site < sites->count; site++) {
        if (isnan(sites->amounts[site])) {
            sites->amounts[site] = 0;
            count++;
        }
    }
    return count == 0
               ? DC_OK
               : source_note(read->input, "No fixed cost is given for %d site%s, so it is 0.",
                             count, count > 1 ? "s" : "");
}

static dc_status settle_fixed_costs(place_reading *read, planning_problem problem)
{
    double constant = read->search.options[READER_FIXED_COST].number;
    place_list *sites = &read->sites;
    if (!isnan(constant)) {
        sites->amounts = ARENA_NEW(&read->input->memory, double, sites->count);
        TRY(arena_check(&read->input->memory));
        for (int32_t site = 0; site < sites->count; site++) {
            sites->amounts[site] = constant;
        }
    }
    if (problem == PLANNING_LOCATION && sites->amounts == NULL) {
        return FAIL(
            DC_ERROR_ARGUMENT,
            "the problem location needs fixed costs: set the option fixed_cost, the option sites "
            "or the option fixed_cost_column, or solve the problem median; the columns are %s",
            read->search.headings);
    }
    if (sites->amounts != NULL && !planning_has_fixed_costs(problem)) {
        list_append(read->search.used, sizeof read->search.used,
                    "but this problem ignores fixed costs");
        sites->amounts = NULL;
        return source_note(read->input, "The problem %s ignores the fixed costs.",
                           read->search.options[READER_PROBLEM].text);
    }
    return settle_missing_costs(read);
}

static dc_status note_whole_reading(place_reading *read)
{
    if (read->clients.amounts == NULL && read->possible_weights[0] != '\0' &&
        weights_matter(read) && column_is_open(&read->search, READER_WEIGHT_COLUMN)) {
        TRY(source_note(
            read->input,
            "Every client has the weight 1. To weigh them, set the option weight_column "
            "(perhaps %s).",
            read->possible_weights));
    }
    if (read->clients.amounts == NULL && has_capacities(read)) {
        TRY(source_note(read->input, "Without weights, a capacity is a number of clients."));
    }
    if (read->sites.names.has_two_forms || read->clients.names.has_two_forms) {
        TRY(source_note(read->input, "Names that differ only in how Unicode writes an accent were "
                                     "taken for one."));
    }
    return DC_OK;
}

static dc_status group_of(const place_list *list, place_group *group)
{
    *group = (place_group){.count = list->count,
                           .amounts = list->amounts,
                           .capacities = list->limits[CAPACITIES],
                           .least_loads = list->limits[LEAST_LOADS],
                           .points = list->points};
    return names_array(&list->names, &group->names);
}

static dc_status create_model(const place_reading *read, planning_problem problem, dc_oracle **out)
{
    const option_value *options = read->search.options;
    bool from_points = read->shape == SHAPE_POINTS;
    planning_data data = {.problem = problem,
                          .radius = options[READER_RADIUS].number,
                          .metric = read->metric,
                          .from_points = from_points,
                          .sites_are_clients = from_points &&
                                               options[READER_SITES].text[0] == '\0' &&
                                               read->sites.count == read->clients.count,
                          .existing = read->sites.existing,
                          .listed = read->listed,
                          .problem_name = options[READER_PROBLEM].text,
                          .shape = shape_names[read->shape],
                          .reading = read->search.used};
    TRY(group_of(&read->sites, &data.sites));
    TRY(group_of(&read->clients, &data.clients));
    TRY(read_planning_terms(options, &data.terms));
    return planning_create_model(&data, out);
}

static dc_status read_tables(place_reading *read)
{
    TRY(read_main_table(read));
    source_drop_text(read->input);
    TRY(join_place_table(read, &site_role, &read->sites));
    TRY(join_place_table(read, &client_role, &read->clients));
    TRY(join_existing_sites(read));
    TRY(column_check_named(&read->search));
    TRY(settle_distances(read));
    TRY(note_strays(read));
    TRY(settle_weights(read));
    TRY(settle_fixed_costs(read, read->problem));
    TRY(settle_limits(read));
    return note_whole_reading(read);
}

dc_status read_places(source *input, const option_value *options, dc_oracle **out)
{
    planning_problem problem =
        (planning_problem)(options[READER_PROBLEM].number - PROBLEM_PLANNING);
    place_reading read = {.input = input,
                          .search = {.options = options},
                          .problem = problem,
                          .sites = {.names = {.memory = &input->memory}},
                          .clients = {.names = {.memory = &input->memory}}};
    TRY(check_options(&read.search, problem));
    dc_status status = read_tables(&read);
    /* One message names all that is missing. */
    if (planning_needs_radius(problem) && isnan(options[READER_RADIUS].number) &&
        status != DC_ERROR_MEMORY) {
        return FAIL(status != DC_OK ? status : DC_ERROR_ARGUMENT,
                    "%s%sthe problem %s needs the option radius",
                    status != DC_OK ? dc_last_error() : "", status != DC_OK ? "; also, " : "",
                    options[READER_PROBLEM].text);
    }
    TRY(status);
    return create_model(&read, problem, out);
}
