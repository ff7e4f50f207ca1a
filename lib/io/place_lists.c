/* Tables with a line for each place: the points of a problem, and the tables of sites and of
   clients that are joined to it by name. */
#include "io/places.h"

#include "core/text.h"

#include <math.h>
#include <stdio.h>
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
    bool own_first =
        column_is_named(search, role->name) && !column_is_named(search, READER_NAME_COLUMN);
    TRY(column_find(search, table, order[own_first], column));
    if (*column != NO_COLUMN || strcmp(search->options[READER_NAME_COLUMN].text, "none") == 0) {
        return DC_OK;
    }
    TRY(column_find(search, table, order[!own_first], column));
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
            bool is_last = list->count + table->has_header == rows->row_count - 1;
            TRY(is_last ? csv_refuse_total(rows, columns->name) : DC_OK);
        }
        if (place < list->count) {
            return CSV_FAIL(rows, columns->name,
                            "line %lld has the same name; rename one, or set the option "
                            "name_column to another column, or to none",
                            (long long)csv_line(rows, row_of[place]));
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

/* Places that have no names go by their numbers from 1. */
static dc_status name_by_number(place_list *places)
{
    for (int32_t place = places->names.count; place < places->count; place++) {
        char text[16];
        size_t length = (size_t)snprintf(text, sizeof text, "%d", place + 1);
        int32_t number = 0;
        TRY(names_add(&places->names, (csv_cell){text, length, false}, &number));
    }
    return DC_OK;
}

/* Gives each place of `wanted` its row in `listed`, where it has to be. */
static dc_status match_names(arena *memory, place_list *wanted, place_list *listed,
                             const char *noun, const char *file, int32_t **row_of)
{
    TRY(name_by_number(wanted));
    TRY(name_by_number(listed));
    *row_of = ARENA_NEW(memory, int32_t, wanted->count);
    TRY(arena_check(memory));
    for (int32_t place = 0; place < wanted->count; place++) {
        const char *name = names_at(&wanted->names, place);
        (*row_of)[place] = names_find(&listed->names, name);
        if ((*row_of)[place] < 0) {
            return FAIL(
                DC_ERROR_FORMAT,
                "%.400s has no line for the %s \"%.80s\"; names must match exactly, and its "
                "first is \"%.80s\" (the option name_column picks their column)",
                file, noun, name, names_at(&listed->names, 0));
        }
    }
    return DC_OK;
}

/* Puts `width` numbers a place in the order of `row_of`. Without any, *out stays as it is. */
static dc_status gather(arena *memory, const double *numbers, size_t width, const int32_t *row_of,
                        int32_t count, double **out)
{
    if (numbers == NULL) {
        return DC_OK;
    }
    *out = ARENA_NEW(memory, double, width *(size_t)count);
    TRY(arena_check(memory));
    for (size_t place = 0; place < (size_t)count; place++) {
        memcpy(*out + width * place, numbers + width * (size_t)row_of[place],
               width * sizeof *numbers);
    }
    return DC_OK;
}

/* Beside points, the table lists the sites. Those without coordinates are among the points. */
static dc_status adopt_sites(place_reading *read, place_list *listed)
{
    arena *memory = &read->input->memory;
    if (listed->points == NULL) {
        int32_t *row_of = NULL;
        TRY(match_names(memory, listed, &read->clients, "site", read->input->name, &row_of));
        TRY(gather(memory, read->clients.points, 2, row_of, listed->count, &listed->points));
    }
    read->sites = *listed;
    return DC_OK;
}

/* A client that only its own table lists has no usable pair. To drop it would hide that. */
static dc_status add_unpaired_clients(place_reading *read, const place_list *listed,
                                      const char *file)
{
    place_list *clients = &read->clients;
    for (int32_t row = 0; row < listed->count; row++) {
        const char *name = names_at(&listed->names, row);
        int32_t client = 0;
        TRY(names_add(&clients->names, (csv_cell){name, strlen(name), false}, &client));
        bool lacks_weight = clients->amounts != NULL && listed->amounts == NULL;
        if (client >= clients->count && (read->shape != SHAPE_PAIRS || lacks_weight)) {
            return FAIL(DC_ERROR_FORMAT, "%.300s has the client \"%.80s\", which %.300s lacks",
                        file, name, read->input->name);
        }
    }
    clients->count = clients->names.count;
    return DC_OK;
}

static dc_status join(place_reading *read, const place_role *role, place_list *listed,
                      place_list *places)
{
    arena *memory = &read->input->memory;
    const char *file = read->search.options[role->table].text;
    int32_t *row_of = NULL;
    TRY(match_names(memory, places, listed, role->noun, file, &row_of));
    for (int32_t place = 0; places->amounts && listed->amounts && place < places->count; place++) {
        if (places->amounts[place] != listed->amounts[row_of[place]]) {
            return FAIL(DC_ERROR_FORMAT,
                        "%.300s gives the %s \"%.80s\" %s, but %.300s gives %s; set the option %s "
                        "to a column that only one of them has",
                        file, role->noun, names_at(&places->names, place),
                        number_text(listed->amounts[row_of[place]]), read->input->name,
                        number_text(places->amounts[place]),
                        reader_options.rows[role->amount].name);
        }
    }
    if (role == &client_role && listed->count > places->count) {
        TRY(add_unpaired_clients(read, listed, file));
        TRY(match_names(memory, places, listed, role->noun, file, &row_of));
    }
    TRY(gather(memory, listed->amounts, 1, row_of, places->count, &places->amounts));
    return gather(memory, places->points == NULL ? listed->points : NULL, 2, row_of, places->count,
                  &places->points);
}

static dc_status read_side_table(place_reading *read, const place_role *role, source *input,
                                 place_list *listed)
{
    /* The options on layout speak of the main table. */
    option_value options[READER_OPTION_COUNT];
    options_reset(reader_options, options);
    options[READER_DECIMAL] = read->search.options[READER_DECIMAL];
    TRY(source_load(input));
    TRY(source_decode(input));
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

dc_status join_place_table(place_reading *read, const place_role *role, place_list *places)
{
    source input = {.name = read->search.options[role->table].text};
    if (input.name[0] == '\0') {
        return DC_OK;
    }
    place_list listed = {0};
    dc_status status = read_side_table(read, role, &input, &listed);
    arena_free(&input.memory);
    TRY(status);
    return read->shape == SHAPE_POINTS && role == &site_role ? adopt_sites(read, &listed)
                                                             : join(read, role, &listed, places);
}
