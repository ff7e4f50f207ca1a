/* Branch and cut, for the families that have a formulation (oracle/formulation.h). */
#ifndef DC_GENERIC_CUT_BRANCH_AND_CUT_H
#define DC_GENERIC_CUT_BRANCH_AND_CUT_H

#include "generic/cut/program.h"

/* Bounds a node, fixes elements, offers sets and suggests a split. */
extern const part branch_and_cut_part;
extern const method branch_and_cut_method;

/* A method's relief: it runs that part in the method's place, once it has measured that to pay. */
extern const part lp_relief_part;

bool lp_relief_suits(const dc_oracle *oracle);

/* A workspace. */
typedef struct cut_search {
    arena memory;
    cut_program *program;
    int64_t root_number; /* of the node that was last seen as the root */

    bool frame_solved;
    double plain_bound; /* on the frame, before the general cuts */
    double frame_bound;
    int64_t solve_work; /* of a typical solve below the frame */

    int64_t dive_work;
    int64_t table_work;
} cut_search;

extern const workspace_type cut_search_type;

/* Makes sure that the program's frame holds the node. */
void cut_search_enter(cut_search *search, const search_node *node);

/* Bounds the whole frame, with cuts and dives, unless the program's work limit comes before its
   first bound. It may pause. */
dc_status cut_search_solve_frame(cut_search *search, search_node *node);

#endif
