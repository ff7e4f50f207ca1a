/* A planner's tables while they are read. One of three shapes gives the distances, and tables
   of sites and of clients add to it by name. */
#ifndef DC_IO_TABLE_PLACE_READING_H
#define DC_IO_TABLE_PLACE_READING_H

#include "io/table/columns.h"
#include "io/table/names.h"

/* The sites, or the clients. */
typedef struct place_list {
    int32_t count;
    name_list names; /* empty if they have only numbers */
    double *amounts; /* fixed costs or weights; null if there are none, NaN until read */
    double *points;  /* two coordinates a place, likewise */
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
    int32_t shape;
    const char *metric; /* null without coordinates */
    place_list sites;
    place_list clients;
    distance_list listed; /* empty for points */
} place_reading;

/* ---- One file for each shape ---- */

dc_status read_place_matrix(place_reading *read, headed_table *table);
dc_status read_place_pairs(place_reading *read, headed_table *table);
dc_status read_place_points(place_reading *read, headed_table *table);

/* ---- place_lists.c ---- */

/* An array of NaN, or null. */
double *unread_numbers(arena *memory, int64_t count);

/* Finds or adds the place that a cell of the latest row names. */
dc_status read_place_name(csv_table *rows, int32_t column, name_list *names, int32_t *place);

/* Reads a weight or a fixed cost, which has to agree with any that the place has already. */
dc_status read_place_amount(csv_table *rows, int32_t column, const place_role *role, double *slot);

/* Loads the table of sites or of clients that `input` names, as it stands. */
dc_status read_side_table(place_reading *read, const place_role *role, source *input,
                          place_list *listed);

/* ---- place_join.c ---- */

/* Reads the table that the options name for these places, if they name one. */
dc_status join_place_table(place_reading *read, const place_role *role, place_list *places);

#endif
