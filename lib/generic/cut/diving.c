/* Each step fixes a fractional element, propagates the constraints, and solves again. A step that
   leaves nothing worth finding is reversed once. Dives take turns at three rules: take the element
   of the highest value; round the one that is nearest to whole; and, as in Danna, Rothberg and Le
   Pape (2005), keep all on which the point agrees with the best set, and round toward that set. */
#include "generic/cut/diving.h"

typedef enum dive_rule {
    DIVE_UPWARD,
    DIVE_GUIDED,
    DIVE_NEAREST,
    DIVE_RULES
} dive_rule;

typedef struct diver {
    arena memory;
    dc_interval *path;
    bool *in_best; /* by element */
    dive_rule rule;
    int32_t dive_count;
} diver;

static dc_status open_diver(void *workspace, search_node *node)
{
    diver *dive = workspace;
    dive->in_best = ARENA_NEW(&dive->memory, bool, node->oracle->n);
    return interval_create(dive->memory.meter, node->oracle->n, &dive->path);
}

static void close_diver(void *workspace)
{
    interval_destroy(((diver *)workspace)->path);
}

static void start_dive(diver *dive, const cut_program *program, const search_node *node)
{
    dive->rule = (dive_rule)(dive->dive_count++ % DIVE_RULES);
    if (dive->rule != DIVE_GUIDED || node->best.score == -INFINITY) {
        dive->rule = dive->rule == DIVE_GUIDED ? DIVE_UPWARD : dive->rule;
        return;
    }
    memset(dive->in_best, 0, (size_t)dive->path->n * sizeof *dive->in_best);
    for (int32_t i = 0; i < node->best.count; i++) {
        dive->in_best[node->best.items[i]] = true;
    }
    for (int32_t element = 0; element < dive->path->n; element++) {
        if (interval_is_free(dive->path, element) &&
            fabs(program->point[element] - dive->in_best[element]) < INTEGRALITY) {
            interval_fix(dive->path, element, dive->in_best[element] ? DC_IN : DC_OUT);
        }
    }
}

/* -1 if no free element is fractional. */
static int32_t choose_step(const diver *dive, const double *point, int32_t *side)
{
    int32_t chosen = -1;
    double least = INFINITY;
    for (int32_t element = 0; element < dive->path->n; element++) {
        bool up = dive->rule == DIVE_UPWARD ||
                  (dive->rule == DIVE_GUIDED ? dive->in_best[element] : point[element] > 0.5);
        double distance = up ? 1 - point[element] : point[element];
        if (distance < least && is_fractional(point[element]) &&
            interval_is_free(dive->path, element)) {
            least = distance;
            chosen = element;
            *side = up ? DC_IN : DC_OUT;
        }
    }
    return chosen;
}

static dc_status try_step(diver *dive, cut_program *program, search_node *node, int32_t element,
                          int32_t side, bool *alive)
{
    dc_interval *path = dive->path;
    TASK (node) {
        interval_fix(path, element, side);
        *alive = constraints_propagate(path) < 0 &&
                 interval_most_to_add(path) >= interval_fewest_to_add(path);
        if (*alive) {
            program_restrict(program, path);
            AWAIT(program_solve(program, node, 1));
            *alive = program_is_solved(program);
        }
    }
    return DC_OK;
}

dc_status dive_from_point(cut_program *program, search_node *node, const dc_interval *interval)
{
    static const workspace_type type = {sizeof(diver), open_diver, close_diver};
    diver *dive = NULL;
    TRY(node_workspace(node, &type, &dive));
    int32_t element = 0;
    int32_t side = DC_IN;
    interval_mark before = {0};
    bool alive = true;
    TASK (node, element, side, before, alive) {
        AWAIT(interval_assign(dive->path, node->interval));
        interval_assign_elements(dive->path, interval);
        AWAIT(lp_save_basis(program->relaxed));
        start_dive(dive, program, node);
        while (alive && program->work < program->work_limit) {
            element = choose_step(dive, program->point, &side);
            if (element < 0) {
                AWAIT(program_offer_rounded(program, node));
                break;
            }
            before = dive->path->now;
            AWAIT(try_step(dive, program, node, element, side, &alive));
            if (!alive) {
                dive->path->now = before;
                AWAIT(try_step(dive, program, node, element, opposite_side(side), &alive));
            }
        }
        lp_restore_basis(program->relaxed);
    }
    return DC_OK;
}
