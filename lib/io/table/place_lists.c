/* Tables with a line for each place: the points of a problem, and the tables of sites and of
   clients that are joined to it by name. */
#include "io/table/place_reading.h"

#include "core/text.h"
#include "io/convert/convert.h"
#include "planning/model.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_NAME = 80,      /* in bytes; what is longer is more likely an address */
    MOST_TRIED_COLUMNS = 64 /* for the names, each at the price of a pass over the table */
};

typedef struct list_columns {
    int32_t name;
    int32_t detail;
    int32_t amount;
    int32_t limits[LIMIT_COUNT];
    int32_t existing;
    point_columns point;
    bool amount_guessed;
    bool needs_point; /* a line without one is left out */
} list_columns;

/* ---- The columns ---- */

/* Tries the option name_column, the column of these places among pairs, a usual name, and a first
   column of text. */
static int32_t find_usual_names(column_search *search, headed_table *table, const place_role *role)
{
    int32_t order[] = {READER_NAME_COLUMN, role->name};
    bool role_first =
        column_is_named(search, role->name) && !column_is_named(search, READER_NAME_COLUMN);
    int32_t column = column_find(search, table, order[role_first]);
    if (column != NO_COLUMN || strcmp(search->options[READER_NAME_COLUMN].text, "none") == 0) {
        return column;
    }
    column = column_find(search, table, order[!role_first]);
    if (column == NO_COLUMN && !table->taken[0] && csv_seek(&table->rows, table->body) &&
        csv_kind(table->rows.cells[0]) == CELL_NAME) {
        table->taken[0] = true;
        return 0;
    }
    return column;
}

/* A column that tells all rows apart. The file's own numbers beat those of its rows. */
static int32_t likeliest_names(const column_search *search, headed_table *table)
{
    int32_t best = NO_COLUMN;
    int32_t best_rank = 0;
    for (int32_t column = 0; column < table->width && column < MOST_TRIED_COLUMNS; column++) {
        csv_cell heading = table->headings[column];
        bool is_index =
            heading.length == 0 || heading_has(heading, " unnamed index fid oid object*");
        int32_t rank = 2 * column_rank(search, table, READER_NAME_COLUMN, column);
        if (is_index || rank == 0) {
            bool leads = column == 0 || (column == 1 && holds_text(table, 1));
            rank = !table->taken[column] && (leads || rank > 0) ? 1 + !is_index : 0;
        }
        if (rank > best_rank && holds_distinct_keys(table, column)) {
            best = column;
            best_rank = rank;
        }
    }
    return best;
}

/* The column of names, such as "OrganisationName", that tells most rows apart, if it tells more
   than `coarse` does. A few of its names may repeat. */
static int32_t finer_names(const column_search *search, headed_table *table, int32_t coarse)
{
    int32_t best = NO_COLUMN;
    int32_t most = headed_count_distinct(table, coarse);
    most = 3 * most > table->sampled ? most : table->sampled / 3; /* fewer names are brands */
    for (int32_t column = 0; column < table->width && column < MOST_TRIED_COLUMNS; column++) {
        if (holds_text(table, column) && heading_has(table->headings[column], NAME_WORDS) &&
            column_rank(search, table, READER_NAME_COLUMN, column) > 0 &&
            csv_seek(&table->rows, table->body) &&
            csv_at(&table->rows, column).length <= LONGEST_NAME) {
            int32_t distinct = headed_count_distinct(table, column);
            best = distinct > most ? column : best;
            most = distinct > most ? distinct : most;
        }
    }
    return best;
}

static dc_status count_matches(headed_table *table, int32_t column, name_list *known,
                               int32_t *count)
{
    arena *memory = &table->rows.input->memory;
    bool *seen = ARENA_NEW(memory, bool, known->count);
    TRY(arena_check(memory));
    *count = 0;
    for (table->rows.next = table->body; column != NO_COLUMN && csv_next(&table->rows);) {
        int32_t place = 0;
        TRY(names_find(known, csv_at(&table->rows, column), &place));
        if (place >= 0 && !seen[place]) {
            seen[place] = true;
            ++*count;
        }
    }
    arena_release(memory, seen);
    return DC_OK;
}

/* The column that has most of the known names, if it has more than `usual`. */
static dc_status find_matching_names(headed_table *table, name_list *known, int32_t usual,
                                     int32_t *best)
{
    int32_t most = 0;
    TRY(count_matches(table, usual, known, &most));
    for (int32_t column = 0; column < table->width && column < MOST_TRIED_COLUMNS; column++) {
        int32_t count = 0;
        if (!table->taken[column] && most < known->count && most < table->rows.row_count - 1) {
            TRY(count_matches(table, column, known, &count));
        }
        /* Small numbers match by chance. */
        if (count > most && (holds_text(table, column) || count > 2 * most)) {
            most = count;
            *best = column;
        }
    }
    return DC_OK;
}

static dc_status find_names(column_search *search, headed_table *table, const place_role *role,
                            name_list *known, int32_t *column)
{
    column_search before = *search;
    bool is_named = column_is_named(search, role->name) && column_exists(search, table, role->name);
    *column = find_usual_names(search, table, role);
    if (!column_is_open(search, READER_NAME_COLUMN) || search->doubted[READER_NAME_COLUMN] ||
        is_named) {
        return DC_OK;
    }
    int32_t better = NO_COLUMN;
    if (known != NULL) {
        TRY(find_matching_names(table, known, *column, &better));
    }
    /* Stores go by their own names or numbers, and not by a column called city. */
    bool is_area = known == NULL && *column != NO_COLUMN &&
                   heading_has(table->headings[*column], " city town place label");
    bool is_coarse = is_area && 2 * headed_count_distinct(table, *column) <= table->sampled;
    better = is_area ? finer_names(search, table, *column) : better;
    if (better == NO_COLUMN && (*column == NO_COLUMN || is_coarse)) {
        better = likeliest_names(search, table);
    }
    if (better == NO_COLUMN) {
        return DC_OK;
    }
    if (*column != NO_COLUMN) {
        table->taken[*column] = false;
        memcpy(search->used, before.used, sizeof before.used);
        search->found[READER_NAME_COLUMN] = before.found[READER_NAME_COLUMN];
    }
    *column = better;
    return column_take_guess(search, table, READER_NAME_COLUMN, better);
}

/* The free column that best tells apart the rows that share a name. */
static int32_t find_detail(headed_table *table, int32_t name)
{
    csv_table *rows = &table->rows;
    if (name == NO_COLUMN || headed_count_distinct(table, name) == table->sampled) {
        return NO_COLUMN;
    }
    int32_t fallback = NO_COLUMN;
    for (int32_t column = 0; column < table->width && column < MOST_TRIED_COLUMNS; column++) {
        csv_cell heading = table->headings[column];
        bool is_short =
            csv_seek(rows, table->body) &&
            (size_t)csv_quoted_length(csv_at(rows, column)) == csv_at(rows, column).length;
        bool is_label = holds_text(table, column) || heading_rank(heading, READER_NAME_COLUMN) > 0;
        if (table->taken[column] || !is_short || !is_label) {
            continue;
        }
        int32_t distinct = headed_count_distinct(table, column);
        if (distinct == table->sampled ||
            (distinct > 1 && heading_has(heading, " state province region county country"))) {
            return column;
        }
        fallback = fallback == NO_COLUMN && distinct > 1 ? column : fallback;
    }
    return fallback;
}

/* A guess that cannot change the answer, or that another table may replace, causes no error. */
static bool may_guess_amounts(const place_reading *read, const headed_table *table,
                              const place_role *role)
{
    const column_search *search = &read->search;
    bool tied = false;
    int32_t column = column_likeliest(search, table, role->amount, &tied);
    if (column == NO_COLUMN) {
        return false;
    }
    if (role == &site_role) {
        bool is_fixed = heading_has(table->headings[column], " fixed* opening setup");
        return isnan(search->options[READER_FIXED_COST].number) && read->sites.amounts == NULL &&
               (read->problem == PLANNING_LOCATION ||
                (read->problem == PLANNING_COVER && is_fixed));
    }
    bool is_last_word = table->rows.input != read->input || !has_own_table(read, role);
    return (read->clients.amounts == NULL || read->clients.amounts_guessed) &&
           ((weights_matter(read) && is_last_word) || (!tied && table->values[column].texts == 0));
}

static dc_status find_amounts(place_reading *read, headed_table *table, const place_role *role,
                              list_columns *columns)
{
    column_search *search = &read->search;
    columns->existing =
        role == &site_role ? column_find(search, table, READER_EXISTING_COLUMN) : NO_COLUMN;
    columns->amount = column_find(search, table, role->amount);
    columns->amount_guessed = columns->amount == NO_COLUMN;
    columns->limits[CAPACITIES] = columns->limits[LEAST_LOADS] = NO_COLUMN;
    if (role == &site_role) {
        TRY(find_limit_columns(read, table, columns->limits));
    }
    return may_guess_amounts(read, table, role)
               ? column_guess(search, table, role->amount, &columns->amount)
               : DC_OK;
}

/* ---- The lines ---- */

static dc_status read_name(const csv_table *rows, int32_t column, name_list *names, int32_t *number)
{
    *number = -1;
    return column != NO_COLUMN && csv_at(rows, column).length > 0
               ? names_add(names, csv_at(rows, column), number)
               : DC_OK;
}

static dc_status read_line(const place_reading *read, csv_table *rows, const place_role *role,
                           const list_columns *columns, place_line *line, place_lines *lines)
{
    TRY(read_name(rows, columns->name, &lines->names, &line->name));
    TRY(read_name(rows, columns->detail, &lines->details, &line->detail));
    bool is_idle = role == &site_role && !planning_has_fixed_costs(read->problem);
    if (columns->amount != NO_COLUMN && !is_idle) {
        TRY(read_place_amount(rows, columns->amount, role, &line->amount));
    }
    for (int32_t limit = 0; limit < LIMIT_COUNT; limit++) {
        if (columns->limits[limit] != NO_COLUMN) {
            lines->has_limits[limit] = true;
            TRY(read_limit(read, rows, columns->limits[limit], limit, &line->limits[limit]));
        }
    }
    if (columns->existing != NO_COLUMN) {
        TRY(read_existing(rows, columns->existing, &line->existing));
    }
    return lines_add(lines, *line);
}

static dc_status read_lines(const place_reading *read, headed_table *table, const place_role *role,
                            const list_columns *columns, place_lines *lines)
{
    csv_table *rows = &table->rows;
    bool has_points = columns->point.axes[0] != NO_COLUMN;
    lines->has_amounts |= columns->amount != NO_COLUMN;
    lines->amounts_guessed |= columns->amount != NO_COLUMN && columns->amount_guessed;
    lines->has_existing |= columns->existing != NO_COLUMN;
    lines->has_points |= has_points;
    tally unplaced = {0};
    tally at_zero = {0};
    int32_t first = lines->count;
    int32_t row = 0;
    for (rows->next = table->body; csv_next(rows); row++) {
        place_line line = {
            .row = row + 1, .amount = NAN, .limits = {NAN, NAN}, .point = {NAN, NAN}};
        TRY(headed_check_row(table));
        if (columns->name != NO_COLUMN && columns->name < rows->count &&
            row + table->has_header == rows->row_count - 1) { /* the last row */
            TRY(csv_refuse_total(rows, columns->name));
        }
        if (has_points) {
            TRY(read_point(rows, &columns->point, line.point));
        }
        if (columns->point.on_globe && line.point[0] == 0 && line.point[1] == 0) {
            tally_add(&at_zero, rows->row);
        }
        if (columns->needs_point && isnan(line.point[0])) {
            tally_add(&unplaced, rows->row);
        } else {
            TRY(read_line(read, rows, role, columns, &line, lines));
        }
    }
    if (row == unplaced.count) {
        return FAIL(DC_ERROR_FORMAT, "%.400s: no row %s", rows->input->name,
                    row > 0 ? "has coordinates" : "follows the header");
    }
    /* Places that go by their rows keep those numbers. */
    for (int32_t i = first; unplaced.count > 0 && columns->name == NO_COLUMN && i < lines->count;
         i++) {
        TRY(names_add(&lines->names, csv_cell_of(number_text(lines->items[i].row)),
                      &lines->items[i].name));
    }
    if (unplaced.count > 0) {
        TRY(source_note(rows->input, "Without coordinates: %lld row%s left out, first on %s.",
                        unplaced.count, unplaced.count > 1 ? "s" : "",
                        source_place(rows->input, unplaced.first).text));
    }
    return source_note_tally(rows->input, at_zero,
                             "Latitude and longitude 0 were used as they stand, but often mean "
                             "that an address was not found");
}

static dc_status read_list(place_reading *read, headed_table *table, const place_role *role,
                           const list_columns *columns, place_list *places)
{
    place_lines lines = no_lines(&read->input->memory);
    TRY(read_lines(read, table, role, columns, &lines));
    TRY(lines_to_places(read, role, &lines, places));
    if (columns->detail != NO_COLUMN && places->count > lines.names.count) {
        table->taken[columns->detail] = true;
    }
    arena_release(&read->input->memory, lines.items);
    return DC_OK;
}

static bool lacks_fixed_costs(const place_reading *read, const list_columns *columns)
{
    return read->problem == PLANNING_LOCATION && columns->amount == NO_COLUMN &&
           read->sites.amounts == NULL && isnan(read->search.options[READER_FIXED_COST].number);
}

dc_status read_place_points(place_reading *read, headed_table *table)
{
    column_search *search = &read->search;
    bool has_sites = !has_own_table(read, &site_role);
    list_columns clients = {.needs_point = true};
    TRY(find_coordinates(read, table, true, &clients.point));
    TRY(find_amounts(read, table, &client_role, &clients));
    list_columns sites = clients;
    if (has_sites) {
        TRY(find_amounts(read, table, &site_role, &sites));
    }
    TRY(find_names(search, table, &client_role, NULL, &clients.name));
    sites.name = clients.name;
    sites.detail = clients.detail = find_detail(table, clients.name);
    if (has_sites && search->doubts[0] != '\0' && lacks_fixed_costs(read, &sites)) {
        column_doubt(search, table, READER_FIXED_COST_COLUMN, NO_COLUMN);
    }
    TRY(column_settle(search, table));
    TRY(read_list(read, table, &client_role, &clients, &read->clients));
    if (has_sites) {
        TRY(read_list(read, table, &site_role, &sites, &read->sites));
    }
    TRY(doubt_points(read, table));
    return finish_table(read, table, true);
}

/* A table of clients is there to give weights, if it has no coordinates. Its lines may be the
   demands themselves, one a call or a visit. */
static dc_status require_weights(place_reading *read, headed_table *table, list_columns *columns)
{
    column_search *search = &read->search;
    if (columns->amount != NO_COLUMN || columns->point.axes[0] != NO_COLUMN) {
        return DC_OK;
    }
    bool repeats =
        columns->name != NO_COLUMN && headed_count_distinct(table, columns->name) < table->sampled;
    if (!repeats && read->clients.amounts == NULL) {
        TRY(column_guess_last(search, table, READER_WEIGHT_COLUMN, &columns->amount));
    }
    char possible[MESSAGE_SIZE / 8] = "";
    column_list_possible(table, READER_WEIGHT_COLUMN, possible, sizeof possible);
    bool counts = repeats && (possible[0] == '\0' || !column_is_open(search, READER_WEIGHT_COLUMN));
    if (columns->amount == NO_COLUMN && !counts) {
        column_doubt(search, table, READER_WEIGHT_COLUMN, NO_COLUMN);
    }
    return DC_OK;
}

dc_status read_side_table(place_reading *read, const place_role *role, source *input,
                          place_list *known, place_lines *lines)
{
    /* The options on layout speak of the main table. */
    column_search *search = &read->search;
    option_value options[READER_OPTION_COUNT];
    options_reset(reader_options, options);
    options[READER_DECIMAL] = search->options[READER_DECIMAL];
    TRY(source_load(input));
    TRY(source_convert(input));
    headed_table table;
    TRY(column_open_table(search, input, options, &table));
    list_columns columns = {0};
    TRY(find_coordinates(read, &table, false, &columns.point));
    TRY(find_amounts(read, &table, role, &columns));
    columns.needs_point =
        read->shape == SHAPE_POINTS && role == &site_role && columns.point.axes[0] != NO_COLUMN;
    if (!columns.needs_point) {
        TRY(name_by_number(known));
    }
    TRY(find_names(search, &table, role, columns.needs_point ? NULL : &known->names,
                   &columns.name));
    if (columns.name == NO_COLUMN && !columns.needs_point) {
        column_doubt(search, &table, READER_NAME_COLUMN, NO_COLUMN);
    }
    if (role == &client_role) {
        TRY(require_weights(read, &table, &columns));
    } else if (lacks_fixed_costs(read, &columns)) {
        TRY(column_guess_last(search, &table, role->amount, &columns.amount));
    }
    TRY(column_settle(search, &table));
    columns.detail =
        columns.point.axes[0] != NO_COLUMN ? find_detail(&table, columns.name) : NO_COLUMN;
    TRY(read_lines(read, &table, role, &columns, lines));
    return finish_table(read, &table, role == &client_role);
}
