/* Turns what is learnt about a residual problem into bounds, fixed elements and solutions. */
#include "problems/covering/bounder.h"

#include "numeric/reals.h"
#include "problems/covering/models.h"

/* Steps of the multipliers in a round, without and with a parent's. More give fewer nodes. */
static const int32_t ROOT_ITERATIONS = 200;
static const int32_t NODE_ITERATIONS = 60;

/* The steps aim this share of the bound past the cutoff, or they would die away short of it. */
static const double OVERSHOOT = 0.01;

/* The local search's work in a round, in passes over the matrix. Early solutions fix columns. */
static const int64_t ROOT_SEARCH_PASSES = 50;
static const int64_t NODE_SEARCH_PASSES = 1;

/* Fixing this share of the columns earns another round in place of a split. */
static const double ROOT_AGAIN_SHARE = 0.1;
static const double NODE_AGAIN_SHARE = 0.4;

/* Dominance costs as much as many steps, so it pauses unless it drops this share of the lines. */
static const double FRUITFUL_SHARE = 0.05;
static const double LONGEST_PAUSE = 32;

static dc_status open_rounds(void *workspace, search_node *node)
{
    cover_bounder *bounder = workspace;
    bool is_center = node->oracle->family->registry == &center_registry;
    const location *problem =
        is_center ? ((const center *)node->oracle)->distances : (const location *)node->oracle;
    bounder->residual.is_center = is_center;
    bounder->residual.is_partition = !is_center && node->oracle->not_submodular;
    residual_open(&bounder->residual, &bounder->memory, problem);
    volume_open(&bounder->dual, &bounder->memory, problem);
    weighting_open(&bounder->search, &bounder->memory, problem);
    bounder->items = ARENA_NEW(&bounder->memory, int32_t, node->oracle->n);
    bounder->listed = ARENA_NEW(&bounder->memory, bool, node->oracle->n);
    return DC_OK;
}

dc_status rounds_workspace(search_node *node, cover_bounder **out)
{
    static const workspace_type type = {.size = sizeof(cover_bounder), .open = open_rounds};
    return node_workspace(node, &type, out);
}

void rounds_enter(cover_bounder *bounder, search_node *node)
{
    bounder->node_number = node->number;
    bounder->warm = node->has_warm_start;
    bounder->from_scratch = !node->has_warm_start;
    if (node->has_warm_start) {
        memcpy(bounder->residual.multipliers, node->warm_start, node->oracle->warm_start_size);
    }
}

void rounds_begin(cover_bounder *bounder, search_node *node, double radius, bool may_fix)
{
    residual_begin(&bounder->residual, node->interval, radius);
    bounder->phase = PHASE_LOAD;
    bounder->may_fix = may_fix;
    bounder->found = false;
    bounder->swept_enough = false;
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

/* A swap may break a linear constraint, and may lengthen a center's distances within the reach.
   Then it only simplifies the relaxation, and so does every verdict that rests on it. */
static void apply_reductions(cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    bool may_swap = !residual->is_center && node->interval->constraints.count == 0;
    bounder->all_reductions_applied = bounder->may_fix && score_uncovered(bounder) <= node->cutoff;
    for (int32_t i = 0; bounder->all_reductions_applied && i < residual->reduction_count; i++) {
        reduction next = residual->reductions[i];
        if (next.kind != COLUMN_DOMINATED) {
            node_fix_by_bound(node, next.site, next.kind == COLUMN_ESSENTIAL ? DC_IN : DC_OUT,
                              score_uncovered(bounder));
        } else if (may_swap) {
            node_fix_by_exchange(node, next.site, next.substitute);
        } else {
            bounder->all_reductions_applied = false;
        }
    }
}

/* Fruitless sweeps make the next ones rarer. */
static void judge_sweep(cover_bounder *bounder)
{
    int32_t dropped =
        bounder->lines_before - bounder->residual.rows.count - bounder->residual.columns.count;
    bounder->swept_enough = dropped <= FRUITFUL_SHARE * bounder->lines_before;
    bounder->dominance_backoff =
        bounder->swept_enough ? (int32_t)lesser(2 * bounder->dominance_backoff + 1, LONGEST_PAUSE)
                              : 0;
    bounder->dominance_wait = bounder->dominance_backoff / 2;
}

static bool wants_sweep(cover_bounder *bounder)
{
    const residual_problem *residual = &bounder->residual;
    if (bounder->swept_enough) {
        return false;
    }
    if (residual->infeasible || residual->is_partition ||
        (!bounder->from_scratch && bounder->dominance_wait > 0)) {
        bounder->dominance_wait -= bounder->dominance_wait > 0;
        return false;
    }
    bounder->lines_before = residual->rows.count + residual->columns.count;
    return true;
}

static void begin_ascent(cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    apply_reductions(bounder, node);
    double total = residual->paid;
    double size = residual->paid_magnitude;
    for (int32_t column = 0; column < residual->columns.count; column++) {
        total += greater(residual->costs[column], 0);
        size += fabs(residual->costs[column]);
    }
    bounder->above_any_cover = total + (size > 0 ? greater(size / 2, DBL_MIN) : 1);
    volume_begin(&bounder->dual, residual, bounder->warm);
    bounder->phase = PHASE_ASCEND;
}

static void propagate(cover_bounder *bounder, search_node *node)
{
    if (!bounder->residual.infeasible && residual_take_needed(&bounder->residual)) {
        return;
    }
    if (wants_sweep(bounder)) {
        bounder->phase = PHASE_DROP_ROWS;
    } else if (bounder->residual.infeasible) {
        node_bound(node, score_uncovered(bounder));
        bounder->phase = PHASE_DONE;
    } else {
        begin_ascent(bounder, node);
    }
}

static void list_site(cover_bounder *bounder, int32_t site, int32_t *count)
{
    if (!bounder->listed[site]) {
        bounder->listed[site] = true;
        bounder->items[(*count)++] = site;
    }
}

/* Offers the walk's cover, filled up to the least size; a center may as well use all its sites. */
static dc_status offer(cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    const dc_interval *interval = node->interval;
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
    TRY(node_offer(node, bounder->items, count, INFINITY));
    /* Corrections can hold the cutoff back, and then the same reach would be tried for ever. */
    bounder->found =
        residual->is_center && -lesser(node->best.score, node->cutoff) < residual->radius;
    return DC_OK;
}

static dc_status ascend(cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    volume *dual = &bounder->dual;
    double useless = useless_cost(bounder, node);
    int32_t most = bounder->from_scratch ? ROOT_ITERATIONS : NODE_ITERATIONS;
    while (dual->bound < useless && dual->iterations < most) {
        TRY(node_poll(node));
        double scale = fabs(dual->bound - residual->paid);
        double target = scale > 0 ? lesser(useless, dual->bound + scale) : useless;
        if (!volume_step(dual, residual, target + OVERSHOOT * scale)) {
            break;
        }
    }
    node_bound(node, score_from(bounder, node, dual->bound));
    if (node->closed || dual->bound >= useless) {
        bounder->phase = PHASE_DONE;
        return DC_OK;
    }
    for (int32_t row = 0; row < residual->rows.count; row++) {
        residual->multipliers[residual->rows.names[row]] = dual->multipliers[row];
    }
    bounder->warm = true;
    bounder->search_work = (int64_t)residual_entry_count(residual) *
                           (bounder->from_scratch ? ROOT_SEARCH_PASSES : NODE_SEARCH_PASSES);
    bounder->goal = useless;
    weighting_clear(&bounder->search, residual);
    bounder->phase = PHASE_ROUND;
    return DC_OK;
}

static dc_status improve(cover_bounder *bounder, search_node *node)
{
    weighting *search = &bounder->search;
    for (;;) {
        TRY(weighting_finish_move(search, &bounder->residual, bounder->goal, node));
        if (search->uncovered.count == 0 && search->cost < bounder->goal &&
            search->chosen.count <= bounder->residual.most) {
            TRY(offer(bounder, node));
            bounder->goal = lesser(search->cost, useless_cost(bounder, node));
        }
        if (bounder->found || bounder->residual.is_partition ||
            search->effort >= bounder->search_work || bounder->dual.bound >= bounder->goal) {
            return DC_OK;
        }
        TRY(node_poll(node));
        weighting_begin_move(search, &bounder->residual, &node->random);
    }
}

/* Returns whether enough was fixed for another round. A cover that lacks a column may have one
   that it dominates, so columns are fixed in only if those are really gone. */
static bool fix_columns(cover_bounder *bounder, search_node *node)
{
    const residual_problem *residual = &bounder->residual;
    int32_t fixed = 0;
    for (int32_t column = 0; column < residual->columns.count; column++) {
        int32_t side = bounder->dual.reduced[column] < 0 ? DC_IN : DC_OUT;
        double bound =
            score_from(bounder, node, volume_bound_against(&bounder->dual, residual, column));
        if (bound <= node->cutoff && (side == DC_OUT || bounder->all_reductions_applied)) {
            node_fix_by_bound(node, residual->columns.names[column], side, bound);
            fixed++;
        }
    }
    return fixed >
           (bounder->from_scratch ? ROOT_AGAIN_SHARE : NODE_AGAIN_SHARE) * residual->columns.count;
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

static void conclude(cover_bounder *bounder, search_node *node)
{
    bounder->phase = PHASE_DONE;
    node_bound(node, score_from(bounder, node, bounder->dual.bound));
    if (node->closed || bounder->found || !bounder->may_fix) {
        return;
    }
    bool again = fix_columns(bounder, node);
    const dc_interval *interval = node->interval;
    if (interval_most_to_add(interval) <= 0 ||
        interval_fewest_to_add(interval) >= interval_free_count(interval)) {
        return; /* at most one set is left, which the search settles */
    }
    if (again) {
        rounds_begin(bounder, node, bounder->residual.radius, true);
        return;
    }
    memcpy(node->warm_start, bounder->residual.multipliers, node->oracle->warm_start_size);
    node->has_warm_start = true;
    suggest(bounder, node);
}

static dc_status advance(cover_bounder *bounder, search_node *node)
{
    switch (bounder->phase) {
    case PHASE_LOAD:
        TRY(residual_load(&bounder->residual, node));
        bounder->phase = PHASE_PROPAGATE;
        break;
    case PHASE_PROPAGATE:
        propagate(bounder, node);
        break;
    case PHASE_DROP_ROWS:
        TRY(residual_drop_dominated_rows(&bounder->residual, node));
        bounder->phase = PHASE_DROP_COLUMNS;
        break;
    case PHASE_DROP_COLUMNS:
        TRY(residual_drop_dominated_columns(&bounder->residual, node));
        judge_sweep(bounder);
        bounder->phase = PHASE_PROPAGATE;
        break;
    case PHASE_ASCEND:
        return ascend(bounder, node);
    case PHASE_ROUND:
        TRY(weighting_round(&bounder->search, &bounder->residual, &bounder->dual, node));
        bounder->phase = PHASE_SEARCH;
        break;
    default:
        TRY(improve(bounder, node));
        conclude(bounder, node);
    }
    return DC_OK;
}

dc_status rounds_run(cover_bounder *bounder, search_node *node)
{
    while (bounder->phase != PHASE_DONE) {
        TRY(node_poll(node));
        TRY(residual_compact(&bounder->residual, node));
        TRY(advance(bounder, node));
    }
    return DC_OK;
}
