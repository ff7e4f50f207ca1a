/* Values the existing sites by themselves, for the comparison with the answer. */
#include "answer/before.h"

#include <stdio.h>
#include <string.h>

/* The search may take as long as the first answer did, or else so long. */
static const double least_seconds = 2;

static dc_status keep_only_existing(const problem *posed, dc_solver *solver)
{
    dc_interval *fixed = NULL;
    dc_status status = dc_interval_create(dc_oracle_size(posed->oracle), &fixed);
    for (int32_t site = 0, next = 0; status == DC_OK && site < dc_oracle_size(posed->oracle);
         site++) {
        bool exists = next < posed->existing_count && posed->existing[next] == site;
        next += exists;
        status = dc_interval_set(fixed, site, exists ? DC_IN : DC_OUT);
    }
    status = status == DC_OK ? dc_solver_set_interval(solver, fixed) : status;
    dc_interval_free(fixed);
    return status == DC_OK ? dc_solver_set_size(solver, 0, INT32_MAX) : status;
}

outcome before_create(const answer *result, dc_solver **out)
{
    const problem *posed = result->posed;
    *out = NULL;
    if (posed->existing_count == 0 || !has_capacities(posed->oracle)) {
        return SUCCESS;
    }
    TRY(check(dc_solver_create(posed->oracle, out)));
    TRY(check(keep_only_existing(posed, *out)));
    double seconds = fmin(fmax(result->seconds, least_seconds), posed->time_limit / 10);
    return check(dc_solver_set_number(*out, "time_limit", seconds));
}

outcome before_collect(const dc_solver *solver, answer *result)
{
    const problem *posed = result->posed;
    further_answer *before = &result->before;
    *before = (further_answer){.state = DC_RUNNING, .value = NAN, .bound = NAN};
    if (posed->existing_count == 0) {
        return SUCCESS;
    }
    if (solver == NULL) {
        return check(
            dc_oracle_value(posed->oracle, posed->existing, posed->existing_count, &before->value));
    }
    before->state = dc_solver_state(solver);
    before->value = dc_solver_value(solver);
    before->bound = dc_solver_bound(solver);
    if (isfinite(before->value)) {
        return fetch_assignment(posed->oracle, solver, NULL, 0, &before->assignment);
    }
    const char *cause = strchr(dc_solver_message(solver), ':');
    (void)snprintf(result->shortfall, sizeof result->shortfall, "%s%s",
                   before->state == DC_INFEASIBLE
                       ? "The existing sites alone cannot serve the demand"
                       : "The search stopped before it found whether the existing sites alone can "
                         "serve the demand",
                   before->state == DC_INFEASIBLE && cause != NULL ? cause : ".");
    return SUCCESS;
}
