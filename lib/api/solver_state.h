/* Turns the search's pauses and its end into the solver's states, and keeps count of its limits. */
#ifndef DC_API_SOLVER_STATE_H
#define DC_API_SOLVER_STATE_H

#include "api/solver.h"

/* Looks for a plain reason why nothing is feasible. */
bool solver_explain_infeasible(const dc_solver *solver, char *reason, size_t size);

/* Call it after whatever may have changed the answer. */
dc_status solver_update_notes(dc_solver *solver);

/* Sets the state to DC_RUNNING. */
void solver_resume(dc_solver *solver);

/* Sets the state after a step that ended with DC_OK or a private status. */
void solver_update_state(dc_solver *solver, dc_status pause, bool out_of_time);

/* Sets the state to a final one if no interval is open, and otherwise to DC_RUNNING. */
void solver_review(dc_solver *solver);

void solver_count_limits_afresh(dc_solver *solver);
double solver_seconds_left(const dc_solver *solver);
double solver_nodes_left(const dc_solver *solver);

#endif
