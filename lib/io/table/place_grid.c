/* Sorts a matrix's rows and columns by what they hold. Any that is not recognised holds distances,
   so a mistake here would open a site called "patients". */
#include "io/table/place_grid.h"

#include "core/text.h"

enum {
    SMALLEST_TRACT = 100000, /* of the names with a fraction, such as 360610001.01 */
    EDGE_ROWS = 3 /* so many at the top and at the bottom may hold something other than distances */
};

const int32_t figure_kinds[FIGURE_COUNT] = {READER_CAPACITY_COLUMN, READER_LEAST_LOAD_COLUMN,
                                            READER_WEIGHT_COLUMN, READER_FIXED_COST_COLUMN};

/* Whether a heading says that names lie below it, even if they are numbers. */
static bool heads_names(const headed_table *table, int32_t column)
{
    csv_cell heading = table->headings[column];
    const column_values *values = &table->values[column];
    bool is_site = heading_rank(heading, READER_SITE_COLUMN) > 0 &&
                   heading_rank(heading, READER_NAME_COLUMN) == 0;
    if (holds_numbers(table, column) &&
        (is_site || (values->fractions > 0 && values->least < SMALLEST_TRACT))) {
        return false;
    }
    return heading_is_plain(heading, READER_CLIENT_COLUMN) ||
           heading_is_plain(heading, COLUMN_ORIGIN) || heading_has(heading, " unnamed") ||
           csv_is(heading, "node") || csv_is(heading, "location") ||
           heading_is_plain(heading, COLUMN_INDEX) ||
           heading_is_plain(heading, READER_NAME_COLUMN) ||
           (heading_has(heading, " id code no nr number") && !has_like_neighbour(table, column));
}

/* As "PLZ" is before "Site 1" and "Site 2". */
static bool is_odd_one_out(const headed_table *table, int32_t column)
{
    csv_cell heading = table->headings[column];
    return column + 2 < table->width && csv_kind(heading) == CELL_NAME &&
           heading_rank(heading, READER_SITE_COLUMN) == 0 &&
           heading_rank(heading, READER_WEIGHT_COLUMN) == 0 && !has_like_neighbour(table, column) &&
           headings_share_word(table->headings[column + 1], table->headings[column + 2]);
}

/* pandas calls the columns of an array 0, 1, 2 and so on. A square table may be points on a line.
 */
static bool has_numbered_header(const headed_table *table)
{
    bool counts = table->width > 2 && table->rows.row_count != table->width;
    int32_t fractions = 0;
    for (int32_t column = 0; counts && column < table->width; column++) {
        counts = csv_is(table->headings[column], number_text(column));
        fractions += table->values[column].fractions;
    }
    return counts && fractions > table->sampled;
}

/* Whether the header's missing cell is its last, which is written but empty. */
static bool is_open_ended(headed_table *table, const csv_layout *layout)
{
    return csv_seek(&table->rows, layout->header) && table->rows.written == layout->width;
}

static dc_status find_layout(place_grid *grid)
{
    headed_table *table = grid->table;
    const column_search *search = &grid->read->search;
    option_value options[READER_OPTION_COUNT];
    memcpy(options, search->options, sizeof options);
    bool is_open = options[READER_ROW_NAMES].number == CHOICE_AUTO &&
                   options[READER_WEIGHT_LINE].number != CHOICE_YES && table->width > 1 &&
                   csv_seek(&table->rows, table->body) && table->rows.count <= table->width;
    bool is_plain = is_open && heads_names(table, 0);
    if (is_plain && options[READER_HEADER].number == CHOICE_AUTO && table->width > 2 &&
        csv_kind(table->headings[1]) == CELL_NUMBER) {
        options[READER_HEADER].number = CHOICE_YES;
    }
    if (is_plain || (is_open && (is_odd_one_out(table, 0) || holds_text(table, 1)) &&
                     holds_distinct_keys(table, 0))) {
        options[READER_ROW_NAMES].number = CHOICE_YES;
        if (holds_numbers(table, 0)) {
            TRY(source_note(table->rows.input,
                            "The numbers in the column %s were taken for names; if they are "
                            "distances, set the option row_names to no.",
                            column_text(table, 0)));
        }
    }
    if (is_open && options[READER_HEADER].number == CHOICE_AUTO && has_numbered_header(table)) {
        options[READER_HEADER].number = CHOICE_YES;
        TRY(source_note(table->rows.input,
                        "The first row, which counts from 0, was taken for the sites' names; if it "
                        "holds distances, set the option header to no."));
    }
    TRY(csv_find_layout(&table->rows, options, &(matrix_rules){.weighted = true}, &grid->layout));
    if (grid->layout.header_lacks_corner &&
        search->options[READER_ROW_NAMES].number == CHOICE_AUTO && holds_numbers(table, 0) &&
        is_open_ended(table, &grid->layout)) {
        return CSV_FAIL(&table->rows, table->rows.count, "this column has no name");
    }
    return headed_set_header(table, grid->layout.header, grid->layout.body, grid->layout.width);
}

/* Whether a column is surely no site, wherever it stands: "zone", "tract_id", "OBJECTID". */
static bool numbers_rows(const headed_table *table, int32_t column)
{
    csv_cell heading = table->headings[column];
    return heading_has(heading, " objectid fid unnamed") ||
           (heading_has(heading, " id geoid code index zone tract zip") &&
            !holds_text(table, column) && heads_names(table, column) &&
            !has_like_neighbour(table, column));
}

/* The names may follow the row numbers that pandas or a GIS writes. */
static dc_status find_names(place_grid *grid)
{
    headed_table *table = grid->table;
    column_search *search = &grid->read->search;
    grid->name_column = grid->layout.row_names ? 0 : NO_COLUMN;
    csv_cell corner = table->headings[0];
    bool is_index = grid->layout.row_names && table->has_header && table->width > 2 &&
                    holds_numbers(table, 0) &&
                    (corner.length == 0 || heading_rank(corner, COLUMN_INDEX) > 0);
    if (column_is_named(search, READER_NAME_COLUMN) && !has_own_table(grid->read, &site_role) &&
        !has_own_table(grid->read, &client_role)) {
        grid->name_column = column_find(search, table, READER_NAME_COLUMN);
    } else if (is_index && (holds_text(table, 1) || heads_names(table, 1) ||
                            (corner.length == 0 && table->values[0].least == 0 &&
                             is_odd_one_out(table, 1) && holds_distinct_keys(table, 1)))) {
        grid->name_column = 1;
        TRY(column_take_guess(search, table, READER_NAME_COLUMN, 1));
    }
    bool may_guess = table->has_header && column_is_open(search, READER_NAME_COLUMN) &&
                     search->options[READER_ROW_NAMES].number == CHOICE_AUTO;
    for (int32_t column = 1; may_guess && grid->name_column == NO_COLUMN && column < table->width;
         column++) {
        if (holds_text(table, column) ? table->values[column].numbers == 0
                                      : numbers_rows(table, column)) {
            grid->name_column = column;
            TRY(column_take_guess(search, table, READER_NAME_COLUMN, column));
        }
    }
    for (int32_t column = 0; column < table->width; column++) {
        const column_values *values = &table->values[column];
        csv_cell heading = table->headings[column];
        bool is_blank = heading.length == 0 && values->numbers + values->texts == 0;
        bool describes = (values->texts + values->geometries > 0 && values->numbers == 0 &&
                          table->sampled > 1) ||
                         numbers_rows(table, column);
        grid->is_unused[column] =
            column != grid->name_column &&
            ((column == 0 && grid->layout.row_names) ||
             (table->has_header && (describes || is_blank) &&
              (column > 0 || search->options[READER_ROW_NAMES].number != CHOICE_NO)));
        table->taken[column] = grid->is_unused[column] || column == grid->name_column;
    }
    return DC_OK;
}

static dc_status set_coordinates_aside(place_grid *grid)
{
    const column_search *search = &grid->read->search;
    int32_t axes[2];
    if (!find_spare_axes(search, grid->table, axes)) {
        return DC_OK;
    }
    for (int32_t axis = 0; axis < 2; axis++) {
        grid->table->taken[axes[axis]] = grid->is_unused[axes[axis]] = true;
    }
    return search->options[READER_SHAPE].number != SHAPE_AUTO
               ? DC_OK
               : source_note(grid->read->input,
                             "The table has coordinates too, but was read as a matrix; to use "
                             "those instead, set the option shape to points.");
}

/* No place is called "Bed capacity", though one may be called "Acme Supply". */
static bool speaks_of_capacity(csv_cell name, int32_t kind)
{
    return kind == READER_CAPACITY_COLUMN && heading_has(name, " capacity capacities") &&
           heading_rank(name, kind) > 0;
}

/* A heading such as "Cost" counts, unless it is one of a family such as "Cost A" and "Cost B". */
static bool heads_figures(const headed_table *table, int32_t column, int32_t kind)
{
    csv_cell heading = table->headings[column];
    /* "Patients First" may be a clinic, unless it comes last. */
    bool weighs = kind == READER_WEIGHT_COLUMN &&
                  (heading_has(heading, " demand* weight* popul* households residents") ||
                   (column == table->width - 1 && heading_has(heading, " patients orders calls")));
    return !table->taken[column] &&
           (heading_is_plain(heading, kind) || speaks_of_capacity(heading, kind) ||
            (weighs && heading_rank(heading, kind) > 0 &&
             heading_rank(heading, READER_SITE_COLUMN) == 0 && !has_like_neighbour(table, column)));
}

/* The option of a limit may name a row. */
static bool names_figures(const column_search *search, csv_cell name, int32_t figure)
{
    int32_t kind = figure_kinds[figure];
    return heading_is_plain(name, kind) || speaks_of_capacity(name, kind) ||
           (figure < LIMIT_COUNT && column_is_named(search, kind) &&
            csv_is(name, search->options[kind].text));
}

static dc_status find_figure_rows(place_grid *grid)
{
    csv_table *rows = &grid->table->rows;
    int32_t counts[FIGURE_COUNT] = {0};
    rows->next = grid->layout.body;
    for (int32_t row = 0; grid->name_column != NO_COLUMN && csv_next(rows); row++) {
        bool at_edge = row < EDGE_ROWS || row >= grid->layout.rows - EDGE_ROWS;
        for (int32_t figure = 0; at_edge && figure < FIGURE_COUNT; figure++) {
            if (names_figures(&grid->read->search, csv_at(rows, grid->name_column), figure)) {
                grid->figure_rows[figure] = counts[figure]++ == 0 ? rows->row : NULL;
                break;
            }
        }
        if (has_capacities(grid->read) && (counts[CAPACITIES] > 1 || counts[LEAST_LOADS] > 1)) {
            return CSV_FAIL(
                rows, grid->name_column, "an earlier row also holds %s; keep one",
                kind_meaning(figure_kinds[counts[CAPACITIES] > 1 ? CAPACITIES : LEAST_LOADS]));
        }
    }
    return DC_OK;
}

/* Fixed costs and capacities lie along the sites, and weights along the clients. */
static dc_status find_orientation(place_grid *grid)
{
    const headed_table *table = grid->table;
    place_reading *read = grid->read;
    int32_t asked = (int32_t)read->search.options[READER_SHAPE].number;
    if (asked == SHAPE_MATRIX) {
        return DC_OK;
    }
    TRY(find_figure_rows(grid));
    bool for_sites = grid->figure_rows[WEIGHTS] != NULL;
    bool for_clients = grid->figure_rows[FIXED_COSTS] != NULL;
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        for_clients |= grid->figure_rows[limit] != NULL;
        for_sites |= column_is_named(&read->search, limit_kinds[limit]) &&
                     column_exists(&read->search, table, limit_kinds[limit]);
    }
    for (int32_t column = 0; column < table->width; column++) {
        for_sites |= heads_figures(table, column, READER_FIXED_COST_COLUMN) ||
                     heads_figures(table, column, READER_CAPACITY_COLUMN);
        for_clients |= heads_figures(table, column, READER_WEIGHT_COLUMN);
    }
    bool corner_says_sites =
        grid->name_column != NO_COLUMN &&
        heading_is_plain(table->headings[grid->name_column], READER_SITE_COLUMN);
    grid->transposed = asked == SHAPE_TRANSPOSED || (for_sites && !for_clients);
    if (asked == SHAPE_AUTO && for_sites == for_clients && (for_sites || corner_says_sites)) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: the rows seem to be sites; if so, set the option shape to transposed, "
                    "and if they are clients, to matrix",
                    read->input->name);
    }
    if (asked == SHAPE_AUTO && grid->transposed) {
        TRY(source_note(read->input, "The rows were taken for sites and the columns for clients; "
                                     "if that is wrong, set the option shape to matrix."));
    }
    for (int32_t figure = 0; figure < FIGURE_COUNT; figure++) {
        if ((figure == WEIGHTS) != grid->transposed) {
            grid->figure_rows[figure] = NULL;
        }
    }
    return DC_OK;
}

/* Figures that are not wanted must not pass for distances either. */
static dc_status find_figure_column(place_grid *grid, int32_t figure)
{
    headed_table *table = grid->table;
    column_search *search = &grid->read->search;
    int32_t kind = figure_kinds[figure];
    int32_t *found = &grid->figure_columns[figure];
    bool is_idle = figure < LIMIT_COUNT &&
                   (!has_capacities(grid->read) || limit_is_replaced(grid->read, figure));
    *found = is_idle ? NO_COLUMN : column_find(search, table, kind);
    int32_t count = 0;
    int32_t last = NO_COLUMN;
    for (int32_t column = 0; column < table->width; column++) {
        if (heads_figures(table, column, kind)) {
            grid->is_unused[column] = true;
            count++;
            last = column;
        }
    }
    if (count > 0 && column_may_guess(search, kind, *found)) {
        if (is_idle) {
            *found = figure == CAPACITIES && !has_capacities(grid->read) ? last : NO_COLUMN;
        } else if (count == 1) {
            *found = last;
            TRY(column_take_guess(search, table, kind, last));
            grid->read->clients.amounts_guessed |= figure == WEIGHTS;
        } else if (figure == FIXED_COSTS || weights_matter(grid->read)) {
            column_doubt(search, table, kind, last);
        }
    }
    for (int32_t column = 0; column < table->width; column++) {
        table->taken[column] |= grid->is_unused[column];
        grid->is_unused[column] &= column != *found;
    }
    return DC_OK;
}

/* The rows of a triangular chart may end at the diagonal, or just before it. */
static bool is_staircase(place_grid *grid)
{
    csv_table *rows = &grid->table->rows;
    bool fits = grid->layout.width == grid->layout.rows + 1 && grid->table->has_header &&
                grid->read->search.options[READER_EMPTY_CELLS].number == EMPTY_IS_ERROR;
    rows->next = grid->layout.body;
    for (int32_t row = 0; fits && csv_next(rows); row++) {
        fits = rows->count == row + 1 || rows->count == row + 2;
    }
    return fits;
}

static dc_status measure_grid(place_grid *grid)
{
    headed_table *table = grid->table;
    source *input = grid->read->input;
    csv_layout checked = grid->layout;
    for (int32_t figure = 0; figure < FIGURE_COUNT; figure++) {
        checked.rows -= grid->figure_rows[figure] != NULL;
    }
    if (!is_staircase(grid)) {
        TRY(csv_check_widths(&table->rows, &checked));
    }
    grid->row_count = checked.rows;
    grid->row_text = ARENA_NEW(&input->memory, const char *, grid->row_count);
    grid->columns = ARENA_NEW(&input->memory, int32_t, table->width);
    TRY(arena_check(&input->memory));
    for (int32_t column = 0; column < table->width; column++) {
        if (!table->taken[column]) {
            grid->columns[grid->column_count++] = column;
        }
    }
    if (grid->column_count == 0 || grid->row_count == 0) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: there is no %s of distances; the columns are %s",
                    input->name, grid->row_count == 0 ? "row" : "column",
                    grid->read->search.headings);
    }
    return DC_OK;
}

dc_status find_grid(place_reading *read, headed_table *table, place_grid *grid)
{
    *grid = (place_grid){.read = read,
                         .table = table,
                         .figure_columns = {NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN}};
    TRY(find_layout(grid));
    grid->is_unused = ARENA_NEW(&read->input->memory, bool, table->width);
    TRY(arena_check(&read->input->memory));
    TRY(find_names(grid));
    TRY(set_coordinates_aside(grid));
    TRY(find_orientation(grid));
    for (int32_t figure = 0; figure < FIGURE_COUNT; figure++) {
        if ((figure == WEIGHTS) != grid->transposed) {
            TRY(find_figure_column(grid, figure));
        }
    }
    TRY(column_settle(&read->search, table));
    return measure_grid(grid);
}
