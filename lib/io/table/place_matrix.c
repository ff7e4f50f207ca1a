/* Reads the names, figures and distances of a matrix. */
#include "io/table/place_grid.h"

static int64_t entry_at(const place_grid *grid, int32_t row, int32_t column)
{
    return grid->transposed ? (int64_t)column * grid->row_count + row
                            : (int64_t)row * grid->column_count + column;
}

static dc_status add_name(csv_table *rows, int32_t cell, bool is_last, const char *noun,
                          place_lines *lines)
{
    place_line line = {.detail = -1};
    if (csv_at(rows, cell).length == 0) {
        return CSV_FAIL(rows, cell, "this %s has no name", noun);
    }
    if (is_last) {
        TRY(csv_refuse_total(rows, cell));
    }
    TRY(names_add(&lines->names, rows->cells[cell], &line.name));
    return lines_add(lines, line);
}

static dc_status read_column_names(place_grid *grid, name_list *names)
{
    csv_table *rows = &grid->table->rows;
    place_lines lines = no_lines(&grid->read->input->memory);
    if (grid->layout.header != NULL && csv_seek(rows, grid->layout.header)) {
        for (int32_t i = 0; i < grid->column_count; i++) {
            int32_t cell = grid->columns[i] - grid->layout.header_lacks_corner;
            TRY(add_name(rows, cell, i == grid->column_count - 1, "column", &lines));
        }
    }
    return lines_tell_apart(grid->read->input, &lines, names);
}

/* Reads one figure of a site or a client from the latest row, and makes room with the first. */
static dc_status read_figure(place_grid *grid, int32_t figure, int32_t column, int32_t place)
{
    place_reading *read = grid->read;
    csv_table *rows = &grid->table->rows;
    place_list *places = figure == WEIGHTS ? &read->clients : &read->sites;
    double **numbers = figure < LIMIT_COUNT ? &places->limits[figure] : &places->amounts;
    if (*numbers == NULL) {
        *numbers = unread_numbers(&read->input->memory, places->count);
        TRY(arena_check(&read->input->memory));
    }
    if (figure < LIMIT_COUNT) {
        TRY(read_limit(read, rows, column, figure, &(*numbers)[place]));
        return place == 0 && !has_capacities(read)
                   ? note_ignored_capacities(read->input, "the table")
                   : DC_OK;
    }
    return read_place_amount(rows, column, figure == WEIGHTS ? &client_role : &site_role,
                             &(*numbers)[place]);
}

static bool is_wanted_row(const place_reading *read, int32_t figure, csv_cell name)
{
    int32_t kind = figure_kinds[figure];
    bool is_open = column_is_open(&read->search, kind);
    if (figure >= LIMIT_COUNT) {
        return is_open;
    }
    return (has_capacities(read) ? !limit_is_replaced(read, figure) : figure == CAPACITIES) &&
           (is_open || csv_is(name, read->search.options[kind].text));
}

static dc_status read_figure_rows(place_grid *grid)
{
    csv_table *rows = &grid->table->rows;
    for (int32_t figure = 0; figure < FIGURE_COUNT; figure++) {
        if (grid->figure_rows[figure] == NULL || !csv_seek(rows, grid->figure_rows[figure])) {
            continue;
        }
        csv_cell name = csv_at(rows, grid->name_column);
        bool is_wanted = is_wanted_row(grid->read, figure, name);
        grid->read->search.found[figure_kinds[figure]] |= is_wanted && figure < LIMIT_COUNT;
        TRY(source_note(rows->input, "The row \"%.*s\" was %s the %s.", csv_quoted_length(name),
                        name.text, is_wanted ? "taken for" : "not used for",
                        kind_meaning(figure_kinds[figure])));
        for (int32_t i = 0; is_wanted && i < grid->column_count; i++) {
            TRY(read_figure(grid, figure, grid->columns[i], i));
        }
    }
    return DC_OK;
}

static dc_status read_rows(place_grid *grid, name_list *names)
{
    place_reading *read = grid->read;
    csv_table *rows = &grid->table->rows;
    place_lines lines = no_lines(&read->input->memory);
    int32_t row = 0;
    for (rows->next = grid->layout.body; csv_next(rows);) {
        TRY(headed_check_row(grid->table));
        if (is_figure_row(grid, rows->row)) {
            continue;
        }
        grid->row_text[row] = rows->row;
        if (grid->name_column != NO_COLUMN) {
            TRY(add_name(rows, grid->name_column, row == grid->row_count - 1, "row", &lines));
        }
        for (int32_t figure = 0; figure < FIGURE_COUNT; figure++) {
            if (grid->figure_columns[figure] != NO_COLUMN) {
                TRY(read_figure(grid, figure, grid->figure_columns[figure], row));
            }
        }
        for (int32_t i = 0; i < grid->column_count; i++) {
            TRY(read_distance(rows, grid->columns[i],
                              &read->listed.distances[entry_at(grid, row, i)]));
        }
        row++;
    }
    bool is_asked = read->search.options[READER_SHAPE].number != SHAPE_AUTO;
    if (!is_asked && lines.count > 0 &&
        3 * (int64_t)lines.names.count <= 2 * (int64_t)lines.count) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: many rows have the same name, so each line may be a pair; set the "
                    "option shape to pairs or to matrix",
                    read->input->name);
    }
    return lines_tell_apart(read->input, &lines, names);
}

static dc_status read_grid(place_grid *grid)
{
    place_reading *read = grid->read;
    arena *memory = &read->input->memory;
    place_list *down = grid->transposed ? &read->sites : &read->clients;
    place_list *across = grid->transposed ? &read->clients : &read->sites;
    down->count = grid->row_count;
    across->count = grid->column_count;
    read->listed.count = (int64_t)grid->row_count * grid->column_count;
    read->listed.distances = ARENA_NEW(memory, double, read->listed.count);
    TRY(arena_check(memory));
    TRY(read_column_names(grid, &across->names));
    TRY(read_rows(grid, &down->names));
    TRY(read_figure_rows(grid));
    if (grid->layout.weight_row == NULL) {
        return DC_OK;
    }
    if (read->clients.amounts != NULL) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: the rows have weights already", read->input->name);
    }
    read->clients.amounts = ARENA_NEW(memory, double, read->clients.count);
    TRY(arena_check(memory));
    return csv_read_weight_row(&grid->table->rows, &grid->layout, read->clients.count,
                               read->clients.amounts);
}

dc_status read_place_matrix(place_reading *read, headed_table *table)
{
    place_grid grid;
    TRY(find_grid(read, table, &grid));
    TRY(read_grid(&grid));
    TRY(doubt_summaries(read));
    bool is_chart = false;
    TRY(complete_chart(read, &is_chart));
    if (read->search.options[READER_SHAPE].number == SHAPE_AUTO && !grid.transposed && !is_chart) {
        TRY(doubt_matrix(read, table));
    }
    int64_t gap = find_unexplained_gap(read);
    if (gap >= 0) {
        int64_t client = gap / read->sites.count;
        int64_t site = gap % read->sites.count;
        csv_seek(&table->rows, grid.row_text[grid.transposed ? site : client]);
        return refuse_gap(&table->rows, grid.columns[grid.transposed ? client : site]);
    }
    for (int32_t column = 0; column < table->width; column++) {
        table->taken[column] = !grid.is_unused[column];
    }
    return finish_table(read, table, !grid.transposed);
}
