/* The greedy algorithm on an interval [S, T], with the bound that it proves on its way (Nemhauser
   and Wolsey 1981, sections 2 and 5). With r_j(P) = f(P + j) - f(P), it is

       P = S
       repeat
           find the j that fits and has the largest r_j(P), the lowest on a tie
           bound the optimum by f(P) and the gains r(P)
           stop if no j fits, or if r_j(P) <= 0 and P is feasible
           P = P + j

   and `climb` is that loop. Gains only fall as P grows, so a stale gain is an upper bound, and lazy
   greedy (Minoux, 1978) refreshes a gain only when it leads the queue.

   The sections below are the loop's steps: gains, choice, bound, and constraints. */
#include "generic/heuristic/greedy.h"

#include "core/tuning.h"
#include "engine/violation.h"
#include "generic/heuristic/greedy_path.h"
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/moves.h"

/* What an element costs if it uses no slack. */
static const double LEAST_COST = 1e-100;

static dc_status open_path(void *workspace, search_node *node)
{
    greedy_path *path = workspace;
    int32_t n = node->oracle->n;
    path->gain = ARENA_NEW(&path->memory, double, n);
    path->measured_at = ARENA_NEW(&path->memory, int32_t, n);
    path->before_pick = ARENA_NEW(&path->memory, interval_mark, n);
    path->queue.entries = ARENA_NEW(&path->memory, heap_entry, n);
    path->cost = ARENA_NEW(&path->memory, double, n);
    path->batch = ARENA_NEW(&path->memory, int32_t, n);
    path->fresh = ARENA_NEW(&path->memory, double, n);
    TRY(interval_create(path->memory.meter, n, &path->decided));
    return cursor_open(node->oracle, path->memory.meter, node->unit, &path->set);
}

static void close_path(void *workspace)
{
    greedy_path *path = workspace;
    cursor_close(path->set);
    interval_destroy(path->decided);
}

const workspace_type greedy_path_type = {sizeof(greedy_path), open_path, close_path};

/* ---- The gains ---- */

static void forget_gains(greedy_path *path)
{
    for (int32_t element = 0; element < path->scope->n; element++) {
        path->gain[element] = INFINITY;
        path->measured_at[element] = -1;
    }
}

dc_status greedy_check_gain(const greedy_path *path, search_node *node, int32_t element,
                            const set_cursor *larger, double gain, double magnitude)
{
    double before = path->gain[element];
    magnitude += fabs(gain);
    if ((path->style & GREEDY_SILENT) || !node_gain_grew(node, before, gain, magnitude)) {
        return DC_OK;
    }
    return node_refute(node,
                       &(witness){path->set->items, path->measured_at[element], larger->items,
                                  larger->count, element, before, gain},
                       magnitude);
}

static dc_status measure_batch(greedy_path *path, search_node *node, int32_t count)
{
    const int32_t *batch = path->batch;
    int32_t i = 0;
    TASK (node, i) {
        AWAIT(weigh_additions(node, path->set, path->score, batch, count, path->fresh));
        path->magnitude = greater(path->magnitude, path->score > -INFINITY ? fabs(path->score) : 0);
        for (i = 0; i < count; i++) {
            AWAIT(greedy_check_gain(path, node, batch[i], path->set, path->fresh[i],
                                    path->magnitude));
            path->gain[batch[i]] = path->fresh[i];
            path->measured_at[batch[i]] = path->set->count;
        }
    }
    return DC_OK;
}

static heap_entry entry_of(const greedy_path *path, int32_t element)
{
    double gain = path->gain[element];
    bool priced = (path->style & GREEDY_BY_COST) && gain > 0 && path->score > -INFINITY;
    return (heap_entry){priced ? gain / path->cost[element] : gain, element,
                        path->measured_at[element]};
}

static void fill_queue(greedy_path *path)
{
    const dc_interval *decided = path->decided;
    bool helpers_only = path->repair_first && path->broken > 0;
    path->queue.count = 0;
    for (int32_t i = 0; i < interval_free_count(decided); i++) {
        int32_t element = interval_free_items(decided)[i];
        if (!helpers_only || helps_broken_constraint(&decided->constraints, element)) {
            path->queue.entries[path->queue.count++] = entry_of(path, element);
        }
    }
    heap_build(&path->queue);
}

/* Measures the gains that are unknown, and unless greedy is lazy those that are stale. */
static dc_status scan_gains(greedy_path *path, search_node *node)
{
    int32_t free_count = interval_free_count(path->scope);
    int32_t oldest = (path->style & GREEDY_LAZY) ? 0 : path->set->count;
    int32_t most = batch_size(path->set, path->score);
    int32_t next = 0;
    int32_t count = 0;
    TASK (node, next, count) {
        while (next < free_count) {
            for (count = 0; next < free_count && count < most; next++) {
                int32_t element = interval_free_items(path->scope)[next];
                path->batch[count] = element;
                count += path->measured_at[element] < oldest && !cursor_holds(path->set, element);
            }
            if (count > 0) {
                AWAIT(measure_batch(path, node, count));
            }
        }
        fill_queue(path);
    }
    return DC_OK;
}

/* Brings the score and the queue to P. After a plain pick, lazy greedy has nothing to do. */
static dc_status update_gains(greedy_path *path, search_node *node)
{
    TASK (node) {
        if (path->must_score) {
            YIELD(node);
            cursor_move(path->set, path->decided->order, path->decided->now.in_count);
            AWAIT(node_cursor_score(node, path->set, &path->score));
            node_count_evaluations(node, 1);
            path->met_no_value |= path->score == -INFINITY;
            path->broken = load_activities(&path->decided->constraints, path->set);
        }
        if (path->must_score || !(path->style & GREEDY_LAZY)) {
            YIELD(node);
            AWAIT(scan_gains(path, node));
        }
        path->must_score = false;
    }
    return DC_OK;
}

/* ---- The choice ---- */

static bool leader_is_stale(const greedy_path *path)
{
    return path->queue.count > 0 && path->queue.entries[0].stamp != path->set->count;
}

/* Moves up to `wanted` stale leaders from the queue to the batch, and returns their number. */
static int32_t pop_stale_leaders(greedy_path *path, int32_t wanted)
{
    int32_t count = 0;
    while (count < wanted && count < path->set->add_batch && leader_is_stale(path)) {
        path->batch[count++] = heap_pop(&path->queue).element;
    }
    return count;
}

/* The leader does not fit. When a budget runs out nothing does, and one pass beats many pops. */
static void discard_misfits(greedy_path *path)
{
    heap *queue = &path->queue;
    heap_pop(queue);
    if (++path->misfits < queue->count / tuning.greedy_misfit_share) {
        return;
    }
    int32_t kept = 0;
    for (int32_t i = 0; i < queue->count; i++) {
        if (change_in_broken(&path->decided->constraints, queue->entries[i].element) == 0) {
            queue->entries[kept++] = queue->entries[i];
        }
    }
    queue->count = kept;
    heap_build(queue);
    path->misfits = 0;
}

/* Sets the choice. A leader whose gain is fresh beats the bounds on all others, so is the best. */
static dc_status choose(greedy_path *path, search_node *node)
{
    const heap_entry *leader = path->queue.entries;
    const dc_interval *decided = path->decided;
    bool useless = false;
    int32_t refreshed = 0;
    int32_t count = 0;
    TASK (node, refreshed, count) {
        YIELD(node);
        path->choice = -1;
        while (path->choice < 0 && path->queue.count > 0 && interval_most_to_add(decided) > 0) {
            useless = path->score > -INFINITY && leader->key <= 0;
            if (useless && (is_solution(path) || leader->key == -INFINITY)) {
                break;
            }
            if (useless && path->broken > 0 && !path->repair_first) {
                path->repair_first = true;
                fill_queue(path);
            } else if (path->packing &&
                       change_in_broken(&decided->constraints, leader->element) > 0) {
                discard_misfits(path);
            } else if (leader_is_stale(path)) {
                count = pop_stale_leaders(path, 1 + refreshed / tuning.greedy_refresh_share);
                AWAIT(measure_batch(path, node, count));
                for (int32_t i = 0; i < count; i++) {
                    heap_push(&path->queue, entry_of(path, path->batch[i]));
                }
                refreshed += count;
            } else {
                path->choice = heap_pop(&path->queue).element;
            }
        }
    }
    return DC_OK;
}

/* ---- The bound and the offer ---- */

/* A bound takes a pass over all candidates, and under constraints many. So on a large problem, lazy
   greedy bounds only now and then, and under constraints only at its first and last set. */
static dc_status bound_and_offer(greedy_path *path, search_node *node)
{
    bool offers = path->choice < 0 || pick_count(path) >= path->next_report;
    bool bounds = path->choice < 0 || path->next_report == 0 ||
                  (offers && path->scope->constraints.count == 0) || !(path->style & GREEDY_LAZY) ||
                  interval_free_count(path->scope) <= tuning.greedy_always_bounded;
    TASK (node) {
        YIELD(node);
        if ((path->style & GREEDY_SILENT) || path->score == -INFINITY) {
            return DC_OK;
        }
        if (bounds) {
            AWAIT(greedy_bound_by_gains(path, node));
        }
        if (offers) {
            AWAIT(node_offer(node, path->set->items, path->set->count, path->score));
            path->next_report = tuning.greedy_report_growth * (pick_count(path) + 1);
        }
    }
    return DC_OK;
}

/* ---- The constraints ----

   Under sizes alone, or packing constraints, a pick only adds to the activities. Under others each
   pick is propagated, and greedy may reach a dead end. At the first it starts again and repairs the
   broken constraints first; at later ones it reverses its latest pick. */

/* Whether S is feasible, and no element frees slack that another needs. */
static bool is_packing(const greedy_path *path)
{
    const constraint_list *list = &path->decided->constraints;
    bool packing =
        list->count == 0 || (path->broken == 0 && interval_fewest_to_add(path->decided) == 0);
    for (int32_t index = 0; packing && index < list->entry_count; index++) {
        int32_t first = list->items[list->entries[index].constraint].start;
        packing = (list->entries[index].coefficient > 0) == (list->entries[first].coefficient > 0);
    }
    return packing;
}

/* An element's cost: the sum over the constraints of |coefficient| / slack. */
static double share_of_slack(const constraint_list *list, int32_t element)
{
    double share = 0;
    for (int32_t index = constraints_first_entry(list, element); index >= 0;
         index = list->entries[index].next) {
        const linear_constraint *constraint = &list->items[list->entries[index].constraint];
        double coefficient = list->entries[index].coefficient;
        double slack = coefficient > 0 ? constraint->upper - constraint->trial_sum
                                       : constraint->trial_sum - constraint->lower;
        share += slack > 0 ? fabs(coefficient) / slack : 0;
    }
    return greater(share, LEAST_COST);
}

static dc_status start_at_bottom(greedy_path *path)
{
    dc_interval *decided = path->decided;
    TRY(interval_assign(decided, path->scope));
    cursor_move(path->set, decided->order, decided->now.in_count);
    path->must_score = true;
    path->broken = load_activities(&decided->constraints, path->set);
    path->packing = is_packing(path);
    path->repair_first = path->dead_ends > 0;
    path->depth = 0;
    path->misfits = 0;
    path->next_report = 0;
    for (int32_t element = 0; (path->style & GREEDY_BY_COST) && element < decided->n; element++) {
        path->cost[element] = share_of_slack(&decided->constraints, element);
    }
    forget_gains(path);
    return DC_OK;
}

/* Takes the choice, or if the constraints object, rules it out. Returns false at a dead end. */
static bool take_choice(greedy_path *path)
{
    if (path->score == -INFINITY) {
        forget_gains(path); /* they were scores */
    }
    if (!path->packing) {
        path->must_score = true;
        path->before_pick[path->depth] = path->decided->now;
        bool taken = fix_if_feasible(path->decided, path->choice, DC_IN, path->fresh);
        path->depth += taken;
        return taken || fix_if_feasible(path->decided, path->choice, DC_OUT, path->fresh);
    }
    const constraint_list *list = &path->decided->constraints;
    for (int32_t index = constraints_first_entry(list, path->choice); index >= 0;
         index = list->entries[index].next) {
        list->items[list->entries[index].constraint].trial_sum += list->entries[index].coefficient;
    }
    interval_fix(path->decided, path->choice, DC_IN);
    cursor_flip(path->set, path->choice);
    path->score += path->score > -INFINITY ? path->gain[path->choice] : 0;
    path->must_score = path->score == -INFINITY;
    return true;
}

/* Rules out the latest pick that the constraints can do without. Returns false to end the climb. */
static bool backtrack(greedy_path *path)
{
    dc_interval *decided = path->decided;
    if (path->packing || ++path->dead_ends == 1 || path->dead_ends > tuning.greedy_dead_ends) {
        return false;
    }
    while (path->depth > 0) {
        decided->now = path->before_pick[--path->depth];
        if (fix_if_feasible(decided, decided->order[decided->now.in_count], DC_OUT, path->fresh)) {
            forget_gains(path);
            path->must_score = true;
            return true;
        }
    }
    return false;
}

/* ---- The algorithm ---- */

static dc_status climb(greedy_path *path, search_node *node)
{
    TASK (node) {
        YIELD(node);
        AWAIT(start_at_bottom(path));
        path->climbing = true;
        do {
            AWAIT(update_gains(path, node));
            AWAIT(choose(path, node));
            AWAIT(bound_and_offer(path, node));
            if (node->closed || has_succeeded(path)) {
                break;
            }
        } while ((path->choice >= 0 && take_choice(path)) || backtrack(path));
        path->climbing = false;
    }
    return DC_OK;
}

dc_status greedy_make_pass(greedy_path *path, search_node *node, const dc_interval *scope,
                           unsigned style)
{
    TASK (node) {
        path->scope = scope;
        path->style = style;
        path->bound = INFINITY;
        path->magnitude = 0;
        path->met_no_value = false;
        path->dead_ends = 0;
        AWAIT(climb(path, node));
        if (path->dead_ends == 1) {
            AWAIT(climb(path, node));
        }
    }
    return DC_OK;
}

/* Under a budget, ranking by gain and by gain / cost can each be arbitrarily bad; the better of the
   two is not (Leskovec and others, 2007). */
dc_status greedy_solve(search_node *node, const dc_interval *scope, unsigned style,
                       greedy_result *result)
{
    greedy_path *path = NULL;
    TRY(node_workspace(node, &greedy_path_type, &path));
    TASK (node) {
        if (!node->closed && (style & GREEDY_BY_COST) && scope->constraints.count > 0) {
            AWAIT(greedy_make_pass(path, node, scope, style));
        }
        if (!node->closed) {
            AWAIT(greedy_make_pass(path, node, scope, style & ~(unsigned)GREEDY_BY_COST));
        }
    }
    if (result != NULL) {
        double score = has_succeeded(path) ? path->score : -INFINITY;
        *result = (greedy_result){
            {.score = score, .count = path->set->count, .items = path->set->items}, path->bound};
    }
    return DC_OK;
}

dc_status greedy_solve_root(search_node *node, unsigned style)
{
    greedy_path *path = NULL;
    TRY(node_workspace(node, &greedy_path_type, &path));
    TASK (node) {
        if (path->solved_root == node->number) {
            return DC_OK;
        }
        path->solved_root = node->number;
        AWAIT(greedy_make_pass(path, node, node->interval, style & ~(unsigned)GREEDY_BY_COST));
        if (!node->closed && (style & GREEDY_BY_COST) && node->interval->constraints.count > 0) {
            AWAIT(greedy_make_pass(path, node, node->interval, style));
        }
    }
    return DC_OK;
}

static dc_status run_floor(search_node *node)
{
    return greedy_solve_root(node, GREEDY_THOROUGH | GREEDY_LAZY | GREEDY_BY_COST);
}

const part greedy_floor_part = {.name = "warm-start", .role = PART_HEURISTIC, .run = run_floor};

static dc_status run_greedy(search_node *node)
{
    return greedy_solve(node, node->interval, GREEDY_THOROUGH, NULL);
}

static dc_status run_lazy_greedy(search_node *node)
{
    return greedy_solve(node, node->interval, GREEDY_THOROUGH | GREEDY_LAZY, NULL);
}

static dc_status run_cost_benefit_greedy(search_node *node)
{
    return greedy_solve(node, node->interval, GREEDY_THOROUGH | GREEDY_LAZY | GREEDY_BY_COST, NULL);
}

const part greedy_part = {.name = "greedy", .role = PART_HEURISTIC, .run = run_greedy};

const part lazy_greedy_part = {
    .name = "lazy-greedy", .role = PART_HEURISTIC, .run = run_lazy_greedy};

const part cost_benefit_greedy_part = {
    .name = "cost-benefit-greedy", .role = PART_HEURISTIC, .run = run_cost_benefit_greedy};
