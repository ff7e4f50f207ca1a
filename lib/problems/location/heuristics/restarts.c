/* Chooses where each descent starts, and which sites it may open. */
#include "problems/location/heuristics/restarts.h"

#include "core/tuning.h"

/* Openings below this count for next to nothing. */
static const double PASSED_OVER = 1e-3;

static dc_status open_restarts(void *workspace, search_node *node)
{
    restarts *heuristics = workspace;
    arena *memory = &heuristics->memory;
    const location *problem = (const location *)node->oracle;
    heuristics->start_sites = ARENA_NEW(memory, int32_t, node->oracle->n);
    heuristics->levels = ARENA_NEW(memory, double, problem->padded_count);
    heuristics->claimed = ARENA_NEW(memory, bool, problem->client_count);
    heuristics->walk.penalties = ARENA_NEW(memory, double, problem->padded_count);
    heuristics->walk.sites = ARENA_NEW(memory, int32_t, node->oracle->n);
    return node_workspace(node, &interchange_type, &heuristics->search);
}

const workspace_type restarts_type = {sizeof(restarts), open_restarts, NULL};

static void allow_free_sites(interchange *search, const dc_interval *interval)
{
    search->candidate_count = interval_free_count(interval);
    memcpy(search->candidates, interval_free_items(interval),
           (size_t)search->candidate_count * sizeof(int32_t));
}

/* Under a tight limit, a pass tries each site against each open one. Where the costs are sparse,
   that takes as long as hundreds of steps of the bound. If clients must be served, though, the
   starting set is poor, and the descent is worth the wait. */
static int64_t limit_for_descent(const interchange *search)
{
    const location *problem = search->open->problem;
    int64_t allowed =
        tuning.location_descent_work + tuning.location_descent_pair_work * problem->pair_count;
    return problem->optional ? search->work + allowed : INT64_MAX;
}

dc_status restart_by_greedy(restarts *heuristics, search_node *node)
{
    const dc_interval *interval = node->interval;
    interchange *search = heuristics->search;
    int64_t work_limit = limit_for_descent(search);
    TASK (node, work_limit) {
        allow_free_sites(search, interval);
        search->open->unserved = search->open->problem->unserved;
        AWAIT(interchange_start(search, node, interval->order, interval->now.in_count));
        AWAIT(interchange_add_greedily(search, node));
        AWAIT(interchange_descend(search, node, 0, work_limit));
    }
    return DC_OK;
}

/* ---- Randomised rounding ---- */

/* Takes a site's clients, those that pay more than it costs, unless too many are taken already. */
static bool claim_clients(restarts *heuristics, int32_t site, double overlap)
{
    const service *open = heuristics->search->open;
    site_column column = location_column(open->problem, site, open->column_scratch);
    int32_t count = column_places_below(open->kernels, column, heuristics->levels, open->places);
    int32_t taken = 0;
    for (int32_t i = 0; i < count; i++) {
        taken += heuristics->claimed[column_client(column, open->places[i])];
    }
    heuristics->search->work += 2 * (int64_t)column.count + 16 * (int64_t)count;
    if (taken > overlap * count) {
        return false;
    }
    for (int32_t i = 0; i < count; i++) {
        heuristics->claimed[column_client(column, open->places[i])] = true;
    }
    return true;
}

/* Takes the most open sites first, but not two that share one fraction of a place between them
   (after Jain and Vazirani, 2001). Returns how many start_sites there are. */
static int32_t pick_sites(restarts *heuristics, const double *multipliers, search_node *node,
                          heap queue, int32_t wanted)
{
    const location *problem = heuristics->search->open->problem;
    for (int32_t client = 0; client < problem->client_count; client++) {
        heuristics->levels[client] = problem->least[client] + multipliers[client];
        heuristics->claimed[client] = false;
    }
    double least_overlap = tuning.location_least_overlap;
    double overlap = least_overlap + (1 - least_overlap) * random_fraction(&node->random);
    int32_t count = node->interval->now.in_count;
    memcpy(heuristics->start_sites, node->interval->order, (size_t)count * sizeof(int32_t));
    int64_t most_work = heuristics->search->work + tuning.location_rounding_work;
    /* A site that is passed over goes behind all the open ones, but before the closed. */
    for (wanted += count; count < wanted;) {
        heap_entry next = heap_pop(&queue);
        if (next.key < PASSED_OVER || heuristics->search->work > most_work ||
            claim_clients(heuristics, next.element, overlap)) {
            heuristics->start_sites[count++] = next.element;
        } else {
            heap_push(&queue, (heap_entry){next.key * PASSED_OVER / 2, next.element, 0});
        }
    }
    return count;
}

/* Picks as many sites as the openings add up to, and sets the candidates. */
static int32_t round_openings(restarts *heuristics, search_node *node,
                              const fractional_solution *guide)
{
    interchange *search = heuristics->search;
    heap queue = {search->queue.entries, guide->count};
    double open_total = random_fraction(&node->random);
    search->candidate_count = 0;
    for (int32_t i = 0; i < guide->count; i++) {
        double opening = guide->opening[i];
        double noise =
            opening > 0 ? tuning.location_rounding_noise * random_fraction(&node->random) : 0;
        queue.entries[i] = (heap_entry){opening * (1 + noise), guide->sites[i], 0};
        open_total += opening;
        if (opening > 0 || guide->reduced[i] <= guide->promising_up_to) {
            search->candidates[search->candidate_count++] = guide->sites[i];
        }
    }
    heap_build(&queue);
    double wanted = lesser(greater(floor(open_total), interval_fewest_to_add(node->interval)),
                           interval_most_to_add(node->interval));
    return pick_sites(heuristics, guide->multipliers, node, queue, (int32_t)wanted);
}

dc_status restart_by_rounding(restarts *heuristics, search_node *node,
                              const fractional_solution *guide)
{
    interchange *search = heuristics->search;
    int32_t count = 0;
    int64_t work_limit = limit_for_descent(search);
    TASK (node, count, work_limit) {
        count = round_openings(heuristics, node, guide);
        search->open->unserved = search->open->problem->unserved;
        AWAIT(interchange_start(search, node, heuristics->start_sites, count));
        AWAIT(interchange_descend(search, node, 0, work_limit));
    }
    return DC_OK;
}

/* ---- The breakout method (after Morris, 1993) ---- */

static void set_penalty(breakout *walk, const location *problem, int32_t client, double above_least)
{
    walk->penalties[client] =
        lesser(problem->least[client] + above_least, problem->unserved[client]);
}

static void keep_sites(breakout *walk, const set_cursor *open)
{
    memcpy(walk->sites, open->items, (size_t)open->count * sizeof *open->items);
    walk->site_count = open->count;
}

/* The walk begins where the latest descent ended, with penalties from the multipliers. */
static void begin_walk(breakout *walk, const service *open, const double *multipliers)
{
    const location *problem = open->problem;
    double mean = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        mean += multipliers[client] / problem->client_count;
    }
    walk->least_rise = tuning.location_penalty_least_rise * mean;
    for (int32_t client = 0; client < problem->client_count; client++) {
        set_penalty(walk, problem, client, multipliers[client] + mean);
    }
    keep_sites(walk, &open->base);
    walk->begun = true;
}

/* Penalties rise for the unserved clients. All fall if there is none, or if the set is no smaller
   and no cheaper than the incumbent. Random factors break the ties that would make the walk cycle.
 */
static void move_penalties(breakout *walk, const interchange *search, search_node *node)
{
    const service *open = search->open;
    const location *problem = open->problem;
    bool all_served = true;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double above_least = walk->penalties[client] - problem->least[client];
        if (open->first_site[client] < 0 && walk->penalties[client] < problem->unserved[client]) {
            all_served = false;
            double rise = tuning.location_penalty_rise * above_least + walk->least_rise;
            set_penalty(walk, problem, client, above_least + rise * random_fraction(&node->random));
        }
    }
    bool dominated = open->base.count >= node->best.count && search->cost >= -node->best.score;
    for (int32_t client = 0; (all_served || dominated) && client < problem->client_count;
         client++) {
        double above_least = walk->penalties[client] - problem->least[client];
        double fall = tuning.location_penalty_fall * random_fraction(&node->random);
        set_penalty(walk, problem, client, above_least * (1 - fall));
    }
}

bool breakout_is_due(const restarts *heuristics)
{
    return (double)heuristics->walk.work <
           tuning.location_breakout_share * (double)heuristics->search->work;
}

dc_status restart_by_breakout(restarts *heuristics, search_node *node, const double *multipliers)
{
    interchange *search = heuristics->search;
    breakout *walk = &heuristics->walk;
    int64_t work_before = search->work;
    int32_t first = 0;
    TASK (node, work_before, first) {
        if (!walk->begun) {
            begin_walk(walk, search->open, multipliers);
        }
        allow_free_sites(search, node->root);
        first = random_below(&node->random, search->candidate_count);
        search->open->unserved = walk->penalties;
        AWAIT(interchange_start(search, node, walk->sites, walk->site_count));
        AWAIT(interchange_descend(search, node, first, INT64_MAX));
        keep_sites(walk, &search->open->base);
        move_penalties(walk, search, node);
        walk->work += search->work - work_before;
    }
    return DC_OK;
}
