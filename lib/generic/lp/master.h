/* The master program of Nemhauser and Wolsey (1981): a column for each free element of an interval,
   its frame; one for each term of the function; the constraints; and inequalities that hold each
   term's column down to the term's value. All of them are valid within the frame. */
#ifndef DC_GENERIC_LP_MASTER_H
#define DC_GENERIC_LP_MASTER_H

#include "generic/lp/term_gains.h"
#include "numeric/lp.h"

typedef enum master_phase {
    MASTER_NEW,
    MASTER_BOTTOM,
    MASTER_TOP,
    MASTER_GREEDY,
    MASTER_READY,
    MASTER_USELESS /* neither end of the frame has a value, so no inequality is known */
} master_phase;

typedef struct master {
    lp *program;
    surveyor sets; /* its list gives the first columns' elements; the terms' columns follow */
    master_phase phase;
    dc_interval *frame;
    dc_interval *path; /* where greedy stands */
    int32_t constraint_count;
    int32_t solves; /* of the present program, so far */

    survey bottom;
    survey top;
    survey latest;
    double *seeded_score; /* by term: its value at greedy's last inequality */

    int32_t *column_of; /* by element; -1 unless it is free in the frame */
    int32_t *row_columns;
    double *row_values;
} master;

dc_status master_open(master *own, arena *memory, const search_node *node, bool separate);
void master_close(master *own);

/* Takes the node's interval as the frame, if the phase is MASTER_NEW, and adds the inequalities of
   greedy's sets. Ends with MASTER_READY or MASTER_USELESS. */
dc_status master_build(search_node *node, master *own);

/* Whether the master is ready, and its frame holds the interval. */
bool master_covers(const master *own, const dc_interval *interval);

/* Adds a term's inequalities for the cursor's set, which `latest` has surveyed. */
dc_status master_add_cuts(master *own, int32_t term);

/* Rules out the cursor's set. */
dc_status master_exclude(master *own);

/* Surveys the cursor's set into `latest`, and refutes a function whose gains have grown. */
dc_status master_survey(search_node *node, master *own);

/* Solves the program on the node's interval, and bounds the node. */
dc_status master_solve(search_node *node, master *own);

/* Fixes the elements that the last solve's reduced costs decide. */
void master_fix(search_node *node, const master *own);

#endif
