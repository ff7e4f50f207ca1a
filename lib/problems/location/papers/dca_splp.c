/* The reduction procedure RP, and DCA-SPLP (Ghosh, Goldengorin and Sierksma, sections 6.2, 6.3).

   If every set that pays a term is dearer than the best solution, the term's coefficient can fall
   until one of them nearly ties. No optimum changes, and rule RC may now close a site. Each bound
   is taken on the polynomial as reduced so far: a set pays many terms, and its excess can be spent
   only once. The bounds ignore sizes and rows, so they hold under them. */
#include "engine/polling.h"
#include "generic/bound/bound.h"
#include "generic/heuristic/heuristic.h"
#include "numeric/reals.h"
#include "problems/location/papers/bilde_krarup.h"
#include "problems/location/papers/khumawala.h"
#include "problems/location/papers/papers.h"

/* The chapter's epsilon, as a share of the best cost. It must exceed
   any negligible loss. */
static const double SEPARATION = 1e-9;

typedef enum reduction_phase {
    PHASE_HEURISTIC,
    PHASE_PRESERVE,
    PHASE_RESTRICT,
    PHASE_REDUCE,
    PHASE_APPLY,
    PHASE_DONE
} reduction_phase;

typedef struct reduction {
    arena memory;
    hammer reduced;
    hammer_sums sums;
    dual_ascent prices;
    reduction_phase phase;
    bool heuristic_begun;
    int32_t free_count; /* when this pass began */
    int32_t degree;     /* the next term to reduce */
    int32_t client;
    bool bounding;      /* its bound was paused */
    double coefficient; /* and so its step is 0, in place of this */
} reduction;

/* A lower bound on the reduced polynomial, over the sets that sums.side allows. Unless `bounding`
   is set, it starts afresh. */
typedef dc_status (*cost_bound)(reduction *own, search_node *node, double *bound);

static dc_status erlenkotter_bound(reduction *own, search_node *node, double *bound)
{
    if (!own->bounding) {
        dual_ascent_begin(&own->prices, &own->reduced, own->sums.side);
    }
    while (own->prices.rising_count > 0) {
        dual_ascent_round(&own->prices);
        TRY(node_poll(node));
    }
    *bound = dual_ascent_bound(&own->prices);
    return DC_OK;
}

/* The cost with all free sites open less all that closing each can save, or the reverse. */
static double bound_from_ends(const hammer *terms, const hammer_sums *sums)
{
    if (sums->constant == INFINITY) {
        return INFINITY;
    }
    double from_open = sums->constant;
    double from_closed = sums->constant + sums->nonlinear_total;
    double magnitude = sums->magnitude + sums->nonlinear_total;
    for (int32_t site = 0; site < terms->problem->base.n; site++) {
        if (sums->side[site] == DC_FREE) {
            double linear = sums->linear[site] - terms->problem->fixed[site];
            from_open += lesser(linear, 0);
            from_closed += lesser(linear, -sums->nonlinear[site]);
            magnitude += sums->nonlinear[site];
        }
    }
    from_open -= hammer_error(terms, 0, 2 * sums->magnitude);
    if (magnitude == INFINITY) {
        return from_open;
    }
    return greater(from_open, from_closed - hammer_error(terms, 0, 2 * magnitude));
}

static dc_status khachaturov_minoux_bound(reduction *own, search_node *node, double *bound)
{
    if (!own->bounding) {
        tally_begin(&own->sums, &own->reduced);
    }
    TRY(tally_finish(&own->sums, &own->reduced, node));
    *bound = bound_from_ends(&own->reduced, &own->sums);
    return DC_OK;
}

/* The least coefficient that lifts sets which otherwise cost `bound` above the best solution. */
static double least_coefficient(const search_node *node, const hammer *terms, double bound)
{
    if (bound == INFINITY) {
        return 0;
    }
    double best = -node->best.score;
    double error = hammer_error(terms, 0, terms->magnitude + fabs(best) + fabs(bound));
    double epsilon = greater(SEPARATION * fabs(best), DBL_MIN); /* a tie could lose the optimum */
    double shortfall = best - bound + error + epsilon;
    return greater(0, hammer_is_whole(terms) ? floor(shortfall) + 1 : shortfall);
}

static dc_status reduce_term(search_node *node, reduction *own, cost_bound bound_cost)
{
    hammer *terms = &own->reduced;
    int64_t start = terms->start[own->client];
    int64_t link = start + own->degree - 1;
    if (!own->bounding) {
        if (link >= terms->start[own->client + 1] || terms->step[link] == 0) {
            return DC_OK;
        }
        own->coefficient = terms->step[link];
        terms->step[link] = 0;
        read_sides(node->interval, own->sums.side);
        for (int64_t held = start; held <= link; held++) {
            own->sums.side[terms->site[held]] = DC_OUT;
        }
    }
    double bound = 0;
    dc_status status = bound_cost(own, node, &bound);
    own->bounding = status != DC_OK;
    TRY(status);
    terms->step[link] = lesser(least_coefficient(node, terms, bound), own->coefficient);
    return DC_OK;
}

/* The longest terms go first, as they count toward the most sites' t_k. */
static dc_status reduce_terms(search_node *node, reduction *own, cost_bound bound_cost)
{
    for (; own->degree >= 2; own->degree--, own->client = 0) {
        while (own->client < own->reduced.problem->client_count) {
            TRY(reduce_term(node, own, bound_cost));
            own->client++;
            TRY(node_poll(node));
        }
    }
    return DC_OK;
}

static void begin_pass(const search_node *node, reduction *own)
{
    read_sides(node->interval, own->sums.side);
    own->bounding = false;
    own->free_count = interval_free_count(node->interval);
    own->degree = own->free_count;
    own->client = 0;
}

static dc_status restrict_terms(search_node *node, reduction *own, const hammer *whole)
{
    while (own->client < whole->problem->client_count) {
        hammer_restrict(whole, own->sums.side, own->client++, &own->reduced);
        TRY(poll_every(node, own->client, ROWS_A_POLL));
    }
    own->client = 0;
    return DC_OK;
}

static dc_status find_upper_bound(search_node *node, reduction *own)
{
    node->resumed = own->heuristic_begun;
    own->heuristic_begun = true;
    TRY(node_run_part(node, &interchange_part));
    own->heuristic_begun = false;
    return DC_OK;
}

static bool holds_several_sets(const dc_interval *interval)
{
    int32_t fewest = interval_fewest_to_add(interval);
    int32_t most = interval_most_to_add(interval);
    return most > 0 && fewest <= most && fewest < interval_free_count(interval);
}

/* Does the work of the current phase, and moves on if it ends. */
static dc_status advance(search_node *node, reduction *own, const hammer *whole,
                         cost_bound bound_cost)
{
    switch (own->phase) {
    case PHASE_HEURISTIC:
        TRY(find_upper_bound(node, own));
        own->phase = node->closed ? PHASE_DONE : PHASE_PRESERVE;
        break;
    case PHASE_PRESERVE:
        TRY(khumawala_apply(node, whole, &own->sums, false));
        begin_pass(node, own);
        own->phase = node->best.score > -INFINITY && holds_several_sets(node->interval)
                         ? PHASE_RESTRICT
                         : PHASE_DONE;
        break;
    case PHASE_RESTRICT:
        TRY(restrict_terms(node, own, whole));
        own->phase = PHASE_REDUCE;
        break;
    case PHASE_REDUCE:
        TRY(reduce_terms(node, own, bound_cost));
        own->phase = PHASE_APPLY;
        break;
    default:
        TRY(khumawala_apply(node, &own->reduced, &own->sums, true));
        own->phase =
            interval_free_count(node->interval) < own->free_count ? PHASE_PRESERVE : PHASE_DONE;
    }
    return DC_OK;
}

static dc_status open_reduction(void *workspace, search_node *node)
{
    reduction *own = workspace;
    hammer_sums_open(&own->sums, node->oracle->n, &own->memory);
    dual_ascent_open(&own->prices, (const location *)node->oracle, &own->memory);
    return DC_OK;
}

static const workspace_type reduction_type = {sizeof(reduction), open_reduction, NULL};

static dc_status reduce(search_node *node, cost_bound bound_cost)
{
    reduction *own = NULL;
    TRY(node_workspace(node, &reduction_type, &own));
    if (!node->resumed) {
        own->phase = PHASE_HEURISTIC;
        own->heuristic_begun = false;
    }
    const hammer *whole = NULL;
    TRY(hammer_of(node, &whole));
    TRY(hammer_reserve(&own->reduced, whole, &own->memory));
    while (own->phase != PHASE_DONE) {
        TRY(advance(node, own, whole, bound_cost));
    }
    return DC_OK;
}

static dc_status reduce_by_gains(search_node *node)
{
    return reduce(node, khachaturov_minoux_bound);
}

static dc_status reduce_by_ascent(search_node *node)
{
    return reduce(node, erlenkotter_bound);
}

static dc_status reduce_root_by_gains(search_node *node)
{
    return node->is_root ? reduce_by_gains(node) : DC_OK;
}

static dc_status reduce_root_by_ascent(search_node *node)
{
    return node->is_root ? reduce_by_ascent(node) : DC_OK;
}

const part rp_khachaturov_minoux_part = {
    .name = "rp-khachaturov-minoux", .role = PART_REDUCER, .run = reduce_by_gains};

const part rp_erlenkotter_part = {
    .name = "rp-erlenkotter", .role = PART_REDUCER, .run = reduce_by_ascent};

static const part root_by_gains_part = {
    .name = "rp-khachaturov-minoux", .role = PART_REDUCER, .run = reduce_root_by_gains};

static const part root_by_ascent_part = {
    .name = "rp-erlenkotter", .role = PART_REDUCER, .run = reduce_root_by_ascent};

const method dca_splp_method = {
    .name = "dca-splp",
    .stages = {&root_by_gains_part, &khumawala_part, &khachaturov_minoux_part,
               &khumawala_correcting_part},
    .brancher = &largest_nonlinear_part,
    .depth_first = true,
};

const method dca_splp_erlenkotter_method = {
    .name = "dca-splp-erlenkotter",
    .stages = {&root_by_ascent_part, &khumawala_part, &bilde_krarup_part,
               &khumawala_correcting_part},
    .brancher = &largest_nonlinear_part,
    .depth_first = true,
};
