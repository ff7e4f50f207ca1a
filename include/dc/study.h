/* A study answers a question that follows a solver's first answer. It is a list of answers, each
   with a state, a best set and a true bound at every moment. See docs/questions.md.

   A study holds its solver, and uses its constraints, options and added parts. The option
   time_limit holds for the whole study, and the other limits for each search in it.
   dc_solver_interrupt on that solver stops the study's current or next step. */
#ifndef DC_STUDY_H
#define DC_STUDY_H

#include <dc/solver.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_study dc_study;

/* An answer for each of `count` limits. With null costs, a limit is an exact size, which replaces
   the solver's range. With a cost for each element, it is a further budget. */
DC_API dc_status dc_study_frontier(dc_solver *solver, const double *costs, const double *limits,
                                   int32_t count, dc_study **out);

/* An answer for each listed element: the optimum if the decision of the solver's solution on it is
   reversed. Null items are 0 to count - 1. Fails with DC_ERROR_STATE without a solution. */
DC_API dc_status dc_study_what_if(dc_solver *solver, const int32_t *items, int32_t count,
                                  dc_study **out);

/* The `count` best different sets, or all that there are, in order. Answers appear as they are
   found. The bound of each holds for every set that is not listed before it. */
DC_API dc_status dc_study_alternatives(dc_solver *solver, int32_t count, dc_study **out);

DC_API void dc_study_free(dc_study *study);

/* Works for about 100 ms, and writes the study's state: DC_RUNNING or DC_INTERRUPTED if a further
   step carries on, DC_OPTIMAL once every answer is proved optimal or infeasible, and else
   DC_WITHIN_ACCURACY or DC_LIMIT. */
DC_API dc_status dc_study_step(dc_study *study, int32_t *state);

/* The number of answers, or -1 for null. */
DC_API int32_t dc_study_count(const dc_study *study);

/* Reads a figure of an answer:
   "state", "value", "bound", "gap"  as a solver's;
   "nodes", "seconds"                the work on it;
   "margin"  in a what-if study: the solver's solution stays optimal if reversing the decision
             becomes better by up to this, as when a fixed cost changes. NaN if none is proved. */
DC_API dc_status dc_study_number(const dc_study *study, int32_t answer, const char *name,
                                 double *value);

/* Lists an answer's best set, as dc_solver_solution does. */
DC_API dc_status dc_study_solution(const dc_study *study, int32_t answer, int32_t *items,
                                   int32_t capacity, int32_t *count);

#ifdef __cplusplus
}
#endif

#endif
