/* A site's two bounds come from the choice of sites with that one forced. A solution that sends
   client j to site i costs at least the bound with i open, plus what i's knapsack loses by j:

       loss = the knapsack's gain - j's gain - the most that the room left can gain. */
#include "problems/capacitated/single/fixing.h"

#include "core/tuning.h"
#include "dual/selection.h"

enum {
    TABLE_CELLS = 512,
    MOST_TABLES = 256
};

void single_fixing_allocate(fixing *fixer, arena *memory, relaxation *relaxed)
{
    int32_t site_count = relaxed->rest->problem->network.site_count;
    fixer->relaxed = relaxed;
    fixer->sites = ARENA_NEW(memory, site_bounds, site_count);
    fixer->table_count = site_count < MOST_TABLES ? site_count : MOST_TABLES;
    fixer->tables = ARENA_NEW(memory, double, fixer->table_count *TABLE_CELLS);
}

/* The bounds under the size limits alone, for all free sites at once. */
static void bound_by_size(fixing *fixer)
{
    const relaxation *relaxed = fixer->relaxed;
    const site_choice *choice = &relaxed->choice;
    for (int32_t site = 0; site <= relaxed->rest->problem->base.n; site++) {
        fixer->sites[site] = (site_bounds){.by_side = {relaxed->bound, relaxed->bound}};
    }
    for (int32_t place = 0; place < choice->count; place++) {
        choice->gains[place] = -relaxed->reduced_costs[choice->sites[place]];
    }
    selection best =
        select_best(choice->gains, choice->count, choice->fewest, choice->most, choice->scratch);
    double bound = relaxed->base - best.sum - rounding_error(choice->count + 4, best.magnitude);
    for (int32_t place = 0; place < choice->count; place++) {
        double *by_side = fixer->sites[choice->sites[place]].by_side;
        double gain = choice->gains[place];
        by_side[DC_IN] = greater(by_side[DC_IN],
                                 bound + PENALTY_SHARE * greater(penalty_if_taken(&best, gain), 0));
        by_side[DC_OUT] = greater(by_side[DC_OUT],
                                  bound + PENALTY_SHARE * greater(penalty_if_left(&best, gain), 0));
    }
}

/* Probes the side that the relaxation's solution is not on. Returns the work. */
static int64_t probe_site(fixing *fixer, int32_t place)
{
    relaxation *relaxed = fixer->relaxed;
    int32_t site = relaxed->choice.sites[place];
    int32_t side = DC_IN;
    for (int32_t i = 0; i < relaxed->open_count; i++) {
        side = relaxed->open[i] == site ? DC_OUT : side;
    }
    double *bound = &fixer->sites[site].by_side[side];
    if (residual_may_drop(relaxed->rest, *bound)) {
        return relaxed->open_count;
    }
    *bound =
        greater(*bound, relaxed->base + site_choice_probe(&relaxed->choice, relaxed->reduced_costs,
                                                          place, side));
    return relaxed->open_count + relaxed->choice.work;
}

static void fix_sites(fixing *fixer)
{
    const residual *rest = fixer->relaxed->rest;
    const site_choice *choice = &fixer->relaxed->choice;
    for (int32_t place = 0; place < choice->count; place++) {
        int32_t site = choice->sites[place];
        for (int32_t side = DC_OUT; side <= DC_IN; side++) {
            double bound = fixer->sites[site].by_side[side];
            if (residual_may_drop(rest, bound) && residual_membership(rest, site) == DC_FREE) {
                node_fix_by_bound(rest->node, site, opposite_side(side),
                                  residual_claim(rest, bound));
            }
        }
    }
}

/* Weights that are rounded down to the table's cells can only raise a gain. Returns the work. */
static int64_t tabulate(fixing *fixer, int32_t site, int32_t index)
{
    const site_knapsack *sack = &fixer->relaxed->sites[site];
    site_bounds *bounds = &fixer->sites[site];
    int64_t room = residual_room(fixer->relaxed->rest, site);
    bounds->linear = sack->price * (double)room;
    for (int32_t i = 0; i < sack->count; i++) {
        bounds->linear +=
            greater(sack->items[i].gain - sack->price * (double)sack->items[i].weight, 0);
    }
    if (index >= fixer->table_count || sack->count > tuning.single_table_items) {
        return sack->count;
    }
    while (room >> bounds->shift >= TABLE_CELLS) {
        bounds->shift++;
    }
    int64_t last = room >> bounds->shift;
    double *table = bounds->table = fixer->tables + (size_t)index * TABLE_CELLS;
    memset(table, 0, (size_t)(last + 1) * sizeof *table);
    for (int32_t i = 0; i < sack->count; i++) {
        int64_t weight = sack->items[i].weight >> bounds->shift;
        double gain = sack->items[i].gain;
        for (int64_t cell = last; cell >= weight; cell--) {
            table[cell] = greater(table[cell], table[cell - weight] + gain);
        }
    }
    return sack->count * (last + 1);
}

static double bound_with_option(const fixing *fixer, int32_t client, const client_option *option)
{
    const relaxation *relaxed = fixer->relaxed;
    const site_knapsack *sack = &relaxed->sites[option->site];
    const site_bounds *bounds = &fixer->sites[option->site];
    int64_t demand = relaxed->rest->problem->network.demands[client];
    double gain = relaxation_gain(relaxed, client, option);
    double most = bounds->linear + lesser(gain - sack->price * (double)demand, 0);
    if (bounds->table != NULL) {
        int64_t left = residual_room(relaxed->rest, option->site) - demand;
        most = lesser(most, gain + bounds->table[left >> bounds->shift]);
    }
    double error = rounding_error(2.0 * sack->count + 8, bounds->linear + sack->total + fabs(gain));
    return bounds->by_side[DC_IN] + PENALTY_SHARE * greater(sack->gain - most - error, 0);
}

/* Returns the work. */
static int64_t drop_options(fixing *fixer, int32_t client)
{
    residual *rest = fixer->relaxed->rest;
    option_list *list = &rest->options[client];
    int32_t count = list->count;
    list->count = 0;
    for (int32_t i = 0; i < count; i++) {
        const client_option *option = &list->items[i];
        if (residual_membership(rest, option->site) == DC_OUT) {
            continue;
        }
        double bound = bound_with_option(fixer, client, option);
        if (residual_may_drop(rest, bound)) {
            rest->dropped_bound = -residual_claim(rest, bound);
        } else {
            list->items[list->count++] = *option;
        }
    }
    return 16 * (int64_t)count;
}

dc_status fix_sites_and_options(fixing *fixer)
{
    const residual *rest = fixer->relaxed->rest;
    const site_choice *choice = &fixer->relaxed->choice;
    search_node *node = rest->node;
    const dc_interval *interval = node->interval;
    bool probes = !choice->size_suffices && choice->count <= tuning.single_probed_sites;
    int32_t place = 0;
    TASK (node, place) {
        bound_by_size(fixer);
        for (place = 0; probes && place < choice->count; place++) {
            YIELD_AFTER(node, probe_site(fixer, place));
        }
        fix_sites(fixer);
        (void)tabulate(fixer, interval->n, fixer->table_count);
        for (place = 0; place < interval->now.top_count; place++) {
            YIELD_AFTER(node, tabulate(fixer, interval->order[place], place));
        }
        for (place = 0; place < rest->client_count; place++) {
            YIELD_AFTER(node, drop_options(fixer, rest->clients[place]));
        }
    }
    return DC_OK;
}
