/* Tables with a line for each place: the points of a problem, and the tables of sites and of
   clients that are joined to it by name. */
#include "io/table/place_reading.h"

#include "core/text.h"
#include "io/convert/convert.h"

#include <math.h>
#include <string.h>

const place_role site_role = {"site", READER_SITES, READER_SITE_COLUMN, READER_FIXED_COST_COLUMN};
const place_role client_role = {"client", READER_CLIENTS, READER_CLIENT_COLUMN,
                                READER_WEIGHT_COLUMN};

typedef struct list_columns {
    int32_t name;
    int32_t amount;
    int32_t point[2];
    bool on_globe;
} list_columns;

double *unread_numbers(arena *memory, int64_t count)
{
    double *numbers = ARENA_NEW(memory, double, count);
    for (int64_t i = 0; numbers != NULL && i < count; i++) {
        numbers[i] = NAN;
    }
    return numbers;
}

dc_status read_place_name(csv_table *rows, int32_t column, name_list *names, int32_t *place)
{
    csv_cell cell = csv_at(rows, column);
    return cell.length > 0 ? names_add(names, cell, place)
                           : CSV_FAIL(rows, column, "expected a name");
}

dc_status read_place_amount(csv_table *rows, int32_t column, const place_role *role, double *slot)
{
    double amount = 0;
    TRY(csv_number(rows, column, &amount));
    if (isinf(amount) || (role == &client_role && amount < 0)) {
        return CSV_FAIL(rows, column, "expected a finite %s",
                        role == &client_role ? "weight of 0 or more" : "fixed cost");
    }
    if (!isnan(*slot) && *slot != amount) {
        return CSV_FAIL(rows, column,
                        "an earlier line gives this %s %s; if the column means something else, set "
                        "the option %s to another, or to none",
                        role->noun, number_text(*slot), reader_options.rows[role->amount].name);
    }
    *slot = amount;
    return DC_OK;
}

static bool has_both(const column_search *search, const headed_table *table, int32_t kind)
{
    return column_exists(search, table, kind) && column_exists(search, table, kind + 1);
}

static bool names_either(const column_search *search, int32_t kind)
{
    return column_is_named(search, kind) || column_is_named(search, kind + 1);
}

static dc_status find_coordinates(place_reading *read, headed_table *table, bool needed,
                                  list_columns *columns)
{
    column_search *search = &read->search;
    bool plane = has_both(search, table, READER_X_COLUMN);
    bool globe = has_both(search, table, READER_LATITUDE_COLUMN);
    bool plane_named = names_either(search, READER_X_COLUMN);
    bool globe_named = names_either(search, READER_LATITUDE_COLUMN);
    columns->point[0] = columns->point[1] = NO_COLUMN;
    if (plane && globe && plane_named == globe_named) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: there are both x and y, and latitude and longitude; choose with the "
                    "option x_column or latitude_column",
                    table->rows.input->name);
    }
    if (!plane && !globe && !needed) {
        return DC_OK;
    }
    bool hints_globe = globe_named || column_exists(search, table, READER_LATITUDE_COLUMN) ||
                       column_exists(search, table, READER_LONGITUDE_COLUMN);
    columns->on_globe = plane ? globe && globe_named : hints_globe;
    int32_t kind = columns->on_globe ? READER_LATITUDE_COLUMN : READER_X_COLUMN;
    const char *metric = columns->on_globe ? "great-circle" : "euclidean";
    if (read->metric != NULL && strcmp(read->metric, metric) != 0) {
        return FAIL(DC_ERROR_FORMAT,
                    "%.400s: one table has x and y, and another latitude and longitude",
                    table->rows.input->name);
    }
    read->metric = metric;
    TRY(column_require(search, table, kind, &columns->point[0]));
    return column_require(search, table, kind + 1, &columns->point[1]);
}

/* Tries the option name_column, the column of these places among pairs, a usual name, and a first
   column of text. */
static dc_status find_names(column_search *search, headed_table *table, const place_role *role,
                            int32_t *column)
{
    int32_t order[] = {READER_NAME_COLUMN, role->name};
    bool role_first =
        column_is_named(search, role->name) && !column_is_named(search, READER_NAME_COLUMN);
    TRY(column_find(search, table, order[role_first], column));
    if (*column != NO_COLUMN || strcmp(search->options[READER_NAME_COLUMN].text, "none") == 0) {
        return DC_OK;
    }
    TRY(column_find(search, table, order[!role_first], column));
    if (*column == NO_COLUMN && !table->taken[0] && csv_seek(&table->rows, table->body) &&
        csv_kind(table->rows.cells[0]) == CELL_NAME) {
        *column = 0;
    }
    return DC_OK;
}

static dc_status read_point(csv_table *rows, const list_columns *columns, double *point)
{
    static const double most_degrees[] = {90, 360};
    for (int32_t axis = 0; axis < 2; axis++) {
        TRY(csv_number(rows, columns->point[axis], &point[axis]));
        if (columns->on_globe && fabs(point[axis]) > most_degrees[axis]) {
            return CSV_FAIL(rows, columns->point[axis], "expected a %s from -%d to %d degrees",
                            axis == 0 ? "latitude" : "longitude", (int)most_degrees[axis],
                            (int)most_degrees[axis]);
        }
        if (isinf(point[axis])) {
            return CSV_FAIL(rows, columns->point[axis], "expected a finite coordinate");
        }
    }
    return DC_OK;
}

static dc_status read_list(headed_table *table, const place_role *role, const list_columns *columns,
                           arena *memory, place_list *list)
{
    csv_table *rows = &table->rows;
    *list = (place_list){.names = {.memory = memory}};
    list->amounts = columns->amount != NO_COLUMN ? unread_numbers(memory, rows->row_count) : NULL;
    if (columns->point[0] != NO_COLUMN) {
        list->points = ARENA_NEW(memory, double, 2 * (size_t)rows->row_count);
    }
    const char **row_of = ARENA_NEW(memory, const char *, rows->row_count);
    TRY(arena_check(memory));
    for (rows->next = table->body; csv_next(rows); list->count++) {
        int32_t place = list->count;
        row_of[place] = rows->row;
        TRY(headed_check_row(table));
        if (columns->name != NO_COLUMN) {
            TRY(read_place_name(rows, columns->name, &list->names, &place));
            if (list->count + table->has_header == rows->row_count - 1) { /* the last row */
                TRY(csv_refuse_total(rows, columns->name));
            }
        }
        if (place < list->count) {
            return CSV_FAIL(rows, columns->name,
                            "%s has the same name; rename one, or set the option "
                            "name_column to another column, or to none",
                            source_place(rows->input, row_of[place]).text);
        }
        if (list->amounts != NULL) {
            TRY(read_place_amount(rows, columns->amount, role, &list->amounts[place]));
        }
        if (list->points != NULL) {
            TRY(read_point(rows, columns, &list->points[2 * (size_t)place]));
        }
    }
    return DC_OK;
}

dc_status read_place_points(place_reading *read, headed_table *table)
{
    arena *memory = &read->input->memory;
    list_columns columns = {0};
    TRY(find_coordinates(read, table, true, &columns));
    TRY(column_find(&read->search, table, READER_WEIGHT_COLUMN, &columns.amount));
    TRY(find_names(&read->search, table, &client_role, &columns.name));
    TRY(read_list(table, &client_role, &columns, memory, &read->clients));
    if (read->search.options[READER_SITES].text[0] != '\0') {
        return DC_OK;
    }
    TRY(column_find(&read->search, table, READER_FIXED_COST_COLUMN, &columns.amount));
    return read_list(table, &site_role, &columns, memory, &read->sites);
}

dc_status read_side_table(place_reading *read, const place_role *role, source *input,
                          place_list *listed)
{
    /* The options on layout speak of the main table. */
    option_value options[READER_OPTION_COUNT];
    options_reset(reader_options, options);
    options[READER_DECIMAL] = read->search.options[READER_DECIMAL];
    TRY(source_load(input));
    TRY(source_convert(input));
    headed_table table;
    TRY(headed_open(input, options, &read->search, &table));
    list_columns columns = {0};
    TRY(find_coordinates(read, &table, false, &columns));
    TRY(column_find(&read->search, &table, role->amount, &columns.amount));
    TRY(find_names(&read->search, &table, role, &columns.name));
    bool stands_alone =
        read->shape == SHAPE_POINTS && role == &site_role && columns.point[0] != NO_COLUMN;
    if (columns.name == NO_COLUMN && !stands_alone) {
        TRY(column_require(&read->search, &table, READER_NAME_COLUMN, &columns.name));
    }
    if (columns.amount == NO_COLUMN && columns.point[0] == NO_COLUMN &&
        (read->shape != SHAPE_POINTS || role == &client_role)) {
        TRY(column_require(&read->search, &table, role->amount, &columns.amount));
    }
    TRY(read_list(&table, role, &columns, &read->input->memory, listed));
    return listed->count > 0
               ? DC_OK
               : FAIL(DC_ERROR_FORMAT, "%.400s: no row follows the header", input->name);
}
