/* Decides when branch and cut takes over from a family's own search.

   That search goes first. Once its work is some multiple of what a linear program should take, the
   program is tried on the root, with a limit on its work. It takes over if it closes enough of the
   gap that the family's bound left there, or if its nodes cost little more than the family's.
   That may be a mistake, which loans.h corrects. */
#include "core/tuning.h"
#include "generic/cut/branch_and_cut.h"
#include "generic/cut/loans.h"

#include <string.h>

/* Generous estimates of the memory of branch and cut; most of the first is the knapsack table. */
enum {
    LEAST_BYTES = 1 << 25,
    BYTES_AN_ENTRY = 128,
    BYTES_A_LINE = 4096
};

typedef struct relief_state {
    arena memory;
    model_size size;
    int64_t node_count; /* that the family has left open */
    double own_bound;   /* the highest of their bounds */
    double next_trial;  /* the family's work by then; INFINITY once the program has lost */
    loan_account loans;
    void *root_start; /* the family's warm start there, for a loan */
    bool has_root_start;
} relief_state;

/* A search is apt to stall under constraints, and where the family has no bound of its own. */
static bool is_hindered(const search_node *node)
{
    return node->interval->constraints.count > 0 || node->oracle->family->registry == NULL;
}

static double forecast_work(model_size size, const search_node *node)
{
    int32_t n = node->oracle->n;
    double rows = (double)size.rows + lesser(node->interval->constraints.count, n) + 1;
    return tuning.relief_cell_work * rows * (rows + n + (double)size.entries / 4);
}

/* A program that runs into the memory limit would end a search that could have gone on. */
static bool has_room(model_size size, const search_node *node)
{
    const constraint_list *list = &node->interval->constraints;
    double bytes = LEAST_BYTES + BYTES_AN_ENTRY * ((double)size.entries + list->entry_count) +
                   BYTES_A_LINE * ((double)size.rows + list->count + node->oracle->n);
    return node->memory.meter == NULL || bytes <= (double)node->memory.meter->limit / 2;
}

bool lp_relief_suits(const dc_oracle *oracle)
{
    const formulation *family = oracle_formulation(oracle);
    return lp_is_available() && family != NULL &&
           family->measure(oracle).entries <= tuning.relief_most_entries;
}

static dc_status open_relief(void *workspace, search_node *node)
{
    relief_state *state = workspace;
    state->size = node->oracle->family->formulation->measure(node->oracle);
    double patience = is_hindered(node) ? tuning.relief_patience : tuning.relief_free_patience;
    double first_trial = patience * (tuning.relief_least_work + forecast_work(state->size, node));
    state->next_trial = has_room(state->size, node) ? first_trial : INFINITY;
    state->own_bound = -INFINITY;
    state->root_start = ARENA_NEW(&state->memory, char, node->oracle->warm_start_size);
    return DC_OK;
}

static double family_work(const relief_state *state, const search_node *node)
{
    int64_t node_work = tuning.relief_node_work +
                        8 * ((int64_t)node->oracle->n + node->interval->constraints.entry_count);
    return (double)node_work_done(node) + (double)state->node_count * (double)node_work;
}

static double reluctance(const relief_state *state, const search_node *node)
{
    double density = (double)state->size.entries / ((double)state->size.rows + node->oracle->n);
    double narrow = tuning.relief_narrow_gap / greater(density / tuning.relief_sparse_density, 1);
    bool promising = density <= tuning.relief_most_density &&
                     state->own_bound - node->cutoff <= narrow * fabs(node->cutoff);
    return promising || is_hindered(node) ? 1 : tuning.relief_reluctance;
}

static bool program_wins(const relief_state *state, const cut_search *search,
                         const search_node *node)
{
    bool generous =
        is_hindered(node) && (double)search->solve_work <= tuning.relief_small_solve_work;
    double share = generous ? tuning.relief_share : tuning.relief_free_share;
    double ratio = generous ? tuning.relief_node_ratio : tuning.relief_free_node_ratio;
    return node->cutoff == -INFINITY ||
           state->own_bound - search->frame_bound >= share * (state->own_bound - node->cutoff) ||
           (double)search->solve_work * (double)state->node_count <=
               ratio * family_work(state, node);
}

static int64_t trial_work(const relief_state *state, const search_node *node, double spent)
{
    if (!is_hindered(node)) {
        return (int64_t)(spent * tuning.relief_free_trial_ratio / reluctance(state, node));
    }
    return (int64_t)lesser(spent * tuning.relief_trial_ratio,
                           tuning.relief_small_trial_work + spent / 4);
}

static dc_status try_program(relief_state *state, search_node *node)
{
    cut_search *search = NULL;
    TRY(node_workspace(node, &cut_search_type, &search));
    double spent = 0;
    TASK (node, spent) {
        spent = family_work(state, node) + tuning.relief_least_work;
        cut_search_enter(search, node);
        search->program->work_limit = search->program->work + trial_work(state, node, spent);
        AWAIT(cut_search_solve_frame(search, node));
    }
    node->relieved = search->frame_solved && program_wins(state, search, node);
    state->next_trial = search->frame_solved ? INFINITY : 4 * spent / reluctance(state, node);
    node_bound(node, search->frame_bound);
    return DC_OK;
}

/* The root's fixings make the program smaller, and its warm start suits any subtree. */
static dc_status note_root(relief_state *state, search_node *node)
{
    cut_search *search = NULL;
    TRY(node_workspace(node, &cut_search_type, &search));
    cut_search_enter(search, node);
    state->has_root_start = node->has_warm_start;
    if (node->has_warm_start) {
        memcpy(state->root_start, node->warm_start, node->oracle->warm_start_size);
    }
    return DC_OK;
}

static double program_work(const cut_search *search)
{
    return tuning.loan_exchange_rate * (double)search->program->work;
}

static dc_status run_program(relief_state *state, search_node *node)
{
    cut_search *search = NULL;
    TRY(node_workspace(node, &cut_search_type, &search));
    double inherited = 0;
    TASK (node, inherited) {
        loans_settle(&state->loans, node, family_work(state, node), program_work(search));
        inherited = lesser(node->dual_bound, search->frame_bound);
        node->has_warm_start = false;
        AWAIT(node_run_part(node, &branch_and_cut_part));
    }
    loans_offer(&state->loans, node, inherited, family_work(state, node), program_work(search));
    if (node->loan_level > 0 && state->has_root_start) {
        memcpy(node->warm_start, state->root_start, node->oracle->warm_start_size);
        node->has_warm_start = true;
    }
    return DC_OK;
}

static dc_status relieve(search_node *node)
{
    static const workspace_type type = {sizeof(relief_state), open_relief, NULL};
    relief_state *state = NULL;
    TRY(node_workspace(node, &type, &state));
    TASK (node) {
        if (!node->relieved && node->loan_level > 0) {
            state->node_count++;
            loans_recall(&state->loans, node, family_work(state, node));
        } else if (!node->relieved && state->next_trial < INFINITY) {
            AWAIT(node->is_root ? note_root(state, node) : DC_OK);
            state->node_count++;
            state->own_bound =
                node->is_root ? node->dual_bound : greater(state->own_bound, node->dual_bound);
            if (family_work(state, node) >=
                greater(state->next_trial * reluctance(state, node), node->relief_wait)) {
                AWAIT(try_program(state, node));
            }
        }
        if (node->relieved && !node->closed) {
            AWAIT(run_program(state, node));
        }
    }
    return DC_OK;
}

const part lp_relief_part = {
    .name = "lp-relief", .role = PART_SELECTOR, .needs_lp = true, .run = relieve};
