/* The reader's options, and their choices. */
#ifndef DC_IO_READER_OPTIONS_H
#define DC_IO_READER_OPTIONS_H

#include "core/options.h"
#include "io/text/source.h"
#include "planning/places.h"

/* In the order of the table's rows. */
enum {
    READER_FORMAT,
    READER_INSTANCE,
    READER_SHEET,
    READER_PROBLEM,
    READER_SEPARATOR,
    READER_DECIMAL,
    READER_SKIP_LINES,
    READER_HEADER,
    READER_ROW_NAMES,
    READER_WEIGHT_LINE,
    READER_EMPTY_CELLS,
    READER_SOURCING, /* from here on, only for the problems that may have capacities */
    READER_CAPACITY,
    READER_LEAST_LOAD,
    READER_UNSERVED_COST,
    READER_RADIUS, /* from here on, only for the location problems */
    READER_FIXED_COST,
    READER_SHARE,
    READER_TIMES,
    READER_MAX_DISTANCE,
    READER_RATE,
    READER_UNITS,
    READER_ROUNDING,
    READER_SHAPE, /* from here on, only for tables */
    READER_SITES,
    READER_CLIENTS,
    READER_EXISTING_SITES,
    READER_SITE_COLUMN,
    READER_CLIENT_COLUMN,
    READER_COST_COLUMN,
    READER_WEIGHT_COLUMN,
    READER_FIXED_COST_COLUMN,
    READER_CAPACITY_COLUMN,
    READER_LEAST_LOAD_COLUMN,
    READER_EXISTING_COLUMN,
    READER_NAME_COLUMN,
    READER_X_COLUMN,
    READER_Y_COLUMN,
    READER_LATITUDE_COLUMN,
    READER_LONGITUDE_COLUMN,
    READER_OPTION_COUNT
};

/* The options' choices, in the order of their lists. */
#define PROBLEM_NAMES "facility, coverage, influence, " PLANNING_PROBLEM_NAMES

enum {
    PROBLEM_AUTO,
    PROBLEM_FACILITY,
    PROBLEM_COVERAGE,
    PROBLEM_INFLUENCE,
    PROBLEM_PLANNING /* plus a planning_problem */
};

enum {
    SHAPE_AUTO,
    SHAPE_MATRIX,
    SHAPE_PAIRS,
    SHAPE_POINTS,
    SHAPE_TRANSPOSED /* a matrix with a row for each site */
};

enum {
    CHOICE_AUTO,
    CHOICE_YES,
    CHOICE_NO
};

enum {
    EMPTY_IS_ERROR,
    EMPTY_IS_ZERO,
    EMPTY_IS_UNUSABLE
};

extern const option_table reader_options;

dc_status read_planning_terms(const option_value *options, planning_terms *terms);

/* Whether an option turns capacities on. */
bool asks_for_capacities(const option_value *options);

/* `usual` is the sourcing unless the option names one. */
capacity_terms read_capacity_terms(const option_value *options, const char *usual);

/* For a problem whose capacities are off, or that cannot have any. */
dc_status refuse_capacity_options(const option_value *options, const char *what_they_need);

/* An option that played no part would let the user believe that it did. */
dc_status refuse_idle_options(const option_value *options);

/* For a location problem in a file that is no table. */
dc_status refuse_column_options(const option_value *options);

/* For a file that is no table: notes each option on a table's layout that is set. */
dc_status note_table_options(source *input, const option_value *options);

#endif
