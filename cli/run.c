/* Runs the solver, with a table of progress, checkpoints and a way out by Ctrl-C. */
#include "run.h"

#include "answer/before.h"
#include "common/files.h"
#include "common/numbers.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* A terminal gets no row sooner than this after the start or the last row, so a quick run is
   silent and a burst of solutions is one row. */
static const double calm_seconds = 0.5;

/* A study gets a row at least so often, even if it has finished no further answer. */
static const double longest_silence = 5;

static const double usual_checkpoint_seconds = 60;

static _Atomic(dc_solver *) running_solver;

typedef struct progress_table {
    double next_row_seconds;
    bool started;
} progress_table;

static void interrupt_solver(int signal_number)
{
    (void)signal_number;
    dc_solver *solver = atomic_load(&running_solver);
    if (solver != NULL) {
        dc_solver_interrupt(solver);
    }
}

/* The handler stays to the end, so that a second signal cannot cut the answer short. */
void catch_signals(bool ends_waits)
{
    struct sigaction action = {.sa_handler = interrupt_solver,
                               .sa_flags = ends_waits ? 0 : SA_RESTART};
    (void)sigemptyset(&action.sa_mask);
    (void)sigaction(SIGINT, &action, NULL);
    (void)sigaction(SIGTERM, &action, NULL);
}

static double seconds_of(const dc_solver *solver)
{
    double seconds = 0;
    (void)dc_solver_statistic(solver, "seconds", &seconds);
    return seconds;
}

static int32_t print_progress(void *user, const dc_solver *solver)
{
    progress_table *table = user;
    double nodes = 0;
    double seconds = seconds_of(solver);
    (void)dc_solver_statistic(solver, "nodes", &nodes);
    if (seconds < table->next_row_seconds) {
        return 0;
    }
    if (!table->started) {
        (void)fprintf(stderr, "%12s %18s %18s %10s %9s\n", "nodes", "value", "bound", "gap",
                      "time");
    }
    *table = (progress_table){.next_row_seconds = seconds + calm_seconds, .started = true};
    double value = dc_solver_value(solver);
    (void)fprintf(stderr, "%12.0f %18s %18s %10s %7.1f s\n", nodes, readable(value).text,
                  readable(dc_solver_bound(solver)).text,
                  readable_gap(dc_solver_gap(solver), value).text, seconds);
    return 0;
}

outcome save_checkpoint(const arguments *asked, dc_solver *solver)
{
    return asked->checkpoint == NULL ? SUCCESS
                                     : check(dc_solver_save_file(solver, asked->checkpoint));
}

/* A pipe or a device holds nothing to resume, and gets only the last checkpoint. */
static bool is_stream(const char *path)
{
    struct stat facts;
    return path != NULL && stat(path, &facts) == 0 && !S_ISREG(facts.st_mode);
}

/* A new checkpoint is written at once, so that a bad path fails before any work is done. */
static outcome resume_or_begin(const arguments *asked, dc_solver *solver)
{
    if (is_stream(asked->checkpoint)) {
        return check_writable(asked->checkpoint);
    }
    if (asked->checkpoint == NULL || (access(asked->checkpoint, F_OK) != 0 && errno == ENOENT)) {
        return save_checkpoint(asked, solver);
    }
    return check(dc_solver_load_file(solver, asked->checkpoint));
}

/* A save that fails, as on a full disk, is reported and tried again later: the search goes on. */
static dc_status step_to_end(const arguments *asked, dc_solver *solver)
{
    double every =
        isnan(asked->checkpoint_every) ? usual_checkpoint_seconds : asked->checkpoint_every;
    every = is_stream(asked->checkpoint) ? INFINITY : every;
    double saved_at = seconds_of(solver);
    dc_status status = dc_solver_step(solver, INT64_MAX);
    while (status == DC_OK && dc_solver_state(solver) == DC_RUNNING) {
        if (seconds_of(solver) >= saved_at + every) {
            (void)save_checkpoint(asked, solver);
            saved_at = seconds_of(solver);
        }
        status = dc_solver_step(solver, INT64_MAX);
    }
    return status;
}

static int32_t count_questions(const arguments *asked, const problem *posed, question first)
{
    int32_t count = 0;
    for (question kind = first; kind < QUESTION_COUNT; kind++) {
        count += question_is_asked(asked, posed, kind);
    }
    return count;
}

outcome run_solver(const arguments *asked, const problem *posed)
{
    dc_solver *solver = posed->solver;
    if (count_questions(asked, posed, 0) > 0) {
        TRY(check(dc_solver_set_number(solver, "time_limit", posed->time_limit / 2)));
    }
    TRY(resume_or_begin(asked, solver));
    bool show_progress = asked->progress;
    progress_table table = {.next_row_seconds = show_progress ? 0 : calm_seconds};
    if (show_progress || isatty(STDERR_FILENO)) {
        TRY(check(dc_solver_on_progress(solver, print_progress, &table)));
    }
    atomic_store(&running_solver, solver);
    catch_signals(false);
    dc_status status = step_to_end(asked, solver);
    atomic_store(&running_solver, NULL);
    if (table.started) {
        (void)fputc('\n', stderr);
    }
    TRY(check(status));
    return check(dc_solver_on_progress(solver, NULL, NULL));
}

static double clock_seconds(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

typedef struct study_progress {
    const char *name;
    int32_t wanted; /* answers */
    double start;
    double next_look; /* these two count from the start */
    double last_row;
    int32_t proved; /* in the last row; -1 before the first */
} study_progress;

static study_progress progress_of(const arguments *asked, question kind, const dc_study *study)
{
    static const char *const names[] = {
        [FRONTIER] = "Frontier", [WHAT_IF] = "What if", [ALTERNATIVES] = "Alternatives"};
    return (study_progress){.name = names[kind],
                            .wanted =
                                kind == ALTERNATIVES ? asked->alternatives : dc_study_count(study),
                            .start = clock_seconds(),
                            .next_look = asked->progress         ? 0
                                         : isatty(STDERR_FILENO) ? calm_seconds
                                                                 : INFINITY,
                            .proved = -1};
}

static void print_study_progress(study_progress *shown, const dc_study *study, bool is_over)
{
    double seconds = clock_seconds() - shown->start;
    if (seconds < shown->next_look && !(is_over && shown->proved >= 0)) {
        return;
    }
    shown->next_look = seconds + 2 * calm_seconds;
    int32_t proved = 0;
    for (int32_t i = 0; i < dc_study_count(study); i++) {
        double state = DC_RUNNING;
        (void)dc_study_number(study, i, "state", &state);
        proved += state == DC_OPTIMAL || state == DC_WITHIN_ACCURACY || state == DC_INFEASIBLE;
    }
    if (proved != shown->proved || seconds >= shown->last_row + longest_silence) {
        (void)fprintf(stderr, "%s: %d of %d answers proved, %.1f s\n", shown->name, proved,
                      shown->wanted, seconds);
        shown->proved = proved;
        shown->last_row = seconds;
    }
}

/* After one Ctrl-C, no further study starts to search. */
static outcome run_study(dc_solver *solver, dc_study *study, study_progress shown,
                         bool *interrupted, int32_t *state)
{
    if (*interrupted) {
        dc_solver_interrupt(solver);
    }
    do {
        TRY(check(dc_study_step(study, state)));
        print_study_progress(&shown, study, *state != DC_RUNNING);
    } while (*state == DC_RUNNING);
    *interrupted = *state == DC_INTERRUPTED;
    return SUCCESS;
}

static outcome run_before(answer *result)
{
    dc_solver *solver = NULL;
    outcome status = before_create(result, &solver);
    if (status == SUCCESS && solver != NULL) {
        atomic_store(&running_solver, solver);
        status = check(dc_solver_run(solver));
        atomic_store(&running_solver, NULL);
    }
    status = status == SUCCESS ? before_collect(solver, result) : status;
    dc_solver_free(solver);
    return status;
}

static outcome run_each_question(const arguments *asked, answer *result)
{
    const problem *posed = result->posed;
    double end = clock_seconds() + posed->time_limit - result->seconds;
    bool interrupted = result->state == DC_INTERRUPTED || result->before.state == DC_INTERRUPTED;
    for (question kind = 0; kind < QUESTION_COUNT; kind++) {
        answer_list *list = &result->further[kind];
        list->asked = question_is_asked(asked, posed, kind);
        if (!list->asked) {
            continue;
        }
        double share = fmax(end - clock_seconds(), 0) / count_questions(asked, posed, kind);
        TRY(check(dc_solver_set_number(posed->solver, "time_limit", share)));
        dc_study *study = NULL;
        TRY(question_create(asked, posed, kind, &study));
        if (study != NULL) {
            outcome status = run_study(posed->solver, study, progress_of(asked, kind, study),
                                       &interrupted, &list->state);
            status = status == SUCCESS ? question_collect(posed, kind, study, list) : status;
            dc_study_free(study);
            TRY(status);
        }
    }
    return SUCCESS;
}

outcome run_questions(const arguments *asked, answer *result)
{
    TRY(run_before(result));
    atomic_store(&running_solver, result->posed->solver);
    outcome status = run_each_question(asked, result);
    atomic_store(&running_solver, NULL);
    return status;
}
