/* The table of the reader's options. */
#include "io/reader_options.h"

#include "io/format_list.h"

#include <math.h>
#include <string.h>

#define FORMAT_CHOICE(id, name, problem, detect, read) ", " name

static const option option_rows[READER_OPTION_COUNT] = {
    [READER_FORMAT] = {"format", OPTION_TEXT, "auto", "auto" FORMATS(FORMAT_CHOICE),
                       "The file's format; auto tells it from the content."},
    [READER_INSTANCE] = {"instance", OPTION_INTEGER, "", "1 to 100000000",
                         "Which instance to read from a file that holds several."},
    [READER_SHEET] = {"sheet", OPTION_TEXT, "", "",
                      "The sheet of an xlsx workbook, by name or by number from 1. Any path may "
                      "also end in #SHEET."},
    [READER_PROBLEM] = {"problem", OPTION_TEXT, "auto", "auto, " PROBLEM_NAMES,
                        "What to solve on a csv table, or among the cities of a tsplib file."},
    [READER_SEPARATOR] = {"separator", OPTION_TEXT, "auto",
                          "auto, tab, semicolon, bar, comma, space",
                          "What lies between a table's cells."},
    [READER_DECIMAL] = {"decimal", OPTION_TEXT, "auto", "auto, point, comma",
                        "A table's decimal mark."},
    [READER_SKIP_LINES] = {"skip_lines", OPTION_INTEGER, "0", "0 to 1000000",
                           "Ignore so many lines above a table."},
    [READER_HEADER] = {"header", OPTION_TEXT, "auto", "auto, yes, no",
                       "Whether a table's first row names its columns."},
    [READER_ROW_NAMES] = {"row_names", OPTION_TEXT, "auto", "auto, yes, no",
                          "Whether a table's first column names its rows."},
    [READER_WEIGHT_LINE] =
        {"weight_line", OPTION_TEXT, "auto", "auto, yes, no",
         "Whether a line of row weights comes first; auto looks for one in coverage only."},
    [READER_EMPTY_CELLS] =
        {"empty_cells", OPTION_TEXT, "error", "error, zero, unusable",
         "What an empty cell of a matrix means, or among distances a mark such as NA."},
    [READER_SOURCING] = {"sourcing", OPTION_TEXT, "auto", "auto, split, single",
                         "Turns capacities on: a client's demand may be split among sites, or goes "
                         "whole to a single one."},
    [READER_CAPACITY] = {"capacity", OPTION_NUMBER, "", "0 to inf",
                         "Turns capacities on: no site serves more than this demand."},
    [READER_LEAST_LOAD] = {"least_load", OPTION_NUMBER, "", "0 to 1e100",
                           "With capacities, an open site serves at least this demand."},
    [READER_UNSERVED_COST] = {"unserved_cost", OPTION_NUMBER, "", "0 to 1e100",
                              "With capacities, demand may be left unserved at this cost a unit."},
    [READER_RADIUS] =
        {"radius", OPTION_NUMBER, "", "0 to 1e300",
         "A site covers the clients within this distance: kilometres, for latitude and longitude."},
    [READER_FIXED_COST] = {"fixed_cost", OPTION_NUMBER, "", "-1e100 to 1e100",
                           "What it costs to open any one site."},
    [READER_SHARE] = {"share", OPTION_NUMBER, "", "0 to 1",
                      "The share of the weight that a cover must reach, such as 0.9."},
    [READER_TIMES] = {"times", OPTION_INTEGER, "", "1 to 1000",
                      "A cover must have so many sites within the radius of a client."},
    [READER_MAX_DISTANCE] = {"max_distance", OPTION_NUMBER, "", "0 to 1e300",
                             "No client is further than this from its site."},
    [READER_RATE] = {"rate", OPTION_NUMBER, "", "0 to 1e100",
                     "The cost of each unit of weight and distance."},
    [READER_UNITS] = {"units", OPTION_TEXT, "auto", "auto, km, mi, m",
                      "The unit of distances from latitude and longitude; auto is km."},
    [READER_ROUNDING] = {"rounding", OPTION_TEXT, "auto", "auto, none, floor, nearest, ceiling",
                         "Rounds distances between points to whole numbers; auto does so only as a "
                         "tsplib file says."},
    [READER_SHAPE] = {"shape", OPTION_TEXT, "auto", "auto, matrix, pairs, points, transposed",
                      "Whether a table has a row of distances for each client, a line for each "
                      "pair, coordinates, or a row for each site."},
    [READER_SITES] =
        {"sites", OPTION_TEXT, "", "",
         "The path of a table of sites, with fixed costs or coordinates; or several, one a line."},
    [READER_CLIENTS] =
        {"clients", OPTION_TEXT, "", "",
         "The path of a table of clients, with weights or coordinates; or several, one a line."},
    [READER_EXISTING_SITES] = {"existing_sites", OPTION_TEXT, "", "",
                               "The path of a table of the sites that are open already."},
    [READER_SITE_COLUMN] = {"site_column", OPTION_TEXT, "auto", "",
                            "Among pairs, the column of the sites' names."},
    [READER_CLIENT_COLUMN] = {"client_column", OPTION_TEXT, "auto", "",
                              "Among pairs, the column of the clients' names."},
    [READER_COST_COLUMN] = {"cost_column", OPTION_TEXT, "auto", "",
                            "Among pairs, the column of distances or costs."},
    [READER_WEIGHT_COLUMN] = {"weight_column", OPTION_TEXT, "auto", "",
                              "The column of the clients' weights, or none."},
    [READER_FIXED_COST_COLUMN] = {"fixed_cost_column", OPTION_TEXT, "auto", "",
                                  "The column of the sites' fixed costs, or none."},
    [READER_CAPACITY_COLUMN] = {"capacity_column", OPTION_TEXT, "auto", "",
                                "Turns capacities on: the column of the sites' capacities."},
    [READER_LEAST_LOAD_COLUMN] =
        {"least_load_column", OPTION_TEXT, "auto", "",
         "With capacities, the column of the sites' least loads, or none."},
    [READER_EXISTING_COLUMN] = {"existing_column", OPTION_TEXT, "none", "",
                                "The column that marks the sites that are open already."},
    [READER_NAME_COLUMN] = {"name_column", OPTION_TEXT, "auto", "",
                            "The column of names in a table of points, sites or clients."},
    [READER_X_COLUMN] = {"x_column", OPTION_TEXT, "auto", "", "The column of x coordinates."},
    [READER_Y_COLUMN] = {"y_column", OPTION_TEXT, "auto", "", "The column of y coordinates."},
    [READER_LATITUDE_COLUMN] = {"latitude_column", OPTION_TEXT, "auto", "",
                                "The column of latitudes, in degrees."},
    [READER_LONGITUDE_COLUMN] = {"longitude_column", OPTION_TEXT, "auto", "",
                                 "The column of longitudes, in degrees."},
};

const option_table reader_options = {option_rows, READER_OPTION_COUNT};

static bool is_set(const option_value *options, int32_t index)
{
    return option_rows[index].type == OPTION_TEXT
               ? strcmp(options[index].text, option_rows[index].initial) != 0
               : !isnan(options[index].number);
}

static bool names_column(const option_value *options, int32_t index)
{
    return is_set(options, index) && strcmp(options[index].text, "none") != 0;
}

static double number_or_zero(const option_value *options, int32_t index)
{
    return is_set(options, index) ? options[index].number : 0;
}

dc_status read_planning_terms(const option_value *options, planning_terms *terms)
{
    if (options[READER_SHARE].number == 0 || options[READER_RATE].number == 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the option %s must be above 0",
                    options[READER_SHARE].number == 0 ? "share" : "rate");
    }
    const char *rounding = options[READER_ROUNDING].text;
    *terms = (planning_terms){
        .share = number_or_zero(options, READER_SHARE),
        .times = (int32_t)number_or_zero(options, READER_TIMES),
        .has_max_distance = is_set(options, READER_MAX_DISTANCE),
        .max_distance = options[READER_MAX_DISTANCE].number,
        .rate = number_or_zero(options, READER_RATE),
        .unit = is_set(options, READER_UNITS) ? options[READER_UNITS].text : NULL,
        .rounding =
            is_set(options, READER_ROUNDING) && strcmp(rounding, "none") != 0 ? rounding : NULL,
    };
    if (asks_for_capacities(options)) {
        terms->capacities = read_capacity_terms(options, "single");
    }
    return DC_OK;
}

bool asks_for_capacities(const option_value *options)
{
    return is_set(options, READER_SOURCING) || is_set(options, READER_CAPACITY) ||
           names_column(options, READER_CAPACITY_COLUMN);
}

capacity_terms read_capacity_terms(const option_value *options, const char *usual)
{
    return (capacity_terms){
        .sourcing = is_set(options, READER_SOURCING) ? options[READER_SOURCING].text : usual,
        .capacity = options[READER_CAPACITY].number,
        .least_load = options[READER_LEAST_LOAD].number,
        .unserved_cost = options[READER_UNSERVED_COST].number};
}

dc_status refuse_capacity_options(const option_value *options, const char *what_they_need)
{
    for (int32_t index = READER_SOURCING; index <= READER_LEAST_LOAD_COLUMN; index++) {
        if (index <= READER_UNSERVED_COST
                ? is_set(options, index)
                : index == READER_LEAST_LOAD_COLUMN && names_column(options, index)) {
            return FAIL(DC_ERROR_ARGUMENT, "the option %s needs %s", option_rows[index].name,
                        what_they_need);
        }
    }
    return DC_OK;
}

dc_status refuse_idle_options(const option_value *options)
{
    for (int32_t index = READER_RADIUS; index < READER_OPTION_COUNT; index++) {
        if (options[READER_PROBLEM].number < PROBLEM_PLANNING && is_set(options, index)) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "the option %s is for a table, with the option problem set to location, "
                        "median, cover, max-cover or center",
                        option_rows[index].name);
        }
    }
    return DC_OK;
}

dc_status refuse_column_options(const option_value *options)
{
    for (int32_t index = READER_SHAPE; index < READER_OPTION_COUNT; index++) {
        if (is_set(options, index)) {
            return FAIL(DC_ERROR_ARGUMENT, "the option %s is for a table", option_rows[index].name);
        }
    }
    return DC_OK;
}

dc_status note_table_options(source *input, const option_value *options)
{
    for (int32_t index = READER_SEPARATOR; index <= READER_EMPTY_CELLS; index++) {
        if (options[index].number != 0) { /* the first choice, or no line to skip */
            TRY(source_note(input, "The file is no table, so the option %s was ignored.",
                            option_rows[index].name));
        }
    }
    return DC_OK;
}
