/* A solver searches for the best set. At every moment it has a true bound on the optimum. */
#ifndef DC_SOLVER_H
#define DC_SOLVER_H

#include <dc/bounder.h>
#include <dc/brancher.h>
#include <dc/reducer.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dc_solver dc_solver;

enum {
    DC_RUNNING = 0,
    DC_OPTIMAL = 1,         /* proved */
    DC_WITHIN_ACCURACY = 2, /* proved to be as close to the optimum as was asked */
    DC_INFEASIBLE = 3,
    DC_LIMIT = 4,      /* a further step carries on, unless nothing is left to search */
    DC_INTERRUPTED = 5 /* a further step carries on */
};

DC_API dc_status dc_solver_create(dc_oracle *oracle, dc_solver **out);
DC_API void dc_solver_free(dc_solver *solver);

/* ---- Options; see <dc/options.h> ---- */

DC_API dc_status dc_solver_set_number(dc_solver *solver, const char *name, double value);

/* Sets a text option, or a number option from text such as "0.5". */
DC_API dc_status dc_solver_set_text(dc_solver *solver, const char *name, const char *value);

DC_API dc_status dc_solver_get_number(const dc_solver *solver, const char *name, double *value);

/* The text is valid until the option is set again or the solver is freed. */
DC_API dc_status dc_solver_get_text(const dc_solver *solver, const char *name, const char **value);

/* ---- Constraints and parts: before the first step ---- */

/* Asks for at_least to at_most elements. Replaces an earlier range, or one that a file gave. */
DC_API dc_status dc_solver_set_size(dc_solver *solver, int32_t at_least, int32_t at_most);

/* Adds a linear constraint, as dc_interval_add_constraint does: a quota on a group, a conflict
   (at most 1 of a pair), a budget, ... */
DC_API dc_status dc_solver_add_constraint(dc_solver *solver, const int32_t *items,
                                          const double *coefficients, int32_t count, double lower,
                                          double upper);

/* Keeps the chosen elements' costs, one given for each of the n, within a budget. */
DC_API dc_status dc_solver_add_budget(dc_solver *solver, const double *costs, double budget);

/* Puts the listed elements in every solution. */
DC_API dc_status dc_solver_force(dc_solver *solver, const int32_t *items, int32_t count);

/* Keeps the listed elements out of every solution. */
DC_API dc_status dc_solver_forbid(dc_solver *solver, const int32_t *items, int32_t count);

/* Searches only this interval: forces and forbids its fixed elements, adds its constraints, and
   takes its range of sizes if it has one. */
DC_API dc_status dc_solver_set_interval(dc_solver *solver, const dc_interval *interval);

/* Added reducers and bounders run at every node but inner ones, in the order added, before the
   method's own. The method "custom" has none of its own. A part must be made from the solver's
   oracle. */
DC_API dc_status dc_solver_add_reducer(dc_solver *solver, dc_reducer *reducer);
DC_API dc_status dc_solver_add_bounder(dc_solver *solver, dc_bounder *bounder);

/* Replaces the method's brancher; null restores it. */
DC_API dc_status dc_solver_set_brancher(dc_solver *solver, dc_brancher *brancher);

/* For debugging a bound or a function: follows a known optimum through the
   search. If a rule loses it wrongly, the step fails with DC_ERROR_CUT_OFF and names the rule. */
DC_API dc_status dc_solver_watch(dc_solver *solver, const int32_t *items, int32_t count);

/* ---- Solving ---- */

/* Works on up to max_nodes intervals, and returns within about 100 ms. */
DC_API dc_status dc_solver_step(dc_solver *solver, int64_t max_nodes);

/* Steps until the state is no longer DC_RUNNING. */
DC_API dc_status dc_solver_run(dc_solver *solver);

/* Stops the current or next step with DC_INTERRUPTED. Safe in any thread or signal handler. */
DC_API void dc_solver_interrupt(dc_solver *solver);

/* Offers a solution, before or between steps. It is kept if it is the best so far. */
DC_API dc_status dc_solver_offer(dc_solver *solver, const int32_t *items, int32_t count);

/* ---- Results: at any time, and inside callbacks ---- */

/* One of the states above, or -1 for null. */
DC_API int32_t dc_solver_state(const dc_solver *solver);

/* The state in a sentence, with its cause: which limit, or why nothing is feasible. */
DC_API const char *dc_solver_message(const dc_solver *solver);

/* The notes that belong with the answer: the oracle's (see dc_oracle_note), then what the search
   has tolerated. They are valid until the next call that may change the answer. Past the last comes
   null. */
DC_API const char *dc_solver_note(const dc_solver *solver, int32_t index);

/* The best solution's value; the worst infinity while there is none. */
DC_API double dc_solver_value(const dc_solver *solver);

/* No solution is better than this, to a relative 1e-9. */
DC_API double dc_solver_bound(const dc_solver *solver);

/* The distance from value to bound; infinite while there is no solution. */
DC_API double dc_solver_gap(const dc_solver *solver);

/* Lists the best solution in ascending order. With null items and capacity 0, only counts it.
   Fails with DC_ERROR_STATE while there is none. */
DC_API dc_status dc_solver_solution(const dc_solver *solver, int32_t *items, int32_t capacity,
                                    int32_t *count);

/* Once the function has been seen not to be submodular: an element that adds more to the larger end
   of the new interval `sets` than to its smaller end (less, when minimising). Such a solver keeps
   its solution, but has no bound. After DC_ERROR_NOT_SUBMODULAR it takes no more steps. */
DC_API dc_status dc_solver_witness(const dc_solver *solver, dc_interval **sets, int32_t *element);

/* Reads a statistic, such as "nodes" or "seconds"; see <dc/options.h>. */
DC_API dc_status dc_solver_statistic(const dc_solver *solver, const char *name, double *value);

/* Under the option "profile": the name of each part that has run, from 0; past the last comes null.
   "search" stands for the work between parts. dc_solver_statistic then reads a part's share of the
   seconds or of a count by a name such as "fixed:lagrangean". */
DC_API const char *dc_solver_profiled_part(const dc_solver *solver, int32_t index);

/* ---- Watching the search. Null removes a callback. ---- */

enum {
    DC_EVENT_NODE = 0,       /* work on an interval begins; amount: its inherited bound */
    DC_EVENT_PRESERVED = 1,  /* a preservation rule fixed the element, at no loss */
    DC_EVENT_CORRECTED = 2,  /* a correcting rule fixed the element; amount: the correction */
    DC_EVENT_FIXED = 3,      /* a bound ruled out the element's other side; amount: that bound */
    DC_EVENT_FATHOMED = 4,   /* the interval is closed; amount: its bound, corrections included */
    DC_EVENT_BRANCHED = 5,   /* split on the element, or -1; side: the half searched first */
    DC_EVENT_SPLIT_SIZE = 6, /* split into the sets of at most `amount` elements, and the rest */
    DC_EVENT_SOLUTION = 7    /* a better solution; amount: its value */
};

/* Hears each thing that the search does; of an inner search, only its results. `rule` names the
   part that did it. `element` and `side` (DC_IN or DC_OUT) are -1 where they do not apply. Ignore
   kinds that you do not know. */
typedef int32_t (*dc_event_fn)(void *user, int32_t kind, const char *rule, int32_t element,
                               int32_t side, double amount);

/* Called after a better solution, every `progress_interval` seconds, and when the search stops.
   To stop the search without failing it, call dc_solver_interrupt. */
typedef int32_t (*dc_progress_fn)(void *user, const dc_solver *solver);

/* Receives a line of text, with no line end: the start, each better solution, and the stop. */
typedef int32_t (*dc_log_fn)(void *user, const char *line);

DC_API dc_status dc_solver_on_event(dc_solver *solver, dc_event_fn event, void *user);
DC_API dc_status dc_solver_on_progress(dc_solver *solver, dc_progress_fn progress, void *user);
DC_API dc_status dc_solver_on_log(dc_solver *solver, dc_log_fn log, void *user);

#ifdef __cplusplus
}
#endif

#endif
