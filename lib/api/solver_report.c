/* The callbacks through which a host follows the search. */
#include "api/solver.h"
#include "core/text.h"

#include <stdio.h>

dc_status dc_solver_on_event(dc_solver *solver, dc_event_fn event, void *user)
{
    REQUIRE(solver);
    TRY(solver_check_idle(solver));
    solver->team.lead.node->on_event = event;
    solver->team.lead.node->event_user = user;
    return DC_OK;
}

dc_status dc_solver_on_progress(dc_solver *solver, dc_progress_fn progress, void *user)
{
    REQUIRE(solver);
    TRY(solver_check_idle(solver));
    solver->on_progress = progress;
    solver->progress_user = user;
    return DC_OK;
}

dc_status dc_solver_on_log(dc_solver *solver, dc_log_fn log, void *user)
{
    REQUIRE(solver);
    TRY(solver_check_idle(solver));
    solver->on_log = log;
    solver->log_user = user;
    return DC_OK;
}

static dc_status send_line(const dc_solver *solver, const char *line)
{
    int32_t code = solver->on_log(solver->log_user, line);
    return code == 0 ? DC_OK
                     : FAIL(DC_ERROR_CALLBACK, "the log callback failed with code %d", code);
}

dc_status solver_report_start(dc_solver *solver)
{
    if (solver->on_log == NULL) {
        return DC_OK;
    }
    const dc_oracle *oracle = solver->oracle;
    char line[MESSAGE_SIZE];
    (void)snprintf(line, sizeof line, "%s a %s function of %d elements by method %s.",
                   oracle->sense == DC_MINIMIZE ? "Minimising" : "Maximising", oracle->family->kind,
                   oracle->n, solver->settings[SETTING_METHOD].text);
    return send_line(solver, line);
}

static dc_status log_figures(const dc_solver *solver)
{
    char line[2 * MESSAGE_SIZE];
    (void)snprintf(line, sizeof line, "%s Value %s, bound %s, nodes %lld.",
                   solver->state == DC_RUNNING ? "A better solution." : solver->message,
                   number_text(dc_solver_value(solver)), number_text(dc_solver_bound(solver)),
                   (long long)solver_nodes(solver));
    return send_line(solver, line);
}

dc_status solver_report(dc_solver *solver)
{
    int64_t solutions = solver->team.lead.node->counts[DC_EVENT_SOLUTION];
    bool news = solutions != solver->reported_solutions || solver->state != DC_RUNNING;
    solver->reported_solutions = solutions;
    if (news && solver->on_log != NULL) {
        TRY(log_figures(solver));
    }
    if (solver->on_progress == NULL) {
        return DC_OK;
    }
    double seconds = solver_seconds(solver);
    double wait = solver_setting(solver, SETTING_PROGRESS_INTERVAL);
    if (!news && seconds < solver->reported_seconds + wait) {
        return DC_OK;
    }
    solver->reported_seconds = seconds;
    int32_t code = solver->on_progress(solver->progress_user, solver);
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the progress callback failed with code %d", code);
    }
    return DC_OK;
}
