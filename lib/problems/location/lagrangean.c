/* The tuned bounder: rounds of ascent for as long as they promise to close the node, with the
   interchange heuristic run on the relaxation's solutions in between. */
#include "problems/location/lagrangean.h"

#include "numeric/reals.h"
#include "problems/location/multipliers.h"
#include "problems/location/pseudocosts.h"

#include <string.h>

/* How hard to work on a node. */
typedef struct effort {
    double pace;
    double most_share;
    int32_t round_length;
    int32_t least_rounds;
    double patience;         /* go on if so many rounds like the last would close the node */
    int64_t heuristic_ratio; /* work on the bound for each unit of work on solutions */
} effort;

/* Without a parent's multipliers there is far to go, and the whole tree gains from it. */
static const effort COLD_EFFORT = {0.15, 0.1, 25, 3, 50, 1};
static const effort WARM_EFFORT = {0.3, 0.15, 12, 2, 3, 12};

enum {
    MOST_ROUNDS = 100,
    POLL_WORK = 1000000
};

/* A gap below this share of the multipliers' sum may be nothing but slow convergence. */
static const double SNAPPING_GAP = 1e-4;

/* Noise in the rounding varies the heuristic's starts. */
static const double ROUNDING_NOISE = 0.5;

/* Sites that the relaxation opens less than this are not worth the heuristic's time. */
static const double LEAST_CANDIDATE_OPENING = 1e-3;

static dc_status open_lagrangean(void *workspace, node *at)
{
    lagrangean *own = workspace;
    own->start_sites = ARENA_NEW(&own->memory, int32_t, at->oracle->n);
    own->node_number = -1;
    TRY(node_workspace(at, &relaxation_type, &own->climb.relaxed));
    return node_workspace(at, &interchange_type, &own->heuristic);
}

static const workspace_type lagrangean_type = {sizeof(lagrangean), open_lagrangean, NULL};

static void start_greedy(lagrangean *own, const node *at)
{
    const dc_interval *interval = at->interval;
    interchange *heuristic = own->heuristic;
    heuristic->candidate_count = interval_free_count(interval);
    memcpy(heuristic->candidates, interval_free_items(interval),
           (size_t)heuristic->candidate_count * sizeof(int32_t));
    interchange_start(heuristic, interval->order, interval->now.in_count, true);
}

/* A client that pays more also moves in longer strides, and a site's price in those of all its
   clients together. */
static dc_status choose_strides(lagrangean *own, const node *at)
{
    relaxation *relaxed = own->climb.relaxed;
    const ascent_arrays *arrays = &relaxed->by_client;
    int32_t client_count = relaxed->problem->client_count;
    double total = 0;
    for (int32_t client = 0; client < client_count; client++) {
        total += arrays->centre[client];
    }
    for (int32_t client = 0; client < client_count; client++) {
        arrays->stride[client] =
            0.5 + (total > 0 ? arrays->centre[client] / total * client_count : 1);
    }
    double site_stride = (client_count + 1.0) / (own->heuristic->open->base.count + 1);
    TRY(row_prices_load(&relaxed->rows, &relaxed->memory, at->interval, site_stride));
    own->has_strides = true;
    return DC_OK;
}

static dc_status start_node(lagrangean *own, node *at, bool fixing)
{
    relaxation *relaxed = own->climb.relaxed;
    const location_memo *memo = at->memo;
    own->phase = PHASE_IDLE;
    TRY(row_prices_load(&relaxed->rows, &relaxed->memory, at->interval, 0));
    relaxation_load(relaxed, at->interval);
    own->climb.fixing = fixing;
    own->effort = at->has_memo && own->has_strides ? &WARM_EFFORT : &COLD_EFFORT;
    own->precise = false;
    own->rounds = 0;
    own->node_number = -1;
    ascent_start(&own->climb, own->effort->pace, own->effort->most_share);
    if (own->effort == &COLD_EFFORT) {
        start_greedy(own, at);
        own->phase = PHASE_GREEDY;
        return DC_OK;
    }
    memcpy(relaxed->by_client.centre, memo->multipliers,
           (size_t)relaxed->problem->client_count * sizeof(double));
    for (int32_t index = 0; index < relaxed->rows.count && index < MEMO_ROWS; index++) {
        relaxed->rows.of_row[index].centre = memo->row_prices[index];
    }
    own->phase = PHASE_PREPARE;
    return DC_OK;
}

static dc_status run_greedy(lagrangean *own, node *at)
{
    TRY(interchange_run(own->heuristic, at));
    multipliers_derive(own->heuristic, at->root, own->climb.relaxed->by_client.centre);
    TRY(choose_strides(own, at));
    own->phase = PHASE_PREPARE;
    return DC_OK;
}

static dc_status prepare_round(lagrangean *own, node *at)
{
    relaxation *relaxed = own->climb.relaxed;
    TRY(savings_prepare(relaxed->table, at, relaxed->by_client.centre, relaxed->caps,
                        own->precise));
    relaxation_set_limits(relaxed);
    own->round_end = own->climb.iterations + own->effort->round_length;
    own->round_start_bound = own->climb.bound;
    own->phase = PHASE_ASCEND;
    return DC_OK;
}

/* Rounds the averaged solution: as many sites as it opens in all, the most open first. */
static int32_t round_solution(lagrangean *own, node *at)
{
    relaxation *relaxed = own->climb.relaxed;
    const dc_interval *interval = at->interval;
    heap queue = {own->heuristic->queue.entries, relaxed->site_count};
    double open_total = random_fraction(&at->random);
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        open_total += relaxed->opening[i];
        double key = relaxed->opening[i] * (1 + ROUNDING_NOISE * random_fraction(&at->random));
        queue.entries[i] = (heap_entry){key, relaxed->sites[i], 0};
    }
    heap_build(&queue);
    int32_t count = interval->now.in_count;
    memcpy(own->start_sites, interval->order, (size_t)count * sizeof(int32_t));
    double wanted = greater(floor(open_total), interval_fewest_to_add(interval));
    for (int32_t added = 0; added < (int32_t)lesser(wanted, interval_most_to_add(interval));
         added++) {
        own->start_sites[count++] = heap_pop(&queue).element;
    }
    return count;
}

static void start_improving(lagrangean *own, node *at, bool exact_solution)
{
    const relaxation *relaxed = own->climb.relaxed;
    interchange *heuristic = own->heuristic;
    int32_t count = at->interval->now.in_count;
    if (exact_solution) {
        memcpy(own->start_sites, at->interval->order, (size_t)count * sizeof(int32_t));
        for (int32_t i = 0; i < relaxed->chosen_count; i++) {
            if (interval_is_free(at->interval, relaxed->chosen[i])) {
                own->start_sites[count++] = relaxed->chosen[i];
            }
        }
    } else {
        count = round_solution(own, at);
    }
    heuristic->candidate_count = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        if (relaxed->opening[i] > LEAST_CANDIDATE_OPENING) {
            heuristic->candidates[heuristic->candidate_count++] = relaxed->sites[i];
        }
    }
    interchange_start(heuristic, own->start_sites, count, false);
    own->phase = PHASE_IMPROVE;
}

/* Decides whether another round may close the node. */
static void end_round(lagrangean *own, const node *at)
{
    const ascent *climb = &own->climb;
    double missing = lesser(-at->cutoff, climb->relaxed->problem->most_total) - climb->bound;
    double progress = climb->bound - own->round_start_bound;
    own->rounds++;
    bool promising = !own->stalled && (own->rounds < own->effort->least_rounds ||
                                       own->effort->patience * progress >= missing);
    const dc_oracle *oracle = at->oracle;
    double fine =
        greater(4 * savings_rounding_loss(climb->relaxed->table),
                oracle->unit == 0 && oracle->grain == 0 ? SNAPPING_GAP * climb->total : 0);
    if (!own->precise && missing <= fine) {
        own->precise = true;
        promising = true;
    }
    bool open = !at->closed && climb->relaxed->site_count > 0;
    own->phase = open && promising && own->rounds < MOST_ROUNDS ? PHASE_PREPARE : PHASE_DONE;
}

/* Tries to finish a proof that lacks only its last digits. Returns as ascent_iterate does. */
static bool snap_to_best(lagrangean *own, node *at)
{
    ascent *climb = &own->climb;
    if (!own->precise || -at->best.score - climb->bound > SNAPPING_GAP * climb->total) {
        return true;
    }
    const ascent_arrays *arrays = &climb->relaxed->by_client;
    interchange_start(own->heuristic, at->best.items, at->best.count, false);
    multipliers_snap(own->heuristic, at->interval, arrays->centre, arrays->trial);
    return ascent_try(climb, at);
}

static dc_status ascend(lagrangean *own, node *at)
{
    ascent *climb = &own->climb;
    const savings *table = climb->relaxed->table;
    own->stalled = false;
    for (int64_t polled = table->work; climb->iterations < own->round_end && !own->stalled;) {
        if (table->work - polled > POLL_WORK) {
            polled = table->work;
            TRY(node_poll(at));
        }
        own->stalled = !ascent_iterate(climb, at);
    }
    own->stalled = own->stalled || !snap_to_best(own, at);
    bool due = own->heuristic->work * own->effort->heuristic_ratio <= table->work ||
               (own->effort == &COLD_EFFORT && own->rounds == 0);
    if (!at->closed && climb->fixing && (own->stalled || due)) {
        start_improving(own, at, own->stalled);
    } else {
        end_round(own, at);
    }
    return DC_OK;
}

static dc_status improve(lagrangean *own, node *at)
{
    double before = at->best.score;
    TRY(interchange_run(own->heuristic, at));
    if (at->best.score > before) {
        node_bound(at, -own->climb.bound);
    }
    end_round(own, at);
    return DC_OK;
}

static dc_status finish_node(lagrangean *own, node *at)
{
    const relaxation *relaxed = own->climb.relaxed;
    location_memo *memo = at->memo;
    if (at->has_memo && own->climb.fixing) {
        TRY(pseudocosts_learn(at, memo, lesser(own->climb.bound, -at->best.score)));
    }
    memo->bound = own->climb.bound;
    memo->branched_on = NOT_BRANCHED;
    memcpy(memo->multipliers, relaxed->by_client.centre,
           (size_t)relaxed->problem->client_count * sizeof(double));
    for (int32_t index = 0; index < relaxed->rows.count && index < MEMO_ROWS; index++) {
        memo->row_prices[index] = relaxed->rows.of_row[index].centre;
    }
    at->has_memo = true;
    own->node_number = at->number;
    return DC_OK;
}

static dc_status run(lagrangean *own, node *at, bool fixing)
{
    static dc_status (*const phases[])(lagrangean *, node *) = {
        [PHASE_GREEDY] = run_greedy,
        [PHASE_PREPARE] = prepare_round,
        [PHASE_ASCEND] = ascend,
        [PHASE_IMPROVE] = improve,
    };
    if (own->phase == PHASE_IDLE || !at->resumed) {
        TRY(start_node(own, at, fixing));
    }
    while (own->phase != PHASE_DONE) {
        TRY(phases[own->phase](own, at));
    }
    TRY(finish_node(own, at));
    own->phase = PHASE_IDLE;
    return DC_OK;
}

dc_status lagrangean_bound(node *at)
{
    lagrangean *own = NULL;
    TRY(node_workspace(at, &lagrangean_type, &own));
    return run(own, at, true);
}

dc_status lagrangean_for_branching(node *at, lagrangean **out)
{
    TRY(node_workspace(at, &lagrangean_type, out));
    lagrangean *own = *out;
    bool current = own->node_number == at->number &&
                   own->climb.relaxed->site_count == interval_free_count(at->interval);
    return current ? DC_OK : run(own, at, false);
}
