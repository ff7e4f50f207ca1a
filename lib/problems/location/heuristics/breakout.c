/* Penalties move by random factors, which breaks the ties that would make the walk cycle. */
#include "problems/location/heuristics/breakout.h"

/* Shares of a penalty, and for the least rise of the mean multiplier. Larger ones roam further. */
static const double MOST_RISE = 0.4;
static const double LEAST_RISE = 0.2;
static const double MOST_FALL = 0.2;

void breakout_open(breakout *walk, arena *memory, const location *problem)
{
    walk->penalties = ARENA_NEW(memory, double, problem->padded_count);
    walk->sites = ARENA_NEW(memory, int32_t, problem->base.n);
}

static void set_penalty(breakout *walk, const location *problem, int32_t client, double above_least)
{
    walk->penalties[client] =
        lesser(problem->least[client] + above_least, problem->unserved[client]);
}

static void keep_sites(breakout *walk, const int32_t *sites, int32_t count)
{
    memcpy(walk->sites, sites, (size_t)count * sizeof *sites);
    walk->site_count = count;
}

void breakout_start(breakout *walk, interchange *search, search_node *node,
                    const double *multipliers)
{
    const location *problem = search->open->problem;
    if (walk->descents++ == 0) {
        double mean = 0;
        for (int32_t client = 0; client < problem->client_count; client++) {
            mean += multipliers[client] / problem->client_count;
        }
        walk->least_rise = LEAST_RISE * mean;
        for (int32_t client = 0; client < problem->client_count; client++) {
            set_penalty(walk, problem, client, multipliers[client] + mean);
        }
        keep_sites(walk, search->open->base.items, search->open->base.count);
    }
    search->candidate_count = interval_free_count(node->root);
    memcpy(search->candidates, interval_free_items(node->root),
           (size_t)search->candidate_count * sizeof(int32_t));
    search->open->unserved = walk->penalties;
    interchange_start(search, walk->sites, walk->site_count, false);
    search->next = random_below(&node->random, search->candidate_count);
}

void breakout_finish(breakout *walk, const interchange *search, search_node *node)
{
    service *open = search->open;
    const location *problem = open->problem;
    keep_sites(walk, open->base.items, open->base.count);
    open->unserved = problem->unserved;
    bool all_served = true;
    for (int32_t client = 0; client < problem->client_count; client++) {
        double above_least = walk->penalties[client] - problem->least[client];
        if (open->first_site[client] < 0 && walk->penalties[client] < problem->unserved[client]) {
            all_served = false;
            double rise = MOST_RISE * above_least + walk->least_rise;
            set_penalty(walk, problem, client, above_least + rise * random_fraction(&node->random));
        }
    }
    bool hopeless = open->base.count >= node->best.count && search->cost >= -node->best.score;
    for (int32_t client = 0; (all_served || hopeless) && client < problem->client_count; client++) {
        double above_least = walk->penalties[client] - problem->least[client];
        set_penalty(walk, problem, client,
                    above_least * (1 - MOST_FALL * random_fraction(&node->random)));
    }
}
