/* A planner's tables while they are read. One of three shapes gives the distances, and tables
   of sites and of clients add to it by name. */
#ifndef DC_IO_TABLE_PLACE_READING_H
#define DC_IO_TABLE_PLACE_READING_H

#include "io/table/columns.h"
#include "io/table/names.h"

/* What a site may serve at most, and at least. */
enum {
    CAPACITIES,
    LEAST_LOADS,
    LIMIT_COUNT
};

/* The sites, or the clients. */
typedef struct place_list {
    int32_t count;
    name_list names; /* empty if they have only numbers */
    double *amounts; /* fixed costs or weights; null if there are none, NaN until read */
    double *limits[LIMIT_COUNT]; /* likewise */
    double *points;              /* two coordinates a place, likewise */
    double *existing;            /* 1 for a site that is open already; null if none is marked */
    bool amounts_guessed;
} place_list;

/* What tells sites from clients. */
typedef struct place_role {
    const char *noun;
    int32_t table;  /* the option that names their own table */
    int32_t name;   /* the column of their names among pairs */
    int32_t amount; /* the column of their fixed costs or weights */
} place_role;

extern const place_role site_role;
extern const place_role client_role;

/* All of it lives in the arena of the main input. */
typedef struct place_reading {
    source *input;
    column_search search;
    planning_problem problem;
    int32_t shape;
    const char *metric; /* null without coordinates */
    int32_t system;     /* the code of the first coordinate system that a table declares, or 0 */
    place_list sites;
    place_list clients;
    distance_list listed;                    /* empty for points */
    char possible_weights[MESSAGE_SIZE / 4]; /* columns of numbers that were not used */
} place_reading;

static inline bool has_own_table(const place_reading *read, const place_role *role)
{
    return read->search.options[role->table].text[0] != '\0';
}

static inline bool is_on_globe(const place_reading *read)
{
    return read->metric != NULL && strcmp(read->metric, "great-circle") == 0;
}

static inline bool has_capacities(const place_reading *read)
{
    return asks_for_capacities(read->search.options);
}

/* Whether the clients' weights can change the answer. */
static inline bool weights_matter(const place_reading *read)
{
    return (read->problem != PLANNING_COVER && read->problem != PLANNING_CENTER) ||
           has_capacities(read);
}

/* ---- place_shape.c ---- */

int32_t detect_shape(const column_search *search, headed_table *table);

/* Whether the heading is one of a family, as "Site 2" is beside "Site 1". */
bool has_like_neighbour(const headed_table *table, int32_t column);

/* Refuses a matrix that looks more like numbered pairs or like points, and notes sites that may be
   something else. The columns of distances are those that are not taken. */
dc_status doubt_matrix(place_reading *read, headed_table *table);

/* Notes columns beside points that may hold distances. */
dc_status doubt_points(place_reading *read, const headed_table *table);

/* ---- place_summaries.c ---- */

/* Refuses a matrix with a row or column such as "Min" or "Average". */
dc_status doubt_summaries(place_reading *read);

/* ---- place_strays.c ---- */

dc_status note_strays(place_reading *read);

/* ---- One file for each shape ---- */

dc_status read_place_matrix(place_reading *read, headed_table *table);
dc_status read_place_pairs(place_reading *read, headed_table *table);
dc_status read_place_points(place_reading *read, headed_table *table);

/* A hash table of 1 + an entry's number, at least half empty. */
typedef struct pair_index {
    const distance_list *listed;
    int32_t *slots;
    size_t slot_count;
} pair_index;

/* The slot that holds the pair, or the empty one where it belongs. */
int32_t *pair_slot(const pair_index *index, int32_t client, int32_t site);

/* ---- place_chart.c ---- */

/* Fills the blank half and diagonal of a matrix whose rows and columns have the same names. Finds
 whether every site is also a client. */
dc_status complete_chart(place_reading *read, bool *found);

/* Adds the way back where each pair of places has one line, and distances of 0 where no place is
   paired with itself. */
dc_status complete_pairs(place_reading *read, const pair_index *index);

/* ---- place_cells.c: what every shape reads alike ---- */

/* An array of NaN, or null. */
double *unread_numbers(arena *memory, int64_t count);

/* Reads a weight or a fixed cost, which has to agree with any that the place has already. A missing
   weight leaves the slot as it is. */
dc_status read_place_amount(csv_table *rows, int32_t column, const place_role *role, double *slot);

/* Gives NaN for an empty cell, and for a mark such as NA. */
dc_status read_distance(csv_table *rows, int32_t column, double *distance);

/* The first distance that is NaN, unless the option empty_cells gives it a meaning; or else -1. */
int64_t find_unexplained_gap(const place_reading *read);

dc_status refuse_gap(const csv_table *rows, int32_t column);

/* Applies the option empty_cells, and notes numbers that look like marks for "no route". */
dc_status settle_distances(place_reading *read);

/* Clients whose weight is NaN get 0, with a note. */
dc_status settle_weights(place_reading *read);

/* Notes the columns that were not used, and keeps those that could be weights for a hint. */
dc_status finish_table(place_reading *read, const headed_table *table, bool lists_clients);

/* ---- place_limits.c ---- */

extern const int32_t limit_kinds[LIMIT_COUNT];

/* Whether an option gives all sites this limit, in place of any in the tables. */
bool limit_is_replaced(const place_reading *read, int32_t limit);

/* `where` is such as "the table". */
dc_status note_ignored_capacities(source *input, const char *where);

dc_status find_limit_columns(place_reading *read, headed_table *table,
                             int32_t columns[LIMIT_COUNT]);

/* A limit has to agree with any that the slot has already. A missing one leaves it as it is. */
dc_status read_limit(const place_reading *read, csv_table *rows, int32_t column, int32_t limit,
                     double *slot);
dc_status merge_limit(const place_reading *read, const char *site, int32_t limit, double given,
                      double *slot);

/* Gives one of the problem's sites, which have names, the limits in a row of another list. */
dc_status take_limits(place_reading *read, const place_list *listed, int32_t row, int32_t site);

/* Fills the limits that are missing, or refuses them. */
dc_status settle_limits(place_reading *read);

/* ---- place_coordinates.c ---- */

typedef struct point_columns {
    int32_t axes[2]; /* NO_COLUMN without coordinates; the same column twice if it holds both */
    bool on_globe;
    bool in_web_mercator;
    bool are_pairs;       /* that column holds "(40.7, -74.0)", and not WKT */
    bool second_is_first; /* a pair has the longitude before the latitude, or y before x */
} point_columns;

/* Whether options, headings or cells show coordinates. */
bool has_coordinates(const column_search *search, const headed_table *table);

/* The first of two neighbouring columns whose values look like degrees, or NO_COLUMN. */
int32_t find_degrees_by_value(const headed_table *table);

dc_status find_coordinates(place_reading *read, headed_table *table, bool needed,
                           point_columns *columns);

/* Whether a matrix has coordinates among its columns, and which. */
bool find_spare_axes(const column_search *search, const headed_table *table, int32_t axes[2]);

/* ---- place_point_cells.c ---- */

/* Takes a column that holds both coordinates. If an option has taken it, `columns` says how. */
dc_status take_point_column(place_reading *read, headed_table *table, int32_t column,
                            point_columns *columns);

/* Gives NaN for both if either is missing. */
dc_status read_point(csv_table *rows, const point_columns *columns, double point[2]);

/* ---- place_lines.c ---- */

typedef struct place_line {
    int32_t name;   /* or -1 */
    int32_t detail; /* another cell that may tell it from others of its name, or -1 */
    int32_t row;    /* in its table, from 1 */
    double amount;  /* NaN if there is none, as for the others */
    double limits[LIMIT_COUNT];
    double existing;
    double point[2];
} place_line;

/* The lines of one table or several, of which more than one may speak of the same place. */
typedef struct place_lines {
    name_list names;
    name_list details;
    place_line *items;
    size_t capacity;
    int32_t count;
    bool has_amounts;
    bool amounts_guessed;
    bool has_limits[LIMIT_COUNT];
    bool has_existing;
    bool has_points;
} place_lines;

static inline place_lines no_lines(arena *memory)
{
    return (place_lines){.names = {.memory = memory}, .details = {.memory = memory}};
}

dc_status lines_add(place_lines *lines, place_line line);

/* Lines with the same name and coordinates are one place. Others of the same name are told apart.
 */
dc_status lines_to_places(const place_reading *read, const place_role *role, place_lines *lines,
                          place_list *places);

/* Names each line, and tells apart those that share a name. The lines' names stay as they are. */
dc_status lines_tell_apart(source *input, place_lines *lines, name_list *names);

/* ---- place_lists.c ---- */

/* Loads the table of sites or of clients that `input` names, and adds its lines. Its names are to
   match those of `known`. */
dc_status read_side_table(place_reading *read, const place_role *role, source *input,
                          place_list *known, place_lines *lines);

/* ---- place_existing.c ---- */

/* Reads a mark such as yes or no, as 1 or 0. */
dc_status read_existing(const csv_table *rows, int32_t column, double *existing);

/* Reads the table of existing sites, if the options name one. */
dc_status join_existing_sites(place_reading *read);

/* ---- place_join.c ---- */

/* Places that have no names go by their numbers from 1. */
dc_status name_by_number(place_list *places);

/* Reads the tables that the options name for these places, if they name any. */
dc_status join_place_table(place_reading *read, const place_role *role, place_list *places);

#endif
