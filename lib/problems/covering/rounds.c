/* Turns what is learnt about a residual problem into bounds, fixed elements and solutions. */
#include "problems/covering/rounds.h"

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

static dc_status open_rounds(void *workspace, node *at)
{
    rounds *own = workspace;
    bool is_center = at->oracle->family->toolkit == &center_toolkit;
    const location *problem =
        is_center ? ((const center *)at->oracle)->distances : (const location *)at->oracle;
    own->left.counts_only = is_center;
    own->left.exact = !is_center && at->oracle->arbitrary;
    residual_open(&own->left, &own->memory, problem);
    volume_open(&own->dual, &own->memory, problem);
    weighting_open(&own->walk, &own->memory, problem);
    own->items = ARENA_NEW(&own->memory, int32_t, at->oracle->n);
    own->listed = ARENA_NEW(&own->memory, bool, at->oracle->n);
    return DC_OK;
}

dc_status rounds_workspace(node *at, rounds **out)
{
    static const workspace_type type = {.size = sizeof(rounds), .open = open_rounds};
    return node_workspace(at, &type, out);
}

void rounds_enter(rounds *own, node *at)
{
    own->node_number = at->number;
    own->warm = at->has_memo;
    own->thorough = !at->has_memo;
    if (at->has_memo) {
        memcpy(own->left.prices, at->memo, at->oracle->memo_size);
    }
}

void rounds_begin(rounds *own, node *at, double reach, bool may_fix)
{
    residual_begin(&own->left, at->interval, reach);
    own->phase = PHASE_LOAD;
    own->may_fix = may_fix;
    own->found = false;
    own->swept_enough = false;
}

/* Covers that cost this much or more are of no use. */
static double useless_cost(const rounds *own, const node *at)
{
    const residual *left = &own->left;
    return left->counts_only ? just_above(left->paid + left->most)
                             : lesser(-at->cutoff, own->dearest);
}

/* A bound on the score of sets that are no cover at all. */
static double score_uncovered(const rounds *own)
{
    return -own->left.beyond;
}

/* A bound on the score of sets that, if they are covers, cost at least so much. */
static double score_from(const rounds *own, const node *at, double cost)
{
    if (own->left.counts_only) {
        return cost >= useless_cost(own, at) ? score_uncovered(own) : INFINITY;
    }
    return cost >= own->dearest ? -INFINITY : -cost;
}

/* A swap may break a linear constraint, and may lengthen a center's distances within the reach.
   Then it only simplifies the relaxation, and so does every verdict that rests on it. */
static void follow_verdicts(rounds *own, node *at)
{
    const residual *left = &own->left;
    bool may_swap = !left->counts_only && at->interval->rows.count == 0;
    own->faithful = own->may_fix && score_uncovered(own) <= at->cutoff;
    for (int32_t i = 0; own->faithful && i < left->verdict_count; i++) {
        verdict next = left->verdicts[i];
        if (next.kind != VERDICT_DOMINATED) {
            node_fix_by_bound(at, next.site, next.kind == VERDICT_NEEDED ? DC_IN : DC_OUT,
                              score_uncovered(own));
        } else if (may_swap) {
            node_fix_by_exchange(at, next.site, next.substitute);
        } else {
            own->faithful = false;
        }
    }
}

/* Fruitless sweeps make the next ones rarer. */
static void judge_sweep(rounds *own)
{
    int32_t dropped = own->lines_before - own->left.rows.count - own->left.columns.count;
    own->swept_enough = dropped <= FRUITFUL_SHARE * own->lines_before;
    own->dominance_pause =
        own->swept_enough ? (int32_t)lesser(2 * own->dominance_pause + 1, LONGEST_PAUSE) : 0;
    own->dominance_rest = own->dominance_pause / 2;
}

static bool wants_sweep(rounds *own)
{
    const residual *left = &own->left;
    if (own->swept_enough) {
        return false;
    }
    if (left->infeasible || left->exact || (!own->thorough && own->dominance_rest > 0)) {
        own->dominance_rest -= own->dominance_rest > 0;
        return false;
    }
    own->lines_before = left->rows.count + left->columns.count;
    return true;
}

static void begin_ascent(rounds *own, node *at)
{
    const residual *left = &own->left;
    follow_verdicts(own, at);
    double total = left->paid;
    double size = left->paid_size;
    for (int32_t column = 0; column < left->columns.count; column++) {
        total += greater(left->costs[column], 0);
        size += fabs(left->costs[column]);
    }
    own->dearest = total + (size > 0 ? greater(size / 2, DBL_MIN) : 1);
    volume_begin(&own->dual, left, own->warm);
    own->phase = PHASE_ASCEND;
}

static void propagate(rounds *own, node *at)
{
    if (!own->left.infeasible && residual_take_needed(&own->left)) {
        return;
    }
    if (wants_sweep(own)) {
        own->phase = PHASE_DROP_ROWS;
    } else if (own->left.infeasible) {
        node_bound(at, score_uncovered(own));
        own->phase = PHASE_DONE;
    } else {
        begin_ascent(own, at);
    }
}

static void list_site(rounds *own, int32_t site, int32_t *count)
{
    if (!own->listed[site]) {
        own->listed[site] = true;
        own->items[(*count)++] = site;
    }
}

/* Offers the walk's cover, filled up to the least size; a center may as well use all its sites. */
static dc_status offer(rounds *own, node *at)
{
    const residual *left = &own->left;
    const dc_interval *interval = at->interval;
    int32_t count = 0;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        list_site(own, interval->order[i], &count);
    }
    for (int32_t i = 0; i < left->verdict_count; i++) {
        if (left->verdicts[i].kind == VERDICT_NEEDED) {
            list_site(own, left->verdicts[i].site, &count);
        }
    }
    for (int32_t i = 0; i < own->walk.chosen.count; i++) {
        list_site(own, left->columns.names[own->walk.chosen.items[i]], &count);
    }
    bool generous = left->counts_only && interval->rows.count == 0;
    int32_t size = generous ? interval->now.at_most : interval->now.at_least;
    for (int32_t i = 0; i < interval->now.top_count && count < size; i++) {
        list_site(own, interval->order[i], &count);
    }
    for (int32_t i = 0; i < count; i++) {
        own->listed[own->items[i]] = false;
    }
    TRY(node_offer(at, own->items, count, INFINITY));
    /* Corrections can hold the cutoff back, and then the same reach would be tried for ever. */
    own->found = left->counts_only && -lesser(at->best.score, at->cutoff) < left->reach;
    return DC_OK;
}

static dc_status ascend(rounds *own, node *at)
{
    const residual *left = &own->left;
    volume *dual = &own->dual;
    double useless = useless_cost(own, at);
    int32_t most = own->thorough ? ROOT_ITERATIONS : NODE_ITERATIONS;
    while (dual->bound < useless && dual->iterations < most) {
        TRY(node_poll(at));
        double scale = fabs(dual->bound - left->paid);
        double target = scale > 0 ? lesser(useless, dual->bound + scale) : useless;
        if (!volume_step(dual, left, target + OVERSHOOT * scale)) {
            break;
        }
    }
    node_bound(at, score_from(own, at, dual->bound));
    if (at->closed || dual->bound >= useless) {
        own->phase = PHASE_DONE;
        return DC_OK;
    }
    for (int32_t row = 0; row < left->rows.count; row++) {
        left->prices[left->rows.names[row]] = dual->prices[row];
    }
    own->warm = true;
    own->search_work = (int64_t)residual_entry_count(left) *
                       (own->thorough ? ROOT_SEARCH_PASSES : NODE_SEARCH_PASSES);
    own->goal = useless;
    weighting_clear(&own->walk, left);
    own->phase = PHASE_ROUND;
    return DC_OK;
}

static dc_status search(rounds *own, node *at)
{
    weighting *walk = &own->walk;
    for (;;) {
        TRY(weighting_finish_move(walk, &own->left, own->goal, at));
        if (walk->uncovered.count == 0 && walk->cost < own->goal &&
            walk->chosen.count <= own->left.most) {
            TRY(offer(own, at));
            own->goal = lesser(walk->cost, useless_cost(own, at));
        }
        if (own->found || own->left.exact || walk->work >= own->search_work ||
            own->dual.bound >= own->goal) {
            return DC_OK;
        }
        TRY(node_poll(at));
        weighting_begin_move(walk, &own->left, &at->random);
    }
}

/* Returns whether enough was fixed for another round. A cover that lacks a column may have one
   that it dominates, so columns are fixed in only if those are really gone. */
static bool fix_columns(rounds *own, node *at)
{
    const residual *left = &own->left;
    int32_t fixed = 0;
    for (int32_t column = 0; column < left->columns.count; column++) {
        int32_t side = own->dual.reduced[column] < 0 ? DC_IN : DC_OUT;
        double bound = score_from(own, at, volume_bound_against(&own->dual, left, column));
        if (bound <= at->cutoff && (side == DC_OUT || own->faithful)) {
            node_fix_by_bound(at, left->columns.names[column], side, bound);
            fixed++;
        }
    }
    return fixed > (own->thorough ? ROOT_AGAIN_SHARE : NODE_AGAIN_SHARE) * left->columns.count;
}

/* Splits on a costly column that the relaxation uses often, but not always. */
static void suggest(const rounds *own, node *at)
{
    const residual *left = &own->left;
    int32_t best = interval_free_items(at->interval)[0];
    double best_merit = -INFINITY;
    for (int32_t column = 0; column < left->columns.count; column++) {
        double usage = own->dual.usage[column];
        double merit = usage * usage * (1 - usage) * fabs(left->costs[column]);
        if (merit > best_merit && interval_is_free(at->interval, left->columns.names[column])) {
            best = left->columns.names[column];
            best_merit = merit;
        }
    }
    node_suggest(at, best, DC_IN);
}

static void conclude(rounds *own, node *at)
{
    own->phase = PHASE_DONE;
    node_bound(at, score_from(own, at, own->dual.bound));
    if (at->closed || own->found || !own->may_fix) {
        return;
    }
    bool again = fix_columns(own, at);
    const dc_interval *interval = at->interval;
    if (interval_most_to_add(interval) <= 0 ||
        interval_fewest_to_add(interval) >= interval_free_count(interval)) {
        return; /* at most one set is left, which the search settles */
    }
    if (again) {
        rounds_begin(own, at, own->left.reach, true);
        return;
    }
    memcpy(at->memo, own->left.prices, at->oracle->memo_size);
    at->has_memo = true;
    suggest(own, at);
}

static dc_status advance(rounds *own, node *at)
{
    switch (own->phase) {
    case PHASE_LOAD:
        TRY(residual_load(&own->left, at));
        own->phase = PHASE_PROPAGATE;
        break;
    case PHASE_PROPAGATE:
        propagate(own, at);
        break;
    case PHASE_DROP_ROWS:
        TRY(residual_drop_dominated_rows(&own->left, at));
        own->phase = PHASE_DROP_COLUMNS;
        break;
    case PHASE_DROP_COLUMNS:
        TRY(residual_drop_dominated_columns(&own->left, at));
        judge_sweep(own);
        own->phase = PHASE_PROPAGATE;
        break;
    case PHASE_ASCEND:
        return ascend(own, at);
    case PHASE_ROUND:
        TRY(weighting_round(&own->walk, &own->left, &own->dual, at));
        own->phase = PHASE_SEARCH;
        break;
    default:
        TRY(search(own, at));
        conclude(own, at);
    }
    return DC_OK;
}

dc_status rounds_run(rounds *own, node *at)
{
    while (own->phase != PHASE_DONE) {
        TRY(node_poll(at));
        TRY(residual_compact(&own->left, at));
        TRY(advance(own, at));
    }
    return DC_OK;
}
