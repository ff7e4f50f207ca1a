/* Every trial stops as soon as the flow's dual value shows that it cannot beat the best solution.
 */
#include "problems/capacitated/split/heuristics.h"

#include "core/digest.h"
#include "core/tuning.h"
#include "problems/capacitated/split/feasibility.h"

enum {
    REMEMBERED_SETS = 1 << 12,
    PARTNERS = 6, /* of an open site: the closed ones that are tried in its place */
    TRIAL_SLICE = 1 << 11
};

struct split_heuristics {
    arena memory;
    const capacitated *problem;
    transport flow;
    int64_t told_work; /* the flow's, as far as the node knows it */
    int64_t own_work;
    feasibility_walk *walk; /* null until it is needed */

    /* The set on trial. */
    int32_t *order; /* its sites, and then the others */
    int32_t *place;
    int32_t count;
    double *start_prices; /* by site */
    uint64_t *tried;      /* digests of sets */

    /* The descent goes round the sites. */
    double studied_score; /* of the solution that it stands at */
    double *best_prices;
    int32_t site;
    int32_t sites_left; /* before no move is left to try */
    double *merits;     /* by site */
    int32_t (*partners)[PARTNERS];
};

static dc_status open_heuristics(void *workspace, search_node *node)
{
    split_heuristics *search = workspace;
    arena *memory = &search->memory;
    int32_t n = node->oracle->n;
    search->problem = (const capacitated *)node->oracle;
    search->order = ARENA_NEW(memory, int32_t, n);
    search->place = ARENA_NEW(memory, int32_t, n);
    search->start_prices = ARENA_NEW(memory, double, n);
    search->merits = ARENA_NEW(memory, double, n + 1);
    search->partners = arena_allocate(memory, (size_t)n, sizeof *search->partners);
    search->tried = ARENA_NEW(memory, uint64_t, REMEMBERED_SETS);
    search->best_prices = ARENA_NEW(memory, double, n);
    search->studied_score = -INFINITY;
    capacitated_flow_allocate(&search->flow, memory, search->problem);
    TRY(arena_check(memory));
    for (int32_t site = 0; site < n; site++) {
        search->order[site] = search->place[site] = site;
    }
    return DC_OK;
}

const workspace_type split_heuristics_type = {sizeof(split_heuristics), open_heuristics, NULL};

int64_t split_heuristics_work(const split_heuristics *search)
{
    return search->told_work + (search->walk != NULL ? search->walk->work : 0);
}

static int64_t take_work(split_heuristics *search)
{
    int64_t work = search->flow.work + search->own_work - search->told_work;
    search->told_work += work;
    return work;
}

/* ---- One trial ---- */

static bool holds(const split_heuristics *search, int32_t site)
{
    return search->place[site] < search->count;
}

static void flip_site(split_heuristics *search, int32_t site)
{
    int32_t border = holds(search, site) ? --search->count : search->count++;
    permutation_move(search->order, search->place, site, border);
}

static bool is_new(split_heuristics *search)
{
    uint64_t digest = 1;
    for (int32_t i = 0; i < search->count; i++) {
        digest += digest_nest((uint64_t)search->order[i], 0);
    }
    bool is_known = search->tried[digest % REMEMBERED_SETS] == digest;
    search->tried[digest % REMEMBERED_SETS] = digest;
    return !is_known;
}

/* Returns the fixed costs. */
static double start_flow(split_heuristics *search)
{
    const capacitated *problem = search->problem;
    double fixed = 0;
    for (int32_t site = 0; site < problem->base.n; site++) {
        bool is_open = holds(search, site);
        transport_set_price(&search->flow, site, is_open ? search->start_prices[site] : INFINITY);
        fixed += is_open ? problem->costs->fixed[site] : 0;
    }
    transport_set_price(&search->flow, problem->base.n, 0);
    return fixed;
}

/* Leaves the flow unfinished if it would cost more than the best solution. */
static dc_status run_trial(split_heuristics *search, search_node *node)
{
    transport *flow = &search->flow;
    double fixed = 0;
    TASK (node, fixed) {
        fixed = start_flow(search);
        node_count_evaluations(node, 1);
        while (flow->state == TRANSPORT_PLACING ||
               (flow->state == TRANSPORT_BALANCING &&
                fixed + transport_estimate(flow) < -node->best.score)) {
            AWAIT(transport_advance(flow, TRIAL_SLICE + 4 * (int64_t)node->oracle->n));
            YIELD_AFTER(node, take_work(search));
        }
        if (flow->state == TRANSPORT_OPTIMAL &&
            interval_holds(node->root, search->order, search->count)) {
            node_keep(node, search->order, search->count,
                      0 - capacitated_flow_total(search->problem, flow));
        }
    }
    return DC_OK;
}

/* ---- Repair ---- */

static bool may_flip(const search_node *node, int32_t site)
{
    return site < node->oracle->n && interval_is_free(node->root, site);
}

/* The closed site that most of the clients who lack room can use, weighed by its opening; or -1. */
static int32_t site_to_open(split_heuristics *search, const search_node *node,
                            const double *openings)
{
    const transport *flow = &search->flow;
    const transport_data *network = flow->data;
    memset(search->merits, 0, (size_t)network->site_count * sizeof(double));
    for (int32_t client = 0; client < network->client_count; client++) {
        bool lacks_room =
            flow->state == TRANSPORT_STRANDED
                ? client == flow->stranded
                : flow->distances[flow->shipments[flow->first_of_client[client]].site] < INFINITY;
        for (int64_t pair = network->first_pair[client];
             lacks_room && pair < network->first_pair[client + 1]; pair++) {
            search->merits[network->pair_sites[pair]] += 1 + (double)network->demands[client];
            search->own_work++;
        }
    }
    int32_t best = -1;
    double best_merit = 0;
    for (int32_t site = 0; site < node->oracle->n; site++) {
        double merit = lesser(search->merits[site], 1 + (double)network->capacities[site]) *
                       (0.01 + openings[site]);
        if (merit > best_merit && !holds(search, site) && may_flip(node, site)) {
            best_merit = merit;
            best = site;
        }
    }
    return best;
}

/* The open site that is furthest below its least load, or -1. */
static int32_t site_to_close(const split_heuristics *search, const search_node *node)
{
    int32_t best = -1;
    int64_t largest_lack = 0;
    for (int32_t i = 0; i < search->count; i++) {
        int32_t site = search->order[i];
        int64_t lack = search->flow.data->least_loads[site] - search->flow.vertices[site].load;
        if (lack > largest_lack && may_flip(node, site)) {
            largest_lack = lack;
            best = site;
        }
    }
    return best;
}

/* Returns whether it has changed a set that cannot serve the demand. */
static bool repair(split_heuristics *search, const search_node *node, const double *openings)
{
    const interval_mark *sizes = &node->root->now;
    transport_state state = search->flow.state;
    int32_t site = -1;
    if (state == TRANSPORT_UNDERLOADED && search->count > sizes->at_least) {
        site = site_to_close(search, node);
    } else if ((state == TRANSPORT_STRANDED || state == TRANSPORT_OVERLOADED) &&
               search->count < sizes->at_most) {
        site = site_to_open(search, node, openings);
    }
    if (site >= 0) {
        flip_site(search, site);
    }
    return site >= 0;
}

static void take_sites(split_heuristics *search, const split_relaxation *relaxed)
{
    search->count = 0;
    for (int32_t i = 0; i < relaxed->in_count + relaxed->choice.count; i++) {
        int32_t site = relaxed->sites[i];
        if (i < relaxed->in_count || relaxed->choice.taken[i - relaxed->in_count]) {
            flip_site(search, site);
        }
    }
    /* Some site that is not full has the price 0. */
    double lowest = INFINITY;
    for (int32_t i = 0; i < search->count; i++) {
        lowest = lesser(lowest, greater(relaxed->knapsacks[search->order[i]].price, 0));
    }
    lowest = search->count == 0 || search->problem->has_unserved ? 0 : lowest;
    for (int32_t site = 0; site < search->problem->base.n; site++) {
        double price = relaxed->knapsacks[site].price;
        search->start_prices[site] = price < 0 ? price : greater(price - lowest, 0);
    }
}

static void take_set(split_heuristics *search, const int32_t *sites, int32_t count)
{
    search->count = 0;
    for (int32_t i = 0; i < count; i++) {
        flip_site(search, sites[i]);
    }
}

static dc_status try_with_repairs(split_heuristics *search, search_node *node,
                                  const double *openings)
{
    int32_t repairs = 0;
    TASK (node, repairs) {
        for (repairs = 0; repairs <= node->oracle->n && is_new(search); repairs++) {
            AWAIT(run_trial(search, node));
            if (!repair(search, node, openings)) {
                break;
            }
        }
    }
    return DC_OK;
}

dc_status split_try_sites(split_heuristics *search, search_node *node,
                          const split_relaxation *relaxed, const double *openings, int64_t work)
{
    TASK (node) {
        take_sites(search, relaxed);
        if (!interval_holds(node->root, search->order, search->count)) {
            return DC_OK;
        }
        AWAIT(try_with_repairs(search, node, openings));
        if (node->best.score > -INFINITY || !search->problem->costs->has_gaps) {
            return DC_OK;
        }
        AWAIT(node_workspace(node, &feasibility_walk_type, &search->walk));
        if (!search->walk->has_set || search->walk->is_feasible) {
            take_sites(search, relaxed);
            feasibility_walk_start(search->walk, search->order, search->count);
        }
        AWAIT(feasibility_walk_run(search->walk, node, work));
        if (search->walk->is_feasible) {
            take_set(search, search->walk->order, search->walk->count);
            AWAIT(try_with_repairs(search, node, openings));
        }
    }
    return DC_OK;
}

/* ---- The descent ---- */

/* The closed sites that are nearest to an open one's clients, among those with some opening. */
static void find_partners(split_heuristics *search, const search_node *node, int32_t site,
                          const double *openings)
{
    const transport *flow = &search->flow;
    const transport_data *network = flow->data;
    int32_t n = node->oracle->n;
    memset(search->merits, 0, (size_t)n * sizeof(double));
    for (int32_t place = flow->vertices[site].first_shipment; place >= 0;
         place = flow->shipments[place].next_at_site) {
        int32_t client = flow->shipments[place].client;
        int32_t rank = 0;
        int64_t pair = network->first_pair[client];
        for (; rank < PARTNERS && pair < network->first_pair[client + 1]; pair++) {
            int32_t other = network->pair_sites[pair];
            if (may_flip(node, other) && !holds(search, other) &&
                openings[other] > tuning.split_least_doubt) {
                search->merits[other] += PARTNERS - rank++;
            }
        }
        search->own_work += 4 * (pair - network->first_pair[client]);
    }
    for (int32_t i = 0; i < PARTNERS; i++) {
        int32_t best = 0;
        for (int32_t other = 1; other < n; other++) {
            best = search->merits[other] > search->merits[best] ? other : best;
        }
        search->partners[site][i] = search->merits[best] > 0 ? best : -1;
        search->merits[best] = 0;
    }
    search->own_work += PARTNERS * (int64_t)n;
}

static void take_best(split_heuristics *search, const search_node *node)
{
    take_set(search, node->best.items, node->best.count);
}

static bool has_room(const split_heuristics *search)
{
    int64_t need = search->problem->required_demand;
    for (int32_t i = 0; i < search->count && need > 0; i++) {
        need -= search->problem->network.capacities[search->order[i]];
    }
    return need <= 0;
}

/* Flips a site and its partner, which may be -1, and keeps that if the set is the best so far. */
static dc_status try_move(split_heuristics *search, search_node *node, int32_t site,
                          int32_t partner)
{
    TASK (node) {
        memcpy(search->start_prices, search->best_prices, (size_t)node->oracle->n * sizeof(double));
        flip_site(search, site);
        if (partner >= 0) {
            flip_site(search, partner);
            search->start_prices[partner] = search->start_prices[site];
        }
        search->own_work += search->count + node->root->constraints.entry_count;
        if (has_room(search) && interval_holds(node->root, search->order, search->count) &&
            is_new(search)) {
            AWAIT(run_trial(search, node));
        }
        take_best(search, node);
        YIELD_AFTER(node, take_work(search));
    }
    return DC_OK;
}

/* A site whose side the relaxation is sure of stays there. */
static bool is_in_doubt(const split_heuristics *search, int32_t site, const double *openings)
{
    double doubt = holds(search, site) ? 1 - openings[site] : openings[site];
    return doubt > tuning.split_least_doubt;
}

static dc_status try_moves_of(split_heuristics *search, search_node *node, int32_t site)
{
    int32_t i = 0;
    TASK (node, i) {
        AWAIT(try_move(search, node, site, -1));
        for (i = 0;
             i < PARTNERS && holds(search, site) && node->best.score == search->studied_score;
             i++) {
            if (search->partners[site][i] >= 0 && !holds(search, search->partners[site][i])) {
                AWAIT(try_move(search, node, site, search->partners[site][i]));
            }
        }
    }
    return DC_OK;
}

/* Finds the best solution's prices, and the partners of its sites. */
static dc_status study_best(split_heuristics *search, search_node *node, const double *openings)
{
    int32_t i = 0;
    TASK (node, i) {
        take_best(search, node);
        for (i = 0; i < search->count; i++) {
            double price = search->flow.prices[search->order[i]];
            search->start_prices[search->order[i]] = price < INFINITY ? price : 0;
        }
        start_flow(search);
        while (!transport_is_done(&search->flow)) {
            AWAIT(transport_advance(&search->flow, tuning.capacitated_slice_work));
            YIELD_AFTER(node, take_work(search));
        }
        for (i = 0; i < node->oracle->n; i++) {
            search->best_prices[i] = holds(search, i) ? search->flow.prices[i] : 0;
        }
        for (i = 0; i < search->count; i++) {
            find_partners(search, node, search->order[i], openings);
            YIELD_AFTER(node, take_work(search));
        }
    }
    return DC_OK;
}

dc_status split_improve(split_heuristics *search, search_node *node, const double *openings,
                        int64_t work)
{
    int64_t end = 0;
    double score = 0;
    TASK (node, end, score) {
        end = search->told_work + work;
        while (node->best.score > -INFINITY && search->told_work < end &&
               (node->best.score != search->studied_score || search->sites_left > 0)) {
            if (node->best.score != search->studied_score) {
                score = node->best.score;
                AWAIT(study_best(search, node, openings));
                search->studied_score = score;
                search->sites_left = node->oracle->n;
            }
            take_best(search, node);
            for (; search->sites_left > 0 && search->told_work < end &&
                   node->best.score == search->studied_score;
                 search->sites_left--) {
                search->site = (search->site + 1) % node->oracle->n;
                if (may_flip(node, search->site) && is_in_doubt(search, search->site, openings)) {
                    AWAIT(try_moves_of(search, node, search->site));
                }
            }
        }
    }
    return DC_OK;
}
