/* Strong branching: tries both sides of a few elements in the subtour program, and takes the one
   that lowers both bounds most. With twins, the side that lacks an element lacks its images too. */
#include "numeric/reals.h"
#include "problems/tour/subtours.h"
#include "problems/tour/twins.h"

enum {
    CANDIDATES = 8,       /* that a branching tries: more make the tree smaller, and nodes dearer */
    TRIAL_ITERATIONS = 40 /* for each side of each */
};

typedef struct trials {
    arena memory;
    int64_t working_at;
    double bound; /* of the node */
    split best;
    double best_merit;
    int32_t left;   /* candidates */
    int32_t column; /* of the one in hand, or -1 */
    int32_t sides_done;
    split trial;
} trials;

static dc_status open_trials(void *workspace, search_node *node)
{
    (void)workspace, (void)node;
    return DC_OK;
}

static double share_of_images(const subtour_program *solved, const int32_t *classes,
                              const search_node *node, int32_t element)
{
    double total = 0;
    for (int32_t i = 0; i < solved->support_count; i++) {
        total += is_image(tour_of(node), classes, element, solved->support[i]) * solved->shares[i];
    }
    return total;
}

/* Takes the fractional element whose share, with its images, is nearest to a half. Gives its
   column, or -1. */
static int32_t take_candidate(subtour_program *solved, const int32_t *classes,
                              const search_node *node)
{
    int32_t best = -1;
    double nearest = INFINITY;
    for (int32_t i = 0; i < solved->support_count; i++) {
        if (fabs(solved->shares[i] - 0.5) < 0.5 - NEGLIGIBLE_SHARE &&
            interval_is_free(node->interval, solved->support[i])) {
            double distance =
                fabs(share_of_images(solved, classes, node, solved->support[i]) - 0.5);
            best = distance < nearest ? i : best;
            nearest = lesser(distance, nearest);
        }
    }
    for (int32_t i = 0; best >= 0 && i < solved->support_count; i++) {
        if (is_image(tour_of(node), classes, solved->support[best], solved->support[i])) {
            solved->shares[i] = 0;
        }
    }
    return best < 0 ? -1 : solved->support_columns[best];
}

static void limit_images(subtour_program *solved, const int32_t *classes, const search_node *node,
                         int32_t element, double upper)
{
    for (int32_t column = 0; column < solved->program->column_count; column++) {
        int32_t other = solved->element_of[column];
        if (is_image(tour_of(node), classes, element, other) &&
            interval_is_free(node->interval, other)) {
            lp_set_bounds(solved->program, column, 0, upper);
        }
    }
}

static dc_status try_sides(trials *state, subtour_program *solved, const int32_t *classes,
                           search_node *node)
{
    split *trial = &state->trial;
    trial->element = solved->element_of[state->column];
    for (; state->sides_done < 2; state->sides_done++) {
        TRY(node_poll(node));
        int32_t value = state->sides_done;
        limit_images(solved, classes, node, trial->element, value);
        lp_set_bounds(solved->program, state->column, value, value);
        dc_status status = lp_solve(solved->program, node->cutoff, TRIAL_ITERATIONS);
        limit_images(solved, classes, node, trial->element, 1);
        TRY(status);
        trial->bound[value ? DC_IN : DC_OUT] = solved->program->bound;
    }
    trial->first = trial->bound[DC_IN] >= trial->bound[DC_OUT] ? DC_IN : DC_OUT;
    state->sides_done = 0;
    return DC_OK;
}

static void weigh_trial(trials *state, const search_node *node)
{
    const double *bounds = state->trial.bound;
    double least_fall = NEGLIGIBLE_SHARE * fabs(state->bound) + DBL_MIN;
    double merit = greater(state->bound - bounds[0], least_fall) *
                   greater(state->bound - bounds[1], least_fall);
    bool closes_one = lesser(bounds[0], bounds[1]) <= node->cutoff;
    if (merit > state->best_merit || closes_one) {
        state->best_merit = merit;
        state->best = state->trial;
    }
    state->left = closes_one ? 0 : state->left - 1;
}

/* The trial without an element also left out its images. If one of those is free, the trial's bound
   does not cover that child's tours, so the child must first remove the images and bound itself. */
static void split_by_trial(search_node *node, const int32_t *classes, const split *trial)
{
    int32_t images = 0;
    for (int32_t i = 0; classes != NULL && i < interval_free_count(node->interval); i++) {
        images += is_image(tour_of(node), classes, trial->element,
                           interval_free_items(node->interval)[i]);
    }
    node_split_on(node, trial->element, trial->first);
    node_bound_child(node, DC_IN, trial->bound[DC_IN]);
    if (images <= 1) {
        node_bound_child(node, DC_OUT, trial->bound[DC_OUT]);
    }
}

static dc_status branch_strongly(search_node *node, const int32_t *classes)
{
    static const workspace_type type = {sizeof(trials), open_trials, NULL};
    subtour_program *solved = NULL;
    TRY(tour_branch(node));
    TRY(subtour_program_of(node, &solved));
    if (solved == NULL) {
        return DC_OK;
    }
    trials *state = NULL;
    TRY(node_workspace(node, &type, &state));
    if (!job_resumes(node, state->working_at)) {
        *state = (trials){.memory = state->memory,
                          .working_at = node->number,
                          .bound = solved->program->bound,
                          .best_merit = -1,
                          .left = CANDIDATES,
                          .column = take_candidate(solved, classes, node)};
    }
    while (state->column >= 0) {
        TRY(try_sides(state, solved, classes, node));
        weigh_trial(state, node);
        state->column = state->left > 0 ? take_candidate(solved, classes, node) : -1;
    }
    if (state->best_merit >= 0) {
        split_by_trial(node, classes, &state->best);
    }
    state->working_at = 0;
    return DC_OK;
}

dc_status tour_branch_strongly(search_node *node)
{
    return branch_strongly(node, NULL);
}

dc_status tour_branch_on_orbits(search_node *node)
{
    const int32_t *classes = NULL;
    TRY(twins_at(node, &classes));
    TRY(branch_strongly(node, classes));
    twins_note_split(node);
    return DC_OK;
}
