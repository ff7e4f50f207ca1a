/* Rounds of ascent for as long as they promise to close the node, with descents to better solutions
   in between. A node without a parent's multipliers is cold: it has far to go, and the whole tree
   gains from its going far. */
#include "problems/location/lagrangean/lagrangean.h"

#include "problems/location/heuristics/restarts.h"
#include "problems/location/lagrangean/pseudocosts.h"
#include "problems/location/lagrangean/start.h"

static const double COLD_PACE = 0.4;
static const double WARM_PACE = 0.5;

/* A warm node goes on if it would close with so many more rounds like the last, and this share of
   what the estimate promises. More makes fewer nodes, and dearer ones. */
static const double PATIENCE = 2;
static const double ESTIMATE_TRUST = 0.65;

/* A cold node goes on while its lack falls to this share between reviews, or the estimate stands
   above the bound by that share of it. */
static const double COLD_PROGRESS = 0.9;
static const double UNSETTLED_SHARE = 0.25;

/* Work on the bound for each unit of work on solutions, in the tree. */
static const double WARM_WORK_RATIO = 12;

enum {
    /* Steps without a better bound before they shrink. */
    COLD_FAILURES = 3,
    WARM_FAILURES = 2,

    /* Steps a round. */
    COLD_ROUND = 25,
    WARM_ROUND = 5,

    FIRST_VERDICT = 4, /* rounds; the first may go to finding the scale */
    MOST_FRUITLESS_REVIEWS = 2,
    MOST_COLD_ROUNDS = 1024,
    MOST_WARM_ROUNDS = 100,
    POLL_WORK = 1000000
};

typedef enum phase {
    PHASE_IDLE,
    PHASE_LOAD,
    PHASE_GREEDY,
    PHASE_PREPARE,
    PHASE_ASCEND,
    PHASE_IMPROVE,
    PHASE_DONE
} phase;

typedef struct lagrangean {
    arena memory;
    ascent climb;
    improver *solutions;
    bool has_strides;

    /* Where the work on the current node stands. */
    phase phase;
    bool cold;
    bool precise;
    bool exhausted; /* the node is closed, or has no choice left */
    int32_t rounds;
    int32_t round_end; /* in iterations */
    double round_start_bound;
    double reviewed_lack; /* at a cold node's latest review */
    int32_t fruitless_reviews;
    double estimate;
    int64_t node_number; /* of the node that the figures belong to */
} lagrangean;

static dc_status open_lagrangean(void *workspace, search_node *node)
{
    lagrangean *own = workspace;
    TRY(node_workspace(node, &relaxation_type, &own->climb.relaxed));
    return node_workspace(node, &improver_type, &own->solutions);
}

static const workspace_type lagrangean_type = {sizeof(lagrangean), open_lagrangean, NULL};

static dc_status start_node(lagrangean *own, search_node *node, bool fixing)
{
    relaxation *relaxed = own->climb.relaxed;
    own->phase = PHASE_IDLE;
    own->cold = !node->has_warm_start || !own->has_strides;
    TRY(constraint_prices_load(&relaxed->rows, &relaxed->memory, node->interval, own->cold));
    relaxation_load(relaxed, node->interval);
    own->climb.fixing = fixing;
    own->precise = false;
    own->exhausted = false;
    own->rounds = 0;
    own->fruitless_reviews = 0;
    own->reviewed_lack = INFINITY;
    own->node_number = 0;
    if (own->cold) {
        ascent_start(&own->climb, COLD_PACE, COLD_FAILURES);
        improver_start_greedy(own->solutions, node);
    } else {
        ascent_start(&own->climb, WARM_PACE, WARM_FAILURES);
        warm_start_read(node->warm_start, &own->climb);
    }
    own->phase = PHASE_LOAD;
    return DC_OK;
}

static dc_status load_open_sites(lagrangean *own, search_node *node)
{
    TRY(relaxation_load_open(own->climb.relaxed, node));
    own->phase = own->cold ? PHASE_GREEDY : PHASE_PREPARE;
    return DC_OK;
}

static dc_status run_greedy(lagrangean *own, search_node *node)
{
    TRY(improver_run(own->solutions, node));
    start_from_solution(&own->climb, own->solutions->search, node->root);
    own->has_strides = true;
    own->phase = PHASE_PREPARE;
    return DC_OK;
}

/* A cold node reviews its progress each time that its rounds have doubled. */
static bool is_review(const lagrangean *own, int32_t rounds)
{
    return own->cold && (rounds & (rounds - 1)) == 0;
}

static dc_status prepare_round(lagrangean *own, search_node *node)
{
    relaxation *relaxed = own->climb.relaxed;
    table_wish wish = {.precise = own->precise, .thorough = is_review(own, own->rounds)};
    TRY(savings_prepare(relaxed->table, node, relaxed->by_client.multipliers, relaxed->caps, wish));
    relaxation_set_limits(relaxed);
    ascent_resume(&own->climb);
    own->round_end = own->climb.iterations + (own->cold ? COLD_ROUND : WARM_ROUND);
    own->round_start_bound = own->climb.bound;
    own->phase = PHASE_ASCEND;
    return DC_OK;
}

static bool is_worth_going_on(lagrangean *own, double lack)
{
    const ascent *climb = &own->climb;
    if (lack <= 0) {
        return false; /* only when solving for the brancher, which closes nothing */
    }
    if (!own->cold) {
        double hope = PATIENCE * (climb->bound - own->round_start_bound) +
                      ESTIMATE_TRUST * (own->estimate - climb->bound);
        return hope >= lack && own->rounds < MOST_WARM_ROUNDS;
    }
    if (!is_review(own, own->rounds)) {
        return true;
    }
    bool progress = lack < COLD_PROGRESS * own->reviewed_lack;
    bool unsettled = own->fruitless_reviews < MOST_FRUITLESS_REVIEWS &&
                     own->estimate - climb->bound > UNSETTLED_SHARE * lack;
    own->reviewed_lack = lack;
    if (own->rounds >= FIRST_VERDICT) {
        own->fruitless_reviews += !progress;
        ascent_restart(&own->climb, unsettled && !progress);
    }
    return (progress || unsettled || own->rounds < FIRST_VERDICT) && own->rounds < MOST_COLD_ROUNDS;
}

static void end_round(lagrangean *own, const search_node *node)
{
    const relaxation *relaxed = own->climb.relaxed;
    double lack = lesser(-node->cutoff, relaxed->problem->most_total) - own->climb.bound;
    own->rounds++;
    own->estimate =
        own->exhausted ? own->climb.bound : ascent_estimate(&own->climb, node->interval);
    bool go_on = is_worth_going_on(own, lack);
    if (!own->precise && lack <= 4 * savings_rounding_loss(relaxed->table)) {
        own->precise = true;
        go_on = true;
    }
    own->phase = go_on && !own->exhausted && !node->closed ? PHASE_PREPARE : PHASE_DONE;
}

static dc_status ascend(lagrangean *own, search_node *node)
{
    ascent *climb = &own->climb;
    const savings *table = climb->relaxed->table;
    for (int64_t polled = table->work; climb->iterations < own->round_end && !own->exhausted;) {
        if (table->work - polled > POLL_WORK) {
            polled = table->work;
            TRY(node_poll(node));
        }
        TRY(relaxation_price(climb->relaxed, node, climb->total));
        own->exhausted = !ascent_iterate(climb, node);
        if (climb->iterations == 1) {
            own->round_start_bound = climb->bound;
        }
    }
    double spent = (double)own->solutions->search->work * (own->cold ? 1 : WARM_WORK_RATIO);
    bool due = spent <= (double)table->work || is_review(own, own->rounds + 1);
    if (!due || !climb->fixing || own->exhausted) {
        end_round(own, node);
        return DC_OK;
    }
    (own->cold ? improver_start_rounding : improver_start_either)(own->solutions, climb->relaxed,
                                                                  node);
    own->phase = PHASE_IMPROVE;
    return DC_OK;
}

static dc_status improve(lagrangean *own, search_node *node)
{
    TRY(improver_run(own->solutions, node));
    node_bound(node, -own->climb.bound); /* a better solution may have closed the node */
    end_round(own, node);
    return DC_OK;
}

static dc_status run(lagrangean *own, search_node *node, bool fixing)
{
    static dc_status (*const phases[])(lagrangean *, search_node *) = {
        [PHASE_LOAD] = load_open_sites,  [PHASE_GREEDY] = run_greedy,
        [PHASE_PREPARE] = prepare_round, [PHASE_ASCEND] = ascend,
        [PHASE_IMPROVE] = improve,
    };
    if (own->phase == PHASE_IDLE || !node->resumed) {
        TRY(start_node(own, node, fixing));
    }
    while (own->phase != PHASE_DONE) {
        TRY(phases[own->phase](own, node));
    }
    if (node->has_warm_start && fixing) {
        TRY(pseudocosts_learn(node, node->warm_start, own->estimate));
    }
    warm_start_write(node->warm_start, &own->climb, own->estimate);
    node->has_warm_start = true;
    own->node_number = node->number;
    own->phase = PHASE_IDLE;
    return DC_OK;
}

dc_status lagrangean_bound(search_node *node)
{
    lagrangean *own = NULL;
    TRY(node_workspace(node, &lagrangean_type, &own));
    return run(own, node, true);
}

dc_status lagrangean_for_branching(search_node *node, const relaxation **out)
{
    lagrangean *own = NULL;
    TRY(node_workspace(node, &lagrangean_type, &own));
    *out = own->climb.relaxed;
    bool current = own->node_number == node->number &&
                   own->climb.relaxed->site_count == interval_free_count(node->interval);
    return current ? DC_OK : run(own, node, false);
}
