/* A slack sum is a function of 0-1 variables with no negative term. With N the number of a row's
   members that are 1, the row costs

       weight * max(N - 1, 0)   if it is a packing row,
       weight if N = 0          if it is a covering row,

   and each variable has a cost for each of its sides. What a set costs above a Lagrangean bound has
   this form: the rows are the slack of the relaxed constraints, and the sides the reduced costs. */
#ifndef DC_DUAL_DIAGRAM_SLACK_SUM_H
#define DC_DUAL_DIAGRAM_SLACK_SUM_H

#include "engine/part.h"

typedef struct slack_row {
    int64_t start; /* its members; the rows of one list share them */
    int32_t count; /* at least 2 */
    bool packs;
    double weight;
    uint64_t hash;
} slack_row;

typedef struct slack_variable {
    double cost[2]; /* by side */
    int64_t start;  /* its rows */
    int32_t count;
    bool listed;
} slack_variable;

/* Zero-initialise it, and set the arena. */
typedef struct slack_sum {
    arena *memory;
    double constant;
    int32_t n;
    slack_variable *variables;
    int32_t row_count;
    slack_row *rows;
    int32_t *members;
    int32_t *rows_of;    /* by variable, once indexed */
    int64_t entry_count; /* the sum of the rows' counts */
    int64_t term_count;  /* added so far; no figure has been through more roundings */

    /* The list that is being written, and the table that finds equal rows. */
    int64_t list_start;
    int32_t list_count;
    uint64_t list_hash;
    int32_t *table;
    size_t table_size;
    size_t capacities[5];
} slack_sum;

/* Starts an empty sum. The caller may then add to the constant and to the variables' costs. */
dc_status slack_sum_begin(slack_sum *sum, int32_t n);

/* Starts an empty list of variables, with room for so many, and for a row after each and two more.
 */
dc_status slack_sum_begin_list(slack_sum *sum, int32_t most);

void slack_sum_extend_list(slack_sum *sum, int32_t variable);

/* Adds a row on the list as it is now. Equal rows become one, and short ones become costs. */
void slack_sum_add_row(slack_sum *sum, bool packs, double weight);

/* Lists each variable's rows, and moves the cost of its cheaper side into the constant. It may
   pause. */
dc_status slack_sum_index(slack_sum *sum, search_node *node);

#endif
