/* The Lagrangean method for set covering (Beasley, 1990), in rounds. A round presolves the residual
   problem, raises its bound by the volume algorithm, looks for covers by row weighting, and fixes
   columns by reduced cost. If it fixes enough of them, another round comes before a split. */
#include "problems/covering/bounder.h"

#include "core/tuning.h"

void cover_bounder_open(cover_bounder *bounder, const location *problem, vector_unit unit)
{
    const location *points = problem->radius != NULL ? problem->radius->distances : problem;
    bool lists_few = problem->is_sparse && (problem->pair_count < tuning.discs_fewest_pairs ||
                                            problem->pair_count < tuning.discs_fewest_client_pairs *
                                                                      problem->client_count);
    if (points->is_indexed && !lists_few) {
        disc_root_open(&bounder->discs, &bounder->memory, points, unit);
    }
    residual_open(&bounder->residual, &bounder->memory, problem, unit);
    volume_open(&bounder->dual, &bounder->memory, problem);
    weighting_open(&bounder->search, &bounder->memory, problem);
    bounder->items = ARENA_NEW(&bounder->memory, int32_t, problem->base.n);
    bounder->listed = ARENA_NEW(&bounder->memory, bool, problem->base.n);
}

bool cover_bounder_has_discs(const cover_bounder *bounder, const search_node *node)
{
    return bounder->discs.items != NULL && node->is_root && !node->has_warm_start && !node->closed;
}

/* If the sample is not far smaller than all clients, growing a subset would only take longer. */
static void start_subset(client_subset *subset, const disc_root *discs)
{
    const client_sample *sample = &discs->sample;
    const point_tree *clients = &subset->distances->space->client_tree;
    bool takes_all = sample->cell_count > tuning.discs_subset_share * clients->count;
    for (int32_t client = 0; client < clients->count; client++) {
        if (takes_all || disc_root_needs(discs, client)) {
            subset_add(subset, clients->points[client].index);
        }
    }
}

dc_status cover_bounder_run_discs(cover_bounder *bounder, search_node *node)
{
    TASK (node) {
        AWAIT(bounder->residual.is_center ? bound_center_by_discs(&bounder->discs, node)
                                          : bound_cover_by_discs(&bounder->discs, node));
    }
    if (bounder->residual.subset.distances != NULL && !node->closed) {
        start_subset(&bounder->residual.subset, &bounder->discs);
    }
    return DC_OK;
}

void cover_bounder_enter(cover_bounder *bounder, const search_node *node)
{
    bounder->warm = bounder->inherits_prices = node->has_warm_start;
    bounder->from_scratch = !node->has_warm_start;
    if (node->has_warm_start) {
        memcpy(bounder->residual.multipliers, (const double *)node->warm_start + SAVED_PRICES,
               (size_t)bounder->residual.problem->client_count * sizeof(double));
    }
}

static void write_warm_start(const cover_bounder *bounder, search_node *node)
{
    double *saved = node->warm_start;
    constraint_prices_write(&bounder->dual.prices, saved, SAVED_PRICES);
    memcpy(saved + SAVED_PRICES, bounder->residual.multipliers,
           (size_t)bounder->residual.problem->client_count * sizeof(double));
    node->has_warm_start = true;
}

/* ---- From the costs of covers to scores ---- */

static double cost_above_any_cover(const residual_problem *residual)
{
    double total = residual->paid;
    double magnitude = residual->paid_magnitude;
    for (int32_t column = 0; column < residual->columns.count; column++) {
        total += greater(residual->costs[column], 0);
        magnitude += fabs(residual->costs[column]);
    }
    return total + (magnitude > 0 ? greater(magnitude / 2, DBL_MIN) : 1);
}

/* Covers that cost this much or more are of no use. */
static double useless_cost(const cover_bounder *bounder, const search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    return residual->is_center ? just_above(residual->paid + residual->most)
                               : lesser(-node->cutoff, bounder->above_any_cover);
}

/* A bound on the score of sets that are no cover at all. */
static double score_uncovered(const cover_bounder *bounder)
{
    return -bounder->residual.next_distance;
}

/* A bound on the score of sets that, if they are covers, cost at least so much. */
static double score_from(const cover_bounder *bounder, const search_node *node, double cost)
{
    if (bounder->residual.is_center) {
        return cost >= useless_cost(bounder, node) ? score_uncovered(bounder) : INFINITY;
    }
    return cost >= bounder->above_any_cover ? -INFINITY : -cost;
}

/* ---- Presolve ---- */

/* Dominance costs as much as many steps, so it waits ever more rounds after a fruitless sweep. */
static void schedule_dominance(cover_bounder *bounder, bool fruitful)
{
    double longer = lesser(2 * bounder->dominance_backoff + 1, tuning.covering_longest_backoff);
    bounder->dominance_backoff = fruitful ? 0 : (int32_t)longer;
    bounder->dominance_wait = bounder->dominance_backoff / 2;
}

static bool dominance_is_due(cover_bounder *bounder)
{
    const residual_problem *residual = &bounder->residual;
    bool due = !residual->infeasible && !residual->is_partition &&
               (bounder->from_scratch || bounder->dominance_wait == 0);
    bounder->dominance_wait -= !due && bounder->dominance_wait > 0;
    return due;
}

static dc_status presolve(cover_bounder *bounder, search_node *node)
{
    residual_problem *residual = &bounder->residual;
    int32_t lines = 0;
    bool fruitful = true;
    TASK (node, lines, fruitful) {
        AWAIT(residual_propagate(residual, node));
        while (fruitful && dominance_is_due(bounder)) {
            lines = residual->rows.count + residual->columns.count;
            YIELD(node);
            AWAIT(residual_drop_dominated(residual, node));
            fruitful = lines - residual->rows.count - residual->columns.count >
                       tuning.covering_fruitful_share * lines;
            schedule_dominance(bounder, fruitful);
            AWAIT(residual_propagate(residual, node));
        }
    }
    return DC_OK;
}

/* A set that goes against an essential or overlapping column is no cover. A dominated column is
   fixed by exchange, but a swap may lengthen a center's distances
   within the radius, or uncover a client outside the subset. Then it only simplifies the
   relaxation, as do all later reductions. */
static void apply_reductions(cover_bounder *bounder, search_node *node, bool may_fix)
{
    const residual_problem *residual = &bounder->residual;
    bounder->all_reductions_applied = may_fix && score_uncovered(bounder) <= node->cutoff;
    for (int32_t i = 0; bounder->all_reductions_applied && i < residual->reduction_count; i++) {
        column_reduction next = residual->reductions[i];
        if (next.kind != COLUMN_DOMINATED) {
            node_fix_by_bound(node, next.site, next.kind == COLUMN_ESSENTIAL ? DC_IN : DC_OUT,
                              score_uncovered(bounder));
        } else if (!residual->is_center && residual->subset.distances == NULL) {
            node_fix_by_exchange(node, next.site, next.substitute);
        } else {
            bounder->all_reductions_applied = false;
        }
    }
}

/* ---- The bound ---- */

/* An essential column counts as in, whether or not it could be fixed. */
static dc_status load_prices(cover_bounder *bounder, const search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    constraint_prices *prices = &bounder->dual.prices;
    TRY(constraint_prices_load(prices, &bounder->memory, node->interval, !bounder->warm));
    if (bounder->inherits_prices) {
        constraint_prices_read(prices, node->warm_start, SAVED_PRICES);
        bounder->inherits_prices = false;
    }
    for (int32_t i = 0; prices->count > 0 && i < residual->reduction_count; i++) {
        column_reduction next = residual->reductions[i];
        if (next.kind == COLUMN_ESSENTIAL && interval_is_free(node->interval, next.site)) {
            constraint_prices_take_in(prices, next.site);
        }
    }
    return DC_OK;
}

/* The steps aim at no more than twice the residual bound, and a little past the cutoff, or they
   would die away short of it. */
static double step_target(const cover_bounder *bounder, const search_node *node)
{
    double useless = useless_cost(bounder, node);
    double bound = bounder->dual.bound;
    double scale = fabs(bound - bounder->residual.paid);
    return (scale > 0 ? lesser(useless, bound + scale) : useless) +
           tuning.covering_overshoot * scale;
}

static dc_status raise_bound(cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    volume *dual = &bounder->dual;
    int32_t steps = bounder->from_scratch ? tuning.covering_root_steps : tuning.covering_node_steps;
    TASK (node, steps) {
        AWAIT(load_prices(bounder, node));
        volume_begin(dual, residual, bounder->warm);
        for (; steps > 0 && dual->bound < useless_cost(bounder, node); steps--) {
            YIELD(node);
            if (!volume_step(dual, residual, step_target(bounder, node))) {
                break;
            }
        }
    }
    return DC_OK;
}

/* ---- Solutions ---- */

static void list_site(cover_bounder *bounder, int32_t site, int32_t *count)
{
    if (!bounder->listed[site]) {
        bounder->listed[site] = true;
        bounder->items[(*count)++] = site;
    }
}

/* Writes the local search's cover to `items`, filled up to the least size; a center may as well use
   all its sites. Returns their number. */
static int32_t list_solution(cover_bounder *bounder, const dc_interval *interval)
{
    const residual_problem *residual = &bounder->residual;
    int32_t count = 0;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        list_site(bounder, interval->order[i], &count);
    }
    for (int32_t i = 0; i < residual->reduction_count; i++) {
        if (residual->reductions[i].kind == COLUMN_ESSENTIAL) {
            list_site(bounder, residual->reductions[i].site, &count);
        }
    }
    for (int32_t i = 0; i < bounder->search.chosen.count; i++) {
        list_site(bounder, residual->columns.names[bounder->search.chosen.items[i]], &count);
    }
    bool generous = residual->is_center && interval->constraints.count == 0;
    int32_t size = generous ? interval->now.at_most : interval->now.at_least;
    for (int32_t i = 0; i < interval->now.top_count && count < size; i++) {
        list_site(bounder, interval->order[i], &count);
    }
    for (int32_t i = 0; i < count; i++) {
        bounder->listed[bounder->items[i]] = false;
    }
    return count;
}

/* Rounds the relaxation, and then asks the local search for ever cheaper covers. */
static dc_status find_covers(cover_bounder *bounder, search_node *node)
{
    residual_problem *residual = &bounder->residual;
    client_subset *subset = &residual->subset;
    weighting *search = &bounder->search;
    int32_t subset_count = subset->count;
    int64_t passes =
        bounder->from_scratch ? tuning.covering_root_passes : tuning.covering_node_passes;
    int64_t entries =
        (int64_t)residual_entry_count(residual) + node->interval->constraints.entry_count;
    double goal = useless_cost(bounder, node);
    int32_t count = 0;
    TASK (node, passes, goal, count, subset_count) {
        bounder->missed = false;
        AWAIT(weighting_start(search, residual, &bounder->dual, node));
        if (weighting_wants_core(residual, node->interval)) {
            AWAIT(weighting_narrow(search, residual, &bounder->dual, node));
            passes = bounder->from_scratch ? tuning.covering_core_root_passes
                                           : tuning.covering_core_passes;
        }
        for (;;) {
            YIELD(node);
            if (weighting_is_feasible(search) && search->cost < goal &&
                search->chosen.count <= residual->most) {
                count = list_solution(bounder, node->interval);
                AWAIT(node_offer(node, bounder->items, count, INFINITY));
                /* Corrections can hold the cutoff back; the same radius must not recur. */
                bounder->found = residual->is_center &&
                                 -lesser(node->best.score, node->cutoff) < residual->radius;
                goal = lesser(search->cost, useless_cost(bounder, node));
                if (subset->distances != NULL && !bounder->found) {
                    AWAIT(subset_add_missed(subset, node, bounder->items, count,
                                            residual_level(residual)));
                    bounder->missed = subset->count > subset_count;
                }
            }
            if (bounder->found || bounder->missed || residual->is_partition ||
                bounder->dual.bound >= goal || search->effort >= passes * entries) {
                break;
            }
            AWAIT(weighting_move(search, residual, goal, node));
        }
    }
    return DC_OK;
}

/* ---- Fixing and branching ---- */

/* Fixes by reduced cost, and returns whether that earns another round. A cover that lacks a column
   may have one that it dominates, so columns are fixed in only if those are really gone. */
static bool fix_columns(cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    int32_t fixed = 0;
    for (int32_t column = 0; column < residual->columns.count; column++) {
        int32_t side = bounder->dual.gains[column] > 0 ? DC_IN : DC_OUT;
        double bound =
            score_from(bounder, node, volume_bound_against(&bounder->dual, residual, column));
        if (bound <= node->cutoff && (side == DC_OUT || bounder->all_reductions_applied)) {
            node_fix_by_bound(node, residual->columns.names[column], side, bound);
            fixed++;
        }
    }
    double share =
        bounder->from_scratch ? tuning.covering_root_repeat : tuning.covering_node_repeat;
    return fixed > share * residual->columns.count;
}

/* Splits on a costly column that the relaxation uses often, but not always. */
static void suggest(const cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    int32_t best = interval_free_items(node->interval)[0];
    double best_merit = -INFINITY;
    for (int32_t column = 0; column < residual->columns.count; column++) {
        double primal = bounder->dual.primal[column];
        double merit = primal * primal * (1 - primal) * fabs(residual->costs[column]);
        if (merit > best_merit &&
            interval_is_free(node->interval, residual->columns.names[column])) {
            best = residual->columns.names[column];
            best_merit = merit;
        }
    }
    node_suggest(node, best, DC_IN);
}

dc_status cover_bounder_run(cover_bounder *bounder, search_node *node, double radius, bool may_fix)
{
    residual_problem *residual = &bounder->residual;
    const volume *dual = &bounder->dual;
    const dc_interval *interval = node->interval;
    bool again = false;
    TASK (node) {
        bounder->found = false;
        do {
            YIELD(node);
            AWAIT(residual_load(residual, node, radius));
            AWAIT(presolve(bounder, node));
            if (residual->infeasible) {
                node_bound(node, score_uncovered(bounder));
                return DC_OK;
            }
            apply_reductions(bounder, node, may_fix);
            bounder->above_any_cover = cost_above_any_cover(residual);
            YIELD(node);

            AWAIT(raise_bound(bounder, node));
            node_bound(node, score_from(bounder, node, dual->bound));
            if (node->closed || dual->bound >= useless_cost(bounder, node)) {
                return DC_OK;
            }
            for (int32_t row = 0; row < residual->rows.count; row++) {
                residual->multipliers[residual->rows.names[row]] = dual->multipliers[row];
            }
            bounder->warm = true;
            YIELD(node);

            AWAIT(find_covers(bounder, node));
            node_bound(node, score_from(bounder, node, dual->bound));
            if (node->closed || bounder->found || !(may_fix || bounder->missed)) {
                return DC_OK;
            }
            again = (may_fix && fix_columns(bounder, node)) || bounder->missed;
            if (interval_most_to_add(interval) <= 0 ||
                interval_fewest_to_add(interval) >= interval_free_count(interval)) {
                return DC_OK; /* at most one set is left, which the search settles */
            }
        } while (again);
        write_warm_start(bounder, node);
        suggest(bounder, node);
    }
    return DC_OK;
}
