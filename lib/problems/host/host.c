/* Algorithm DC (Ghosh, Goldengorin and Sierksma, section 3), with the host's relaxation, repair and
   branching. Its test "proximity <= accuracy" is a bound here: the repaired value plus the
   proximity. A repair that finds nothing proves nothing, so that interval is split like any other.
 */
#include "core/text.h"
#include "engine/hosts.h"
#include "generic/branch/branch.h"
#include "oracle/fingerprint.h"
#include "oracle/scoring.h"

#include <dc/host.h>

#include <stdio.h>

typedef struct host_problem {
    dc_oracle base;
    dc_oracle *objective;
    dc_relax_fn relax;
    dc_repair_fn repair;
    dc_branch_fn branch;
    void *user;
} host_problem;

/* The set that passes from the relaxation through the repair. */
typedef struct host_candidate {
    arena memory;
    int32_t *items;
    int32_t count; /* -1 for none */
    double proximity;
} host_candidate;

static const host_problem *problem_of(const dc_oracle *oracle)
{
    return (const host_problem *)oracle;
}

static dc_status open_candidate(void *workspace, search_node *node)
{
    host_candidate *found = workspace;
    found->items = ARENA_NEW(&found->memory, int32_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type candidate_type = {sizeof(host_candidate), open_candidate, NULL};

static dc_status check_answer(const search_node *node, const char *name, int32_t code,
                              const host_candidate *found)
{
    if (code != 0) {
        return FAIL(DC_ERROR_CALLBACK, "the %s callback failed with code %d", name, code);
    }
    if (found->count < -1 || found->count > node->oracle->n) {
        return FAIL(DC_ERROR_CALLBACK, "the %s callback gave a count of %d for %d elements", name,
                    found->count, node->oracle->n);
    }
    char what[sizeof "the repair callback's set"];
    (void)snprintf(what, sizeof what, "the %s callback's set", name);
    dc_status status =
        found->count < 0 ? DC_OK : check_set(what, found->items, found->count, node->oracle->n);
    return status == DC_ERROR_ARGUMENT ? DC_ERROR_CALLBACK : status;
}

static dc_status ask_to_relax(const search_node *node, host_candidate *found, double *bound)
{
    const host_problem *problem = problem_of(node->oracle);
    found->count = -1;
    found->proximity = INFINITY;
    *bound = NAN;
    int32_t code =
        problem->relax(problem->user, node->interval, bound, found->items, &found->count);
    TRY(check_answer(node, "relax", code, found));
    if (isnan(*bound)) {
        return FAIL(DC_ERROR_CALLBACK, "the relax callback gave NaN or nothing");
    }
    *bound = host_bound_with_margin(node->oracle, oracle_signed(node->oracle, *bound));
    return DC_OK;
}

static dc_status ask_to_repair(const search_node *node, host_candidate *found)
{
    const host_problem *problem = problem_of(node->oracle);
    if (problem->repair == NULL) {
        return DC_OK;
    }
    int32_t code = problem->repair(problem->user, node->interval, found->items, &found->count,
                                   &found->proximity);
    TRY(check_answer(node, "repair", code, found));
    if (!(found->proximity >= 0)) {
        return FAIL(DC_ERROR_CALLBACK, "the repair callback gave a proximity of %s, not 0 or more",
                    number_text(found->proximity));
    }
    return DC_OK;
}

/* Keeps the set if it is the best so far, and lowers the bound to what its proximity allows. */
static dc_status try_candidate(search_node *node, const host_candidate *found, double *bound)
{
    double score = -INFINITY;
    node_count_evaluations(node, 1);
    TRY(node->oracle->family->score(node->oracle, found->items, found->count, &score));
    if (score == -INFINITY) {
        return DC_OK;
    }
    if (score > *bound && interval_holds(node->interval, found->items, found->count) &&
        host_bound_is_beaten(node, *bound, score)) {
        return FAIL(
            DC_ERROR_CALLBACK, "the relax callback's bound is false: the set %s has value %s",
            set_text(found->items, found->count), number_text(oracle_signed(node->oracle, score)));
    }
    if (interval_holds(node->root, found->items, found->count)) {
        node_keep(node, found->items, found->count, score);
    }
    *bound = lesser(*bound, host_bound_with_margin(node->oracle, score + found->proximity));
    return DC_OK;
}

static dc_status choose_split(search_node *node)
{
    const host_problem *problem = problem_of(node->oracle);
    int32_t element = 0;
    int32_t first = DC_IN;
    if (problem->branch != NULL) {
        TRY(host_branch(node, problem->branch, problem->user, &element, &first));
    }
    while (!interval_is_free(node->interval, element)) {
        element++;
    }
    node_suggest(node, element, first);
    return DC_OK;
}

static dc_status correct_data(search_node *node)
{
    host_candidate *found = NULL;
    double bound = INFINITY;
    TRY(node_workspace(node, &candidate_type, &found));
    TRY(ask_to_relax(node, found, &bound));
    if (bound > node->cutoff) {
        TRY(ask_to_repair(node, found));
        if (found->count >= 0) {
            TRY(try_candidate(node, found, &bound));
        }
    }
    node_bound(node, bound);
    return node->closed ? DC_OK : choose_split(node);
}

static const part relaxation_part = {
    .name = "relax-and-repair", .role = PART_BOUNDER, .run = correct_data};

static const method auto_method = {
    .name = "auto", .stages = {&relaxation_part}, .brancher = &suggested_part};

static const method published_method = {
    .name = "dc", .stages = {&relaxation_part}, .brancher = &suggested_part, .depth_first = true};

static const part *const parts[] = {&relaxation_part, NULL};
static const method *const methods[] = {&auto_method, &published_method, NULL};
static const registry host_registry = {parts, methods};

static dc_status score_objective(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                 double *score)
{
    const dc_oracle *objective = problem_of(oracle)->objective;
    return objective->family->score(objective, items, count, score);
}

static dc_status digest_objective(const dc_oracle *oracle, uint64_t *digest)
{
    return oracle_digest(problem_of(oracle)->objective, digest);
}

static dc_status quick_digest_objective(const dc_oracle *oracle, uint64_t *digest)
{
    return oracle_quick_digest(problem_of(oracle)->objective, digest);
}

static void release_objective(dc_oracle *oracle)
{
    dc_oracle_free(problem_of(oracle)->objective);
}

static const oracle_family problem_family = {
    .kind = "host",
    .score = score_objective,
    .cursor = &scoring_cursor_ops,
    .registry = &host_registry,
    .no_solution = "the relaxation and the objective leave no feasible set",
    .digest = digest_objective,
    .quick_digest = quick_digest_objective,
    .release = release_objective,
};

dc_status dc_host_create(dc_oracle *objective, dc_relax_fn relax, dc_repair_fn repair,
                         dc_branch_fn branch, void *user, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(objective);
    REQUIRE(relax);
    host_problem *problem = NULL;
    TRY(oracle_create(&problem_family, sizeof *problem, objective->n, objective->sense, &problem));
    problem->base.not_submodular = true;
    problem->base.not_thread_safe = true;
    problem->base.unit = objective->unit;
    problem->base.at_least = objective->at_least;
    problem->base.at_most = objective->at_most;
    oracle_inherit_naming(&problem->base, objective);
    problem->objective = oracle_retain(objective);
    problem->relax = relax;
    problem->repair = repair;
    problem->branch = branch;
    problem->user = user;
    return oracle_finish(&problem->base, oracle_inherit_notes(&problem->base, objective), out);
}
