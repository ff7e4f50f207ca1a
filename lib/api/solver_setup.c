/* What a host gives a solver: constraints, parts and solutions. */
#include "api/registry.h"
#include "api/solver_state.h"
#include "core/sets.h"
#include "core/text.h"
#include "engine/details.h"

dc_status dc_solver_set_size(dc_solver *solver, int32_t at_least, int32_t at_most)
{
    REQUIRE(solver);
    TRY(solver_check_unstarted(solver, "the constraints"));
    return dc_interval_set_size(solver->root, at_least, at_most);
}

dc_status dc_solver_add_constraint(dc_solver *solver, const int32_t *items,
                                   const double *coefficients, int32_t count, double lower,
                                   double upper)
{
    REQUIRE(solver);
    TRY(solver_check_unstarted(solver, "the constraints"));
    return dc_interval_add_constraint(solver->root, items, coefficients, count, lower, upper);
}

dc_status dc_solver_add_budget(dc_solver *solver, const double *costs, double budget)
{
    REQUIRE(solver);
    REQUIRE(costs);
    return dc_solver_add_constraint(solver, NULL, costs, solver->oracle->n, -INFINITY, budget);
}

static dc_status check_no_conflict(const dc_interval *root, const int32_t *items, int32_t count,
                                   int32_t side)
{
    for (int32_t i = 0; i < count; i++) {
        if (interval_membership(root, items[i]) == opposite_side(side)) {
            return FAIL(DC_ERROR_ARGUMENT, "element %d cannot be both forced and forbidden",
                        items[i]);
        }
    }
    return DC_OK;
}

static void fix_all(dc_interval *root, const int32_t *items, int32_t count, int32_t side)
{
    for (int32_t i = 0; i < count; i++) {
        if (interval_is_free(root, items[i])) {
            interval_fix(root, items[i], side);
        }
    }
}

static dc_status constrain(dc_solver *solver, const int32_t *items, int32_t count, int32_t side)
{
    TRY(solver_check_unstarted(solver, "the constraints"));
    TRY(check_list(side == DC_IN ? "the forced elements" : "the forbidden elements", items, count,
                   solver->oracle->n));
    TRY(check_no_conflict(solver->root, items, count, side));
    fix_all(solver->root, items, count, side);
    return DC_OK;
}

dc_status dc_solver_force(dc_solver *solver, const int32_t *items, int32_t count)
{
    REQUIRE(solver);
    return constrain(solver, items, count, DC_IN);
}

dc_status dc_solver_forbid(dc_solver *solver, const int32_t *items, int32_t count)
{
    REQUIRE(solver);
    return constrain(solver, items, count, DC_OUT);
}

dc_status dc_solver_set_interval(dc_solver *solver, const dc_interval *interval)
{
    REQUIRE(solver);
    REQUIRE(interval);
    TRY(solver_check_unstarted(solver, "the constraints"));
    dc_interval *root = solver->root;
    if (interval->n != root->n) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "the interval has %d elements, and the solver's oracle has %d", interval->n,
                    root->n);
    }
    const interval_mark *given = &interval->now;
    const int32_t *forbidden = interval->order + given->top_count;
    TRY(check_no_conflict(root, interval->order, given->in_count, DC_IN));
    TRY(check_no_conflict(root, forbidden, root->n - given->top_count, DC_OUT));
    TRY(constraints_append(&root->constraints, &interval->constraints));
    fix_all(root, interval->order, given->in_count, DC_IN);
    fix_all(root, forbidden, root->n - given->top_count, DC_OUT);
    if (given->at_least > 0 || given->at_most < root->n) {
        return dc_interval_set_size(root, given->at_least, given->at_most);
    }
    return DC_OK;
}

static dc_status check_part(const dc_solver *solver, const part_handle *handle)
{
    TRY(solver_check_unstarted(solver, "the parts"));
    if (handle != NULL && handle->oracle != solver->oracle) {
        return FAIL(DC_ERROR_ARGUMENT, "the %s was made from another oracle than the solver",
                    role_name(handle->part.role));
    }
    return DC_OK;
}

static dc_status add_part(dc_solver *solver, part_handle *handle)
{
    TRY(check_part(solver, handle));
    if (solver->added_count == MAX_ADDED_PARTS) {
        return FAIL(DC_ERROR_ARGUMENT, "a solver takes at most %d added parts", MAX_ADDED_PARTS);
    }
    references_add(&handle->holders);
    solver->added[solver->added_count++] = handle;
    return DC_OK;
}

dc_status dc_solver_add_reducer(dc_solver *solver, dc_reducer *reducer)
{
    REQUIRE(solver);
    REQUIRE(reducer);
    return add_part(solver, &reducer->handle);
}

dc_status dc_solver_add_bounder(dc_solver *solver, dc_bounder *bounder)
{
    REQUIRE(solver);
    REQUIRE(bounder);
    return add_part(solver, &bounder->handle);
}

dc_status dc_solver_set_brancher(dc_solver *solver, dc_brancher *brancher)
{
    REQUIRE(solver);
    part_handle *handle = (part_handle *)brancher;
    TRY(check_part(solver, handle));
    if (handle != NULL) {
        references_add(&handle->holders);
    }
    part_handle_release(solver->brancher);
    solver->brancher = handle;
    return DC_OK;
}

static dc_status check_solution(const dc_solver *solver, const char *what, const int32_t *items,
                                int32_t count)
{
    TRY(check_set(what, items, count, solver->oracle->n));
    return interval_check_member(solver->root, what, items, count);
}

static dc_status check_value(const char *what, const int32_t *items, int32_t count, double score)
{
    return score == -INFINITY
               ? FAIL(DC_ERROR_ARGUMENT, "%s %s has no value", what, set_text(items, count))
               : DC_OK;
}

dc_status solver_admit(dc_solver *solver, const char *what, const int32_t *items, int32_t count,
                       const int32_t *details, double *score)
{
    const dc_oracle *oracle = solver->oracle;
    TRY(check_solution(solver, what, items, count));
    if (oracle->family->score_details != NULL) {
        TRY(oracle->family->score_details(oracle, items, count, details, score));
    } else {
        TRY(dc_oracle_value(oracle, items, count, score));
        *score = oracle_signed(oracle, *score);
    }
    return check_value(what, items, count, *score);
}

/* Makes a host's set a solution of the search, with the best details that a short search finds. */
static dc_status take_in(dc_solver *solver, const char *what, const int32_t *items, int32_t count,
                         solution *made)
{
    if (solver->oracle->family->divider != NULL) {
        double bound = 0;
        TRY(check_solution(solver, what, items, count));
        TRY(search_details(solver->oracle, items, count, made, &bound));
        if (made->score == -INFINITY && bound > -INFINITY) {
            return FAIL(DC_ERROR_ARGUMENT, "a short search found no value for %s %s", what,
                        set_text(items, count));
        }
        return check_value(what, items, count, made->score);
    }
    TRY(solver_admit(solver, what, items, count, NULL, &made->score));
    for (made->count = 0; made->count < count; made->count++) {
        made->items[made->count] = items[made->count];
    }
    return solver_rescore(solver, made->items, count, &made->score);
}

/* Calls `use` with the solution that the set makes. */
static dc_status with_solution(dc_solver *solver, const char *what, const int32_t *items,
                               int32_t count, dc_status (*use)(dc_solver *, const solution *))
{
    arena memory = {0};
    solution made = solution_allocate(&memory, solver->oracle);
    dc_status status = arena_check(&memory);
    status = status == DC_OK ? take_in(solver, what, items, count, &made) : status;
    status = status == DC_OK ? use(solver, &made) : status;
    arena_free(&memory);
    return status;
}

static dc_status offer(dc_solver *solver, const solution *offered)
{
    static const part host = {.name = "offer"};
    search_node *node = solver->team.lead.node;
    const part *paused = node->part;
    node->part = &host;
    node_keep_solution(node, offered);
    node->part = paused;
    return node->failure;
}

dc_status dc_solver_offer(dc_solver *solver, const int32_t *items, int32_t count)
{
    REQUIRE(solver);
    TRY(solver_enter(solver));
    dc_status status = with_solution(solver, "the offered solution", items, count, offer);
    return solver_leave(solver, status == DC_OK ? solver_update_notes(solver) : status);
}

static dc_status start_watching(dc_solver *solver, const solution *watched)
{
    solution *followed = &solver->watch.followed;
    if (followed->items == NULL) {
        *followed = solution_allocate(&solver->memory, solver->oracle);
        TRY(arena_check(&solver->memory));
    }
    solution_copy(followed, watched);
    solver->team.lead.node->watch = &solver->watch;
    return DC_OK;
}

dc_status dc_solver_watch(dc_solver *solver, const int32_t *items, int32_t count)
{
    REQUIRE(solver);
    TRY(solver_check_unstarted(solver, "the watched solution"));
    TRY(solver_enter(solver));
    return solver_leave(
        solver, with_solution(solver, "the watched solution", items, count, start_watching));
}
