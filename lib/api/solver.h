/* The solver handle, whose functions are spread over solver_*.c by job. */
#ifndef DC_API_SOLVER_H
#define DC_API_SOLVER_H

#include "api/part_handle.h"
#include "api/settings.h"
#include "api/snapshot.h"
#include "engine/watch.h"
#include "engine/workers.h"

#define MEGABYTE 0x1p20

/* A job brings its own accuracies, which take the place of the options. */
typedef struct loaded_job {
    uint64_t name; /* 0 if the solver has the whole search */
    double accuracy;
    double relative_accuracy;
} loaded_job;

struct dc_solver {
    arena memory;
    references holders;
    dc_oracle *oracle;
    dc_oracle *folded; /* what the search works on in its place; may be null */
    struct {
        double searched;
        double host;
    } best_score; /* of the latest solution that both oracles have scored */
    option_value settings[SETTING_COUNT];
    dc_interval *root;
    part_handle *added[MAX_ADDED_PARTS];
    int32_t added_count;
    part_handle *brancher;
    watch watch;

    memory_meter meter;
    pipeline pipeline;
    worker_team team;
    uint64_t problem; /* its digest, once a checkpoint has needed it */
    bool has_quick_digest;
    loaded_job job;
    int64_t other_nodes; /* those of checkpoints and merged jobs */
    double solo_seconds; /* threads cost more than they save on a search shorter than this */
    bool started;
    bool busy;      /* a call that may run callbacks is under way */
    bool tightened; /* an accuracy was lowered since the last step */
    bool salvaging; /* the function is refuted, and greedy looks for a set to hand over */
    bool refuted;   /* a step has failed for that reason, and so will all others */
    atomic_int interrupt;
    int32_t state;
    char message[MESSAGE_SIZE];
    note_list notes; /* beside the oracle's */
    arena note_memory;

    double seconds;      /* in finished steps */
    double step_start;   /* the clock at the start of this step; NaN between steps */
    double limit_origin; /* the seconds and nodes from which the limits count */
    int64_t node_origin;

    dc_progress_fn on_progress;
    void *progress_user;
    dc_log_fn on_log;
    void *log_user;
    int64_t reported_solutions;
    double reported_seconds;
};

static inline double solver_setting(const dc_solver *solver, int setting)
{
    return solver->settings[setting].number;
}

/* Fails inside a callback. */
dc_status solver_check_idle(const dc_solver *solver);

/* Fails also once the search has started. `what` is the thing that can no longer change. */
dc_status solver_check_unstarted(const dc_solver *solver, const char *what);

/* Fails once a step has failed because the function is not submodular. */
dc_status solver_check_unrefuted(const dc_solver *solver);

/* Checks a host's solution, and scores it. Messages call it `what`. The details are read only if
   the oracle's solutions have them. */
dc_status solver_admit(dc_solver *solver, const char *what, const int32_t *items, int32_t count,
                       const int32_t *details, double *score);

/* ---- The search of a folded sum; without one these change nothing ---- */

/* Folds the oracle, if it is a sum that can be folded, before the search starts. */
dc_status solver_fold(dc_solver *solver);

/* Replaces the host's score of a set by the searched oracle's. */
dc_status solver_rescore(const dc_solver *solver, const int32_t *items, int32_t count,
                         double *score);

/* Scores a new best solution by the host's oracle, as the two may differ in their last bits. */
dc_status solver_score_best(dc_solver *solver);

/* The best score, or a dual bound, in the host's terms. */
double solver_host_score(const dc_solver *solver, double score);

static inline solution solver_host_best(const dc_solver *solver)
{
    solution best = solver->team.lead.node->best;
    best.score = solver_host_score(solver, best.score);
    return best;
}

/* A checkpoint has the host's figures. These convert one that is to be written, or was read. */
void solver_export_figures(const dc_solver *solver, snapshot *made);
dc_status solver_import_figures(const dc_solver *solver, snapshot *found);

/* ---- The search ---- */

/* Gives the search its accuracies. If it has given up more than they allow, it starts again. */
void solver_apply_accuracy(dc_solver *solver);

/* Gives up the search for a greedy one. */
void solver_start_salvage(dc_solver *solver);

/* Starts the search if it has not started, and gives it the present options. */
dc_status solver_prepare(dc_solver *solver);

static inline int64_t solver_nodes(const dc_solver *solver)
{
    return workers_nodes(&solver->team) + solver->other_nodes;
}

/* Brackets a call that may run callbacks. Leaving may free the solver, and returns `status`. */
dc_status solver_enter(dc_solver *solver);
dc_status solver_leave(dc_solver *solver, dc_status status);

/* All time spent in steps, this one included. */
double solver_seconds(const dc_solver *solver);

/* Tells the log that the search starts. */
dc_status solver_report_start(dc_solver *solver);

/* Tells the progress and log callbacks what is new, if anything is. */
dc_status solver_report(dc_solver *solver);

#endif
