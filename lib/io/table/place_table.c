/* Tells the main table's shape, reads all the tables, and hands their data to planning/model.h. */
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
    if (planning_needs_radius(problem) && isnan(options[READER_RADIUS].number)) {
        return FAIL(DC_ERROR_ARGUMENT, "the problem %s needs the option radius", name);
    }
    if ((constant || column) && !planning_has_fixed_costs(problem)) {
        return FAIL(DC_ERROR_ARGUMENT, "the problem %s has no fixed costs; location and cover do",
                    name);
    }
    if (constant && column) {
        return FAIL(DC_ERROR_ARGUMENT, "set the option fixed_cost or fixed_cost_column, not both");
    }
    return DC_OK;
}

/* Two rows are asked, so that one spoilt cell does not make a matrix look like pairs. */
static bool has_two_names_a_row(headed_table *table)
{
    int32_t row = 0;
    for (table->rows.next = table->body; row < 2 && csv_next(&table->rows); row++) {
        int32_t names = 0;
        for (int32_t column = 0; column < table->rows.count; column++) {
            names += csv_kind(table->rows.cells[column]) == CELL_NAME;
        }
        if (names < 2) {
            return false;
        }
    }
    return row > 0;
}

static int32_t detect_shape(const column_search *search, headed_table *table)
{
    bool names_both = column_exists(search, table, READER_SITE_COLUMN) &&
                      column_exists(search, table, READER_CLIENT_COLUMN);
    bool has_cost = column_exists(search, table, READER_COST_COLUMN);
    if (column_is_named(search, READER_COST_COLUMN) || (names_both && has_cost)) {
        return SHAPE_PAIRS;
    }
    for (int32_t kind = READER_X_COLUMN; kind <= READER_LONGITUDE_COLUMN; kind++) {
        bool is_telling = kind != READER_X_COLUMN && kind != READER_Y_COLUMN;
        bool has_mate = kind == READER_X_COLUMN && column_exists(search, table, READER_Y_COLUMN);
        if (column_exists(search, table, kind) &&
            (is_telling || has_mate || column_is_named(search, kind))) {
            return SHAPE_POINTS;
        }
    }
    return names_both || has_cost || has_two_names_a_row(table) ? SHAPE_PAIRS : SHAPE_MATRIX;
}

static dc_status read_main_table(place_reading *read)
{
    static dc_status (*const readers[])(place_reading *,
                                        headed_table *) = {[SHAPE_MATRIX] = read_place_matrix,
                                                           [SHAPE_PAIRS] = read_place_pairs,
                                                           [SHAPE_POINTS] = read_place_points};
    column_search *search = &read->search;
    headed_table table;
    TRY(headed_open(read->input, search->options, search, &table));
    read->shape = (int32_t)search->options[READER_SHAPE].number;
    if (read->shape == SHAPE_AUTO) {
        read->shape = detect_shape(search, &table);
    }
    (void)snprintf(search->used, sizeof search->used, "%s", shape_names[read->shape]);
    TRY(readers[read->shape](read, &table));
    if (read->clients.count == 0) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: no row follows the header", read->input->name);
    }
    return DC_OK;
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
    }
    return DC_OK;
}

static dc_status group_of(const place_list *list, place_group *group)
{
    *group = (place_group){.count = list->count, .amounts = list->amounts, .points = list->points};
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
                          .sites_are_clients = from_points && options[READER_SITES].text[0] == '\0',
                          .listed = read->listed,
                          .problem_name = options[READER_PROBLEM].text,
                          .shape = shape_names[read->shape],
                          .reading = read->search.used};
    TRY(group_of(&read->sites, &data.sites));
    TRY(group_of(&read->clients, &data.clients));
    TRY(read_planning_terms(options, &data.terms));
    return planning_create_model(&data, out);
}

dc_status read_places(source *input, const option_value *options, dc_oracle **out)
{
    planning_problem problem =
        (planning_problem)(options[READER_PROBLEM].number - PROBLEM_PLANNING);
    place_reading read = {.input = input,
                          .search = {.options = options},
                          .sites = {.names = {.memory = &input->memory}},
                          .clients = {.names = {.memory = &input->memory}}};
    TRY(check_options(&read.search, problem));
    TRY(read_main_table(&read));
    source_drop_text(input);
    TRY(join_place_table(&read, &site_role, &read.sites));
    TRY(join_place_table(&read, &client_role, &read.clients));
    TRY(column_check_named(&read.search));
    TRY(settle_fixed_costs(&read, problem));
    return create_model(&read, problem, out);
}
