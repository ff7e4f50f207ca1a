/* A study is a list of cases. A case is the solver's problem on another root interval, and gets a
   solver of its own. So a rule that keeps only some optimum, such as dominance or symmetry, stays
   valid: it never sees a set that the case excludes. */
#ifndef DC_API_STUDY_STUDY_H
#define DC_API_STUDY_STUDY_H

#include "api/solver.h"

#include <dc/study.h>

enum {
    NO_CASE = -1
};

typedef struct study_case {
    solution best; /* in ascending order */
    double bound;  /* on its scores */
    int32_t state; /* DC_RUNNING until it is proved, or its search has stopped */
    double nodes;
    double seconds;
    double next_share; /* a search that ran out of time is repeated only with so many seconds */

    /* What sets it apart, by question. */
    double limit;      /* frontier */
    double most_spent; /* of budgets: no set that meets the limit costs more, with its tolerance */
    int32_t element;   /* what-if; for alternatives, a place in the origin's set */
    int32_t origin;    /* alternatives: the case whose set is excluded, or NO_CASE */
    bool listed;       /* alternatives */
} study_case;

typedef struct question {
    /* Narrows a copy of the solver's root to a case. */
    dc_status (*pose)(const dc_study *study, const study_case *posed, dc_interval *interval);

    /* Starts a search by study_begin, or starts none if the study is over. */
    dc_status (*advance)(dc_study *study);

    /* Hands what a search has found on to the other cases. May be null. */
    dc_status (*share)(dc_study *study, study_case *solved);

    bool searches_parts; /* a search covers only a part of its case, so only `share` reads it */
    bool lists_answers;  /* they are not simply the cases */
    bool reverses;       /* each case reverses a decision of the first answer */
} question;

struct dc_study {
    arena memory;
    references holders;
    const question *asked;
    dc_solver *solver; /* held */
    dc_interval *root; /* these two are the solver's, as the study found them */
    study_case first;

    study_case *cases;
    int32_t case_count;
    size_t case_capacity;
    study_case *answers; /* if the question lists them */
    int32_t answer_count;
    size_t answer_capacity;
    int32_t wanted_answers;
    double *costs; /* of a frontier of budgets */
    struct parametric_tree *tree;
    void *multipliers; /* a warm start, if the family has a majorant and a search has left one */

    dc_solver *inner; /* the search under way, or null */
    int32_t current;  /* its case */
    int32_t state;
    double seconds;
};

/* Makes a study with `count` cases, of which nothing is known. */
dc_status study_create(dc_solver *solver, const question *asked, int32_t count, dc_study **out);

/* Ends a constructor: hands the study over on DC_OK, and frees it otherwise. */
dc_status study_finish(dc_study *study, dc_status status, dc_study **out);

/* Fails if there is no such answer, or if it has no solution. */
dc_status study_solution(const dc_study *study, int32_t answer, const solution **best);

static inline study_case unknown_case(double bound)
{
    return (study_case){.best.score = -INFINITY, .bound = bound, .origin = NO_CASE};
}

static inline bool is_proved(const study_case *known)
{
    return known->state == DC_OPTIMAL || known->state == DC_WITHIN_ACCURACY ||
           known->state == DC_INFEASIBLE;
}

/* Keeps a set of the case, if it is the best so far. */
dc_status study_offer(dc_study *study, study_case *target, const solution *found);

/* Takes in a bound on the case, and gives the case the state that is then proved, if any. */
void study_bound(const dc_study *study, study_case *target, double bound);

/* Keeps the multipliers of a solver's latest node, if they can serve other searches. */
dc_status study_keep_multipliers(dc_study *study, const dc_solver *source);

/* For a set in ascending order. */
bool set_holds(const solution *sorted, int32_t element);

double study_seconds_left(const dc_study *study);

/* Starts the search of a case. */
dc_status study_begin(dc_study *study, int32_t index, double seconds);

/* The `advance` of a question whose cases are all wanted. They share the time that is left. */
dc_status study_begin_in_turn(dc_study *study);

/* ---- What the two methods of a frontier share ---- */

dc_status frontier_pose(const dc_study *study, const study_case *posed, dc_interval *interval);

/* Offers a set that meets all other constraints to every limit that it meets. */
dc_status frontier_offer(dc_study *study, const solution *found);

#endif
