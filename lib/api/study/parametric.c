/* The algorithm of section 5 of the paper. The cases' best sets are the function LB, and each
   candidate problem has the function UB: a bound for each limit. A candidate is fathomed once UB is
   at most LB at every limit.

   The relaxation and the heuristics of steps 4 and 7 are the root node of the solver's own method,
   at one limit. Its multipliers bound all other limits (section 4). Where that is not enough, the
   relaxation is solved at a further limit, which adds a segment to UB. */
#include "api/study/parametric.h"

#include "api/study/majorant.h"
#include "numeric/reals.h"

/* A half of a split. Its ancestors' decisions are the first of `path`. */
typedef struct candidate {
    int32_t depth;
    int32_t element;
    int32_t side;
} candidate;

typedef struct parametric_tree {
    candidate *stack; /* the latest is being worked on */
    double *bounds;   /* UB, a row for each of them */
    int32_t count;
    size_t stack_capacity;
    size_t bounds_capacity;

    candidate *path;
    double *fathomed; /* by case: the highest UB that was given up */
    double *line;     /* scratch, by case */
    int32_t next_case;
    int32_t suggested; /* an element to split on, or -1 */
    double nodes;
} parametric_tree;

static double *bounds_of(const dc_study *study, int32_t place)
{
    return study->tree->bounds + (size_t)place * (size_t)study->case_count;
}

static void fix_path(const dc_study *study, dc_interval *interval)
{
    const parametric_tree *tree = study->tree;
    for (int32_t depth = 0; depth < tree->stack[tree->count - 1].depth; depth++) {
        interval_fix(interval, tree->path[depth].element, tree->path[depth].side);
    }
}

static dc_status pose_candidate(const dc_study *study, const study_case *posed,
                                dc_interval *interval)
{
    fix_path(study, interval);
    return frontier_pose(study, posed, interval);
}

/* The bounding test, at one limit. */
static bool may_improve(const dc_study *study, int32_t index, double bound)
{
    study_case trial = study->cases[index];
    study_bound(study, &trial, bound);
    return !is_proved(&trial);
}

static void update_case_bounds(dc_study *study)
{
    const parametric_tree *tree = study->tree;
    for (int32_t index = 0; index < study->case_count; index++) {
        double bound = tree->fathomed[index];
        for (int32_t place = 0; place < tree->count; place++) {
            bound = greater(bound, bounds_of(study, place)[index]);
        }
        study_bound(study, &study->cases[index], bound);
    }
}

static void enter_latest(parametric_tree *tree)
{
    tree->next_case = 0;
    tree->suggested = -1;
    if (tree->count > 0 && tree->stack[tree->count - 1].depth > 0) {
        tree->path[tree->stack[tree->count - 1].depth - 1] = tree->stack[tree->count - 1];
    }
}

/* ---- Steps 4 to 7: what a relaxation has shown ---- */

static dc_status take_relaxation(dc_study *study, study_case *known)
{
    parametric_tree *tree = study->tree;
    const dc_solver *inner = study->inner;
    const search_node *node = inner->team.lead.node;
    double *bounds = bounds_of(study, tree->count - 1);
    double own = oracle_signed(inner->oracle, dc_solver_bound(inner));
    solution best = solver_host_best(inner);
    TRY(frontier_offer(study, &best));
    TRY(study_keep_multipliers(study, inner));
    TRY(bound_limits(study, inner->root, known->limit, tree->line));
    for (int32_t index = 0; index < study->case_count; index++) {
        double limit = study->cases[index].limit;
        bool is_within = study->costs != NULL ? limit <= known->limit : limit == known->limit;
        bounds[index] =
            lesser(bounds[index], lesser(tree->line[index], is_within ? own : INFINITY));
    }
    bool has_split = solver_nodes(inner) > 0 && workers_open_count(&inner->team) > 0;
    if (has_split && node->split.element >= 0 && may_improve(study, study->current, own)) {
        tree->suggested = node->split.element;
    }
    tree->next_case = study->current + 1;
    update_case_bounds(study);
    return DC_OK;
}

/* ---- Steps 5 and 8: fathom or separate ---- */

static dc_status reserve_candidates(dc_study *study, int32_t count)
{
    parametric_tree *tree = study->tree;
    TRY(ARENA_RESERVE(&study->memory, tree->stack, tree->stack_capacity, count));
    return ARENA_RESERVE(&study->memory, tree->bounds, tree->bounds_capacity,
                         (size_t)count * (size_t)study->case_count);
}

static dc_status choose_element(const dc_study *study, int32_t *element)
{
    dc_interval *interval = NULL;
    TRY(dc_interval_copy(study->root, &interval));
    fix_path(study, interval);
    *element = study->tree->suggested;
    if (*element < 0 || !interval_is_free(interval, *element)) {
        *element = interval_free_count(interval) > 0 ? interval_free_items(interval)[0] : -1;
    }
    dc_interval_free(interval);
    return DC_OK;
}

static dc_status finish_candidate(dc_study *study)
{
    parametric_tree *tree = study->tree;
    TRY(reserve_candidates(study, tree->count + 1));
    double *bounds = bounds_of(study, tree->count - 1);
    bool is_open = false;
    for (int32_t index = 0; index < study->case_count; index++) {
        is_open |= may_improve(study, index, bounds[index]);
    }
    int32_t element = -1;
    TRY(is_open ? choose_element(study, &element) : DC_OK);
    if (element < 0) {
        for (int32_t index = 0; index < study->case_count; index++) {
            tree->fathomed[index] = greater(tree->fathomed[index], bounds[index]);
        }
        tree->count--;
    } else {
        int32_t depth = tree->stack[tree->count - 1].depth + 1;
        memcpy(bounds_of(study, tree->count), bounds, (size_t)study->case_count * sizeof *bounds);
        tree->stack[tree->count - 1] = (candidate){depth, element, DC_OUT};
        tree->stack[tree->count++] = (candidate){depth, element, DC_IN};
    }
    tree->nodes++;
    enter_latest(tree);
    update_case_bounds(study);
    return DC_OK;
}

static dc_status relax_next(dc_study *study)
{
    parametric_tree *tree = study->tree;
    double left = study_seconds_left(study);
    while (tree->count > 0 && left > 0 &&
           tree->nodes < solver_setting(study->solver, SETTING_NODE_LIMIT)) {
        const double *bounds = bounds_of(study, tree->count - 1);
        for (int32_t index = tree->next_case; index < study->case_count; index++) {
            if (may_improve(study, index, bounds[index])) {
                TRY(study_begin(study, index, left));
                /* This tree cannot divide a single set, so its details are searched to the end. */
                if (interval_free_count(study->inner->root) > 0) {
                    study->inner->settings[SETTING_NODE_LIMIT].number = 1;
                }
                return DC_OK;
            }
        }
        TRY(finish_candidate(study));
    }
    return DC_OK;
}

dc_status parametric_begin(dc_study *study)
{
    static const question parametric = {.pose = pose_candidate,
                                        .advance = relax_next,
                                        .share = take_relaxation,
                                        .searches_parts = true};
    parametric_tree *tree = study->tree = ARENA_NEW(&study->memory, parametric_tree, 1);
    TRY(arena_check(&study->memory));
    tree->path = ARENA_NEW(&study->memory, candidate, study->root->n);
    tree->fathomed = ARENA_NEW(&study->memory, double, study->case_count);
    tree->line = ARENA_NEW(&study->memory, double, study->case_count);
    TRY(arena_check(&study->memory));
    TRY(reserve_candidates(study, 1));
    tree->stack[tree->count++] = (candidate){0};
    for (int32_t index = 0; index < study->case_count; index++) {
        tree->fathomed[index] = -INFINITY;
        tree->bounds[index] = study->cases[index].bound;
    }
    enter_latest(tree);
    study->asked = &parametric;
    return DC_OK;
}
