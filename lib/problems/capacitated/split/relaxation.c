/* Lists each site's pairs, and solves the knapsacks. */
#include "problems/capacitated/split/relaxation.h"

static dc_status open_relaxation(void *workspace, search_node *node)
{
    split_relaxation *relaxed = workspace;
    const capacitated *problem = (const capacitated *)node->oracle;
    arena *memory = &relaxed->memory;
    int32_t length = problem->costs->padded_count;
    relaxed->problem = problem;
    relaxed->multipliers = ARENA_NEW(memory, double, length);
    relaxed->reach = ARENA_NEW(memory, double, length);
    relaxed->served = ARENA_NEW(memory, double, length);
    relaxed->unit_multipliers = ARENA_NEW(memory, double, length);
    relaxed->per_unit = ARENA_NEW(memory, double, length);
    relaxed->knapsacks = ARENA_NEW(memory, site_knapsack, problem->base.n);
    relaxed->sites = ARENA_NEW(memory, int32_t, problem->base.n);
    for (int i = 0; i < 3; i++) {
        relaxed->items[i] = ARENA_NEW(memory, knapsack_item, length + 1);
    }
    choice_allocate(&relaxed->choice, memory, problem->base.n);
    reach_open(&relaxed->finder, memory, problem->costs, node->unit);
    TRY(arena_check(memory));
    for (int32_t client = 0; client < problem->client_count; client++) {
        relaxed->per_unit[client] = 1 / greater((double)problem->network.demands[client], 1);
    }
    return DC_OK;
}

const workspace_type split_relaxation_type = {sizeof(split_relaxation), open_relaxation, NULL};

bool split_relaxation_load(split_relaxation *relaxed, const dc_interval *interval)
{
    const capacitated *problem = relaxed->problem;
    site_choice *choice = &relaxed->choice;
    memcpy(relaxed->sites, interval->order, (size_t)interval->now.top_count * sizeof(int32_t));
    relaxed->in_count = interval->now.in_count;
    int64_t need = problem->required_demand;
    for (int32_t i = 0; i < relaxed->in_count && need > 0; i++) {
        need -= problem->network.capacities[relaxed->sites[i]];
    }
    choice->count = interval_free_count(interval);
    choice->fewest = interval_fewest_to_add(interval);
    choice->most = interval_most_to_add(interval);
    need = need > 0 ? need : 0;
    double total = 0;
    for (int32_t i = 0; i < choice->count; i++) {
        int64_t capacity = problem->network.capacities[relaxed->sites[relaxed->in_count + i]];
        total += choice->weights[i] = (double)(capacity < need ? capacity : need);
    }
    choice->need = (double)need;
    choice->need -= total < EXACT_LIMIT ? 0 : rounding_error(2 * choice->count + 4, choice->need);
    return choice_prepare(choice);
}

/* ---- The lists ---- */

/* All pairs of a site whose price may be below 0, and otherwise those below the reach. */
static dc_status list_site(split_relaxation *relaxed, int32_t site, double margin, size_t *count)
{
    const capacitated *problem = relaxed->problem;
    site_knapsack *knapsack = &relaxed->knapsacks[site];
    double lowest = knapsack->price - margin;
    lowest = problem->network.least_loads[site] > 0 ? lowest : greater(lowest, 0);
    site_column column = lowest < 0 ? location_column(problem->costs, site, relaxed->served)
                                    : reach_column(&relaxed->finder, site);
    TRY(ARENA_RESERVE(&relaxed->memory, relaxed->pairs, relaxed->pair_capacity,
                      *count + (size_t)column.count + 1));
    listed_pair *pairs = relaxed->pairs + *count;
    int32_t listed = 0;
    for (int32_t place = 0; place < column.count; place++) {
        int32_t client = column_client(column, place);
        int64_t demand = problem->network.demands[client];
        pairs[listed] =
            (listed_pair){column.costs[place] * relaxed->per_unit[client], demand, client};
        listed += relaxed->reach[client] - column.costs[place] > lowest * (double)demand;
    }
    knapsack->first_pair = *count;
    knapsack->pair_count = listed;
    knapsack->lowest_price = lowest;
    *count += (size_t)listed;
    relaxed->choice.work += lowest < 0 ? 4 * (int64_t)column.count : relaxed->finder.work;
    return DC_OK;
}

static int64_t take_work(split_relaxation *relaxed)
{
    int64_t work = relaxed->choice.work;
    relaxed->choice.work = 0;
    return work;
}

dc_status split_relaxation_list(split_relaxation *relaxed, search_node *node, double margin)
{
    int32_t i = 0;
    size_t count = 0;
    TASK (node, i, count) {
        reach_set_levels(&relaxed->finder, relaxed->reach);
        for (i = 0; i < relaxed->in_count + relaxed->choice.count; i++) {
            AWAIT(list_site(relaxed, relaxed->sites[i], margin, &count));
            YIELD_AFTER(node, take_work(relaxed));
        }
    }
    return DC_OK;
}

/* ---- One site's knapsack ---- */

/* The loops over pairs avoid branches, which would be mispredicted. */
static int64_t weight_if(int64_t weight, bool counts)
{
    return weight & -(int64_t)counts;
}

/* Sets the price at which the items above it weigh at most `room`, and with those at it at least as
   much; or `lowest` if they all weigh less. It is a selection whose first pivot is the old price,
   and whose next is the nearest rate, while few items are left to pass. */
static void find_price(site_knapsack *knapsack, knapsack_item *const *buffers, int32_t count,
                       int64_t room, double lowest)
{
    knapsack_item *items = buffers[0];
    knapsack_item *higher = buffers[1];
    knapsack_item *lower = buffers[2];
    double pivot = greater(knapsack->price, lowest);
    for (;;) {
        int32_t higher_count = 0;
        int32_t lower_count = 0;
        int64_t higher_weight = 0;
        int64_t lower_weight = 0;
        int64_t weight = 0;
        for (int32_t i = 0; i < count; i++) {
            knapsack_item item = items[i];
            higher[higher_count] = lower[lower_count] = item;
            higher_count += item.rate > pivot;
            lower_count += item.rate < pivot;
            higher_weight += weight_if(item.weight, item.rate > pivot);
            lower_weight += weight_if(item.weight, item.rate < pivot);
            weight += item.weight;
        }
        bool rises = higher_weight > room;
        int64_t tied_weight = weight - higher_weight - lower_weight;
        int64_t left = room - higher_weight - tied_weight;
        if (!rises && (left <= 0 || lower_count == 0)) {
            knapsack->price = left <= 0 ? pivot : lowest;
            knapsack->tied_share = left <= 0 && tied_weight > 0
                                       ? (double)(room - higher_weight) / (double)tied_weight
                                       : 0;
            return;
        }
        knapsack_item **kept = rises ? &higher : &lower;
        knapsack_item *spare = items;
        items = *kept;
        *kept = spare;
        count = rises ? higher_count : lower_count;
        pivot = items[count / 2].rate;
        if ((double)(rises ? higher_weight - room : left) * count <
            2 * (double)(rises ? higher_weight : lower_weight)) {
            double sign = rises ? 1 : -1;
            double nearest = INFINITY;
            for (int32_t i = 0; i < count; i++) {
                nearest = lesser(nearest, sign * items[i].rate);
            }
            pivot = sign * nearest;
        }
        room = rises ? room : left;
    }
}

static double rate_of(const split_relaxation *relaxed, const listed_pair *pair)
{
    return relaxed->unit_multipliers[pair->client] - pair->unit_cost;
}

/* Gathers the items above a rate, and returns their weight. */
static int64_t gather_items(const split_relaxation *relaxed, const site_knapsack *knapsack,
                            double lowest, int32_t *count)
{
    const listed_pair *pairs = relaxed->pairs + knapsack->first_pair;
    knapsack_item *items = relaxed->items[0];
    int32_t gathered = 0;
    int64_t weight = 0;
    for (int32_t i = 0; i < knapsack->pair_count; i++) {
        double rate = rate_of(relaxed, &pairs[i]);
        items[gathered] = (knapsack_item){rate, pairs[i].demand};
        gathered += rate > lowest;
        weight += weight_if(pairs[i].demand, rate > lowest);
    }
    *count = gathered;
    return weight;
}

/* What a client gains at the site's price: for a unit of its demand, or in all if it has none. */
static double gain_of(const split_relaxation *relaxed, const listed_pair *pair, double price)
{
    return rate_of(relaxed, pair) - (pair->demand > 0 ? price : 0);
}

/* `size` is the sum of the sizes of the multipliers, or of the reach. */
static void solve_site(split_relaxation *relaxed, int32_t site, double size)
{
    const capacitated *problem = relaxed->problem;
    site_knapsack *knapsack = &relaxed->knapsacks[site];
    int64_t capacity = problem->network.capacities[site];
    int64_t least = problem->network.least_loads[site];
    double lowest = greater(knapsack->lowest_price, 0);
    int32_t count = 0;
    int64_t weight = gather_items(relaxed, knapsack, lowest, &count);
    if (weight > capacity) {
        find_price(knapsack, relaxed->items, count, capacity, lowest);
    } else if (weight < least && knapsack->lowest_price < 0) {
        gather_items(relaxed, knapsack, knapsack->lowest_price, &count);
        find_price(knapsack, relaxed->items, count, least, knapsack->lowest_price);
    } else {
        knapsack->price = lowest;
        knapsack->tied_share = 0;
    }
    const listed_pair *pairs = relaxed->pairs + knapsack->first_pair;
    double price = knapsack->price;
    double gain = 0;
    for (int32_t i = 0; i < knapsack->pair_count; i++) {
        double own = gain_of(relaxed, &pairs[i], price);
        gain += (own + fabs(own)) / 2 * (double)(pairs[i].demand + (pairs[i].demand == 0));
    }
    double fixed = problem->costs->fixed[site];
    double charge = price * (double)(price > 0 ? capacity : least);
    double error =
        rounding_error(knapsack->pair_count + 4, gain) +
        rounding_error(8, size + fabs(fixed) + fabs(price) * (double)(problem->total_demand + 1));
    knapsack->cost = fixed - charge - gain - error;
    relaxed->choice.work += 16 + 12 * (int64_t)knapsack->pair_count;
}

/* ---- The bound ---- */

static void serve_from(split_relaxation *relaxed, int32_t site)
{
    const site_knapsack *knapsack = &relaxed->knapsacks[site];
    const listed_pair *pairs = relaxed->pairs + knapsack->first_pair;
    double price = knapsack->price;
    const double shares[] = {0, knapsack->tied_share, 1};
    for (int32_t i = 0; i < knapsack->pair_count; i++) {
        double gain = gain_of(relaxed, &pairs[i], price);
        relaxed->served[pairs[i].client] += shares[(gain >= 0) + (gain > 0)];
    }
    relaxed->choice.work += 4 * (int64_t)knapsack->pair_count;
}

/* Returns the size for solve_site. */
static double begin_solving(split_relaxation *relaxed)
{
    double size = 0;
    for (int32_t client = 0; client < relaxed->problem->client_count; client++) {
        double multiplier = relaxed->multipliers[client];
        ASSERT(multiplier <= relaxed->reach[client]);
        relaxed->unit_multipliers[client] = multiplier * relaxed->per_unit[client];
        relaxed->served[client] = 0;
        size += fabs(multiplier) + fabs(relaxed->reach[client]);
    }
    return size;
}

static void choose_sites(split_relaxation *relaxed, double size)
{
    site_choice *choice = &relaxed->choice;
    const int32_t *free_sites = relaxed->sites + relaxed->in_count;
    accurate_sum total = {constraint_prices_total(&relaxed->prices, 4), 0};
    for (int32_t client = 0; client < relaxed->problem->client_count; client++) {
        accurate_add(&total, relaxed->multipliers[client]);
    }
    for (int32_t i = 0; i < relaxed->in_count; i++) {
        accurate_add(&total, relaxed->knapsacks[relaxed->sites[i]].cost);
    }
    for (int32_t i = 0; i < choice->count; i++) {
        choice->costs[i] = relaxed->knapsacks[free_sites[i]].cost +
                           constraint_prices_of(&relaxed->prices, free_sites[i]);
    }
    choice_solve(choice);
    double rest = accurate_total(total);
    relaxed->without_sites = rest - rounding_error(4, size + fabs(rest));
    relaxed->bound = relaxed->without_sites + choice->bound;
    constraint_prices_clear(&relaxed->prices);
    for (int32_t i = 0; relaxed->prices.count > 0 && i < choice->count; i++) {
        constraint_prices_add(&relaxed->prices, free_sites[i], choice->taken[i]);
    }
    choice->work += 16 * (int64_t)relaxed->problem->client_count +
                    2 * (int64_t)relaxed->prices.interval->constraints.entry_count;
}

dc_status split_relaxation_solve(split_relaxation *relaxed, search_node *node)
{
    int32_t count = relaxed->in_count + relaxed->choice.count;
    int32_t i = 0;
    double size = 0;
    TASK (node, i, size) {
        size = begin_solving(relaxed);
        for (i = 0; i < count; i++) {
            solve_site(relaxed, relaxed->sites[i], size);
            YIELD_AFTER(node, take_work(relaxed));
        }
        choose_sites(relaxed, size);
        for (i = 0; i < count; i++) {
            if (i < relaxed->in_count || relaxed->choice.taken[i - relaxed->in_count]) {
                serve_from(relaxed, relaxed->sites[i]);
                YIELD_AFTER(node, take_work(relaxed));
            }
        }
    }
    return DC_OK;
}
