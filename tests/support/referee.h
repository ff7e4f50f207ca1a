/* Judges solvers and parts against enumeration. A test tabulates its function by its own plain
   formula; sets are bit masks. */
#ifndef DC_TESTS_SUPPORT_REFEREE_H
#define DC_TESTS_SUPPORT_REFEREE_H

#include "core/random.h"
#include "support.h"

#include <dc/dc.h>

enum {
    REFEREE_MAX_N = 14,
    REFEREE_MAX_ROWS = 4
};

typedef struct linear_rule {
    double coefficients[REFEREE_MAX_N];
    double lower;
    double upper;
} linear_rule;

typedef struct rules {
    uint32_t forced;
    uint32_t forbidden;
    int32_t at_least;
    int32_t at_most;
    int32_t row_count;
    linear_rule rows[REFEREE_MAX_ROWS];
} rules;

typedef struct trial {
    int32_t seed; /* for messages */
    int32_t n;
    int32_t sense;
    rules rules;
    bool has_details; /* so a solution may be worse than the best with its set */
    double noise;     /* what a sum that cancels may leave, if one element alone can do so */
    double values[1 << REFEREE_MAX_N]; /* the worst infinity for a set without a value */
} trial;

/* No constraints. */
rules no_rules(int32_t n);

/* Any mix of sizes, fixed elements, budgets, quotas, conflicts and general rows; sometimes none and
 * sometimes contradictory. */
rules random_rules(random_source *random, int32_t n);

/* One to three linear constraints, each tight for some set, and nothing else. */
rules random_constraints(random_source *random, int32_t n);

bool rules_allow(const rules *limits, uint32_t set);
dc_interval *interval_of(const rules *limits, int32_t n);
void apply_rules(const rules *limits, int32_t n, dc_solver *solver);

uint32_t mask_of(const int32_t *items, int32_t count);
int32_t items_of(uint32_t set, int32_t *items);
uint32_t solution_of(const dc_solver *solver);
double statistic_of(const dc_solver *solver, const char *name);

/* Finishes so many nodes, or the search. A single step may stop short on a slow machine. */
void finish_nodes(dc_solver *solver, int64_t nodes);

/* The best value under the rules, and a set that has it; `best` may be null. */
double optimum_under(const trial *task, const rules *limits, uint32_t *best);

/* A host's oracle that reads the table, with or without a gains callback. */
dc_oracle *table_oracle(trial *task, bool batched);

/* A solver under the trial's rules. */
dc_solver *solver_for(const trial *task, dc_oracle *oracle, const char *method);

/* The oracle's values and gains must match the table. */
void judge_oracle(const trial *task, dc_oracle *oracle);

/* The optimum must lie between the solver's value and bound, and the solution have that value. */
void judge_moment(const trial *task, const dc_solver *solver, double optimum);

/* The final state, value and gap must be what the optimum and the accuracy call for. */
void judge_end(const trial *task, const dc_solver *solver, double optimum);

/* Steps a solver to its end a node at a time, watching an optimum and judging every step. */
void judge_solver(const trial *task, dc_solver *solver);

/* Judges a method through checkpoints, through jobs, and on 1, 2 and 8 threads. */
void judge_resumed(const trial *task, dc_oracle *oracle, const char *preset, double accuracy);
void judge_jobs(const trial *task, dc_oracle *oracle, const char *preset, double accuracy);
void judge_threads(const trial *task, dc_oracle *oracle, const char *preset, double accuracy);

/* Judges a method exactly, at an absolute and a relative accuracy, and for some seeds in one of the
   three ways above. */
void judge_method(const trial *task, dc_oracle *oracle, const char *method, random_source *random);

/* Judges a part used alone on the trial's interval. */
void judge_bounder(const trial *task, dc_oracle *oracle, const char *name);
void judge_reducer(const trial *task, dc_oracle *oracle, const char *name, double accuracy);
void judge_brancher(const trial *task, dc_oracle *oracle, const char *name);

#endif
