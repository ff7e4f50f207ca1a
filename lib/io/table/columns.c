/* Headings are compared by their letters and digits alone, without a unit in brackets, so that
   "Fixed cost (EUR)" is fixedcost. */
#include "io/table/columns.h"

#include "core/text.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST_HEADING = 40 /* in bytes, of one that may be usual */
};

static const struct {
    const char *meaning;
    const char *usual; /* with a space on both sides of each */
    bool ranked;       /* of two usual names the earlier wins, where otherwise the user decides */
} kinds[READER_OPTION_COUNT] = {
    [READER_SITE_COLUMN] = {"sites",
                            " site sitename siteid facility facilityname facilityid store depot "
                            "warehouse plant candidate ",
                            true},
    [READER_CLIENT_COLUMN] = {"clients",
                              " client clientname clientid customer customername customerid "
                              "demandpoint demandid tract zone ",
                              true},
    [READER_COST_COLUMN] = {"distances",
                            " cost distance dist distancekm distancem km miles time traveltime "
                            "minutes duration ",
                            false},
    [READER_WEIGHT_COLUMN] = {"weights", " weight weights demand population pop ", false},
    [READER_FIXED_COST_COLUMN] = {"fixed costs",
                                  " fixedcost fixedcosts fixed openingcost setupcost cost ", false},
    [READER_NAME_COLUMN] = {"names",
                            " name site sitename facility store depot warehouse client customer "
                            "place city town label id ",
                            true},
    [READER_X_COLUMN] = {"x", " x xcoord easting ", false},
    [READER_Y_COLUMN] = {"y", " y ycoord northing ", false},
    [READER_LATITUDE_COLUMN] = {"latitudes", " latitude lat ", false},
    [READER_LONGITUDE_COLUMN] = {"longitudes", " longitude lon long lng ", false},
};

static void append_item(char *list, size_t size, const char *item)
{
    /* A cut could fall inside a character. */
    if (strlen(list) + strlen(item) + sizeof ", " < size) {
        list_append(list, size, item);
    }
}

static void append_heading(char *list, size_t size, const char *prefix, csv_cell heading)
{
    char item[2 * LONGEST_HEADING + 32];
    (void)snprintf(item, sizeof item, "%s\"%.*s\"", prefix, csv_quoted_length(heading),
                   heading.text);
    append_item(list, size, item);
}

void column_note_alike(column_search *search, const char *noun, const char *one, const char *other)
{
    char item[MESSAGE_SIZE / 4];
    (void)snprintf(item, sizeof item, "but \"%.*s\" and \"%.*s\" count as two %ss",
                   csv_quoted_length(csv_cell_of(one)), one, csv_quoted_length(csv_cell_of(other)),
                   other, noun);
    append_item(search->used, sizeof search->used, item);
}

static void list_headings(const headed_table *table, char *list, size_t size)
{
    for (int32_t column = 0; column < table->width; column++) {
        append_heading(list, size, "", table->headings[column]);
    }
}

dc_status headed_open(source *input, const option_value *options, column_search *search,
                      headed_table *table)
{
    csv_table *rows = &table->rows;
    TRY(csv_open(input, options, rows));
    csv_seek(rows, rows->start);
    table->width = rows->count;
    table->has_header = options[READER_HEADER].number != CHOICE_NO;
    table->body = table->has_header ? rows->next : rows->start;
    table->headings = ARENA_NEW(&input->memory, csv_cell, table->width);
    table->taken = ARENA_NEW(&input->memory, bool, table->width);
    TRY(arena_check(&input->memory));
    memcpy(table->headings, rows->cells, (size_t)table->width * sizeof(csv_cell));
    list_headings(table, search->headings, sizeof search->headings);
    return DC_OK;
}

/* The heading's place in the list of usual names, or null. */
static const char *usual_place(csv_cell heading, int32_t kind)
{
    char key[LONGEST_HEADING + sizeof "  "] = " ";
    size_t length = 1;
    for (size_t i = 0; i < heading.length && strchr("([", heading.text[i]) == NULL; i++) {
        char letter = heading.text[i];
        if (length > LONGEST_HEADING) {
            return NULL;
        }
        if (strchr(" _-.\n", letter) == NULL) {
            key[length++] = lower_case(letter);
        }
    }
    key[length] = ' ';
    return strstr(kinds[kind].usual, key);
}

bool column_is_usual(csv_cell heading, int32_t kind)
{
    return usual_place(heading, kind) != NULL;
}

bool column_is_named(const column_search *search, int32_t kind)
{
    const char *text = search->options[kind].text;
    return strcmp(text, "auto") != 0 && strcmp(text, "none") != 0;
}

/* How well a column fits: 0 not at all, and otherwise the higher the better. */
static size_t column_fit(const column_search *search, const headed_table *table, int32_t kind,
                         int32_t column)
{
    enum {
        BY_NUMBER = 1,
        IN_ANY_CASE,
        EXACTLY
    };

    const char *wanted = search->options[kind].text;
    csv_cell heading = table->headings[column];
    if (table->taken[column] || strcmp(wanted, "none") == 0) {
        return 0;
    }
    if (!column_is_named(search, kind)) {
        const char *place = table->has_header ? usual_place(heading, kind) : NULL;
        return place != NULL && kinds[kind].ranked ? strlen(place) : place != NULL;
    }
    if (table->has_header && csv_is(heading, wanted)) {
        return memcmp(heading.text, wanted, heading.length) == 0 ? EXACTLY : IN_ANY_CASE;
    }
    double number = 0;
    bool is_number = number_parse(wanted, strlen(wanted), &number);
    return is_number && number == table->rows.margin + column + 1 ? BY_NUMBER : 0;
}

bool column_exists(const column_search *search, const headed_table *table, int32_t kind)
{
    for (int32_t column = 0; column < table->width; column++) {
        if (column_fit(search, table, kind, column) > 0) {
            return true;
        }
    }
    return false;
}

/* A column that an option names is not for another kind to take by its usual name. */
static bool is_reserved(const column_search *search, const headed_table *table, int32_t kind,
                        int32_t column)
{
    for (int32_t other = READER_SITE_COLUMN; other <= READER_LONGITUDE_COLUMN; other++) {
        if (!column_is_named(search, kind) && column_is_named(search, other) &&
            !search->found[other] && column_fit(search, table, other, column) > 0) {
            return true;
        }
    }
    return false;
}

static dc_status refuse_columns(const headed_table *table, int32_t kind, const char *fault)
{
    char list[MESSAGE_SIZE / 3] = "";
    list_headings(table, list, sizeof list);
    return FAIL(DC_ERROR_FORMAT, "%.400s: %s the %s; set the option %s to one of %s",
                table->rows.input->name, fault, kinds[kind].meaning, reader_options.rows[kind].name,
                table->has_header ? list : "the columns' numbers");
}

dc_status column_find(column_search *search, headed_table *table, int32_t kind, int32_t *column)
{
    size_t best = 0;
    bool tied = false;
    *column = NO_COLUMN;
    for (int32_t tried = 0; tried < table->width; tried++) {
        size_t found = column_fit(search, table, kind, tried);
        if (found > 0 && found >= best && !is_reserved(search, table, kind, tried)) {
            tied = found == best;
            best = found;
            *column = tried;
        }
    }
    if (tied) {
        return refuse_columns(table, kind, "several columns may hold");
    }
    if (*column != NO_COLUMN) {
        if (!search->found[kind] && table->has_header) {
            char prefix[32];
            (void)snprintf(prefix, sizeof prefix, "%s ", kinds[kind].meaning);
            append_heading(search->used, sizeof search->used, prefix, table->headings[*column]);
        }
        table->taken[*column] = true;
        search->found[kind] = true;
    }
    return DC_OK;
}

dc_status column_require(column_search *search, headed_table *table, int32_t kind, int32_t *column)
{
    TRY(column_find(search, table, kind, column));
    if (*column != NO_COLUMN) {
        return DC_OK;
    }
    char fault[MESSAGE_SIZE / 8] = "it is not plain which column holds";
    if (column_is_named(search, kind)) {
        (void)snprintf(fault, sizeof fault, "there is no column \"%.80s\" for",
                       search->options[kind].text);
    }
    dc_status status = refuse_columns(table, kind, fault);
    return FAIL(status,
                "%s; if that is not the header, or the table is of another kind, see the option "
                "skip_lines or the option shape",
                dc_last_error());
}

dc_status column_check_named(const column_search *search)
{
    for (int32_t kind = READER_SITE_COLUMN; kind <= READER_LONGITUDE_COLUMN; kind++) {
        if (column_is_named(search, kind) && !search->found[kind]) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the option %s is \"%.80s\", but no table has such a column of %s; the "
                        "columns are %s",
                        reader_options.rows[kind].name, search->options[kind].text,
                        kinds[kind].meaning, search->headings);
        }
    }
    return DC_OK;
}

dc_status headed_check_row(const headed_table *table)
{
    if (table->rows.count > table->width) {
        return CSV_FAIL(&table->rows, WHOLE_ROW,
                        "this row has %d cells, but the first has %d; put quotes round a cell that "
                        "holds the separator",
                        table->rows.count, table->width);
    }
    return DC_OK;
}
