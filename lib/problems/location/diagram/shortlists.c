/* Reads the pairs within reach by site, and sorts them by client and cost. */
#include "problems/location/diagram/shortlists.h"

#include "core/tuning.h"

#include <stdlib.h>

enum {
    SHORT_LIST = 48,  /* up to here, insertion sorts faster */
    BYTES_A_PAIR = 96 /* with the room that growing arrays keep spare */
};

/* A client is light below this share of the mean span. */
static const double LIGHT_SHARE = 0.5;

static dc_status open_shortlists(void *workspace, search_node *node)
{
    shortlists *lists = workspace;
    arena *memory = &lists->memory;
    lists->client_count = ((const location *)node->oracle)->client_count;
    lists->multipliers = ARENA_NEW(memory, double, lists->client_count);
    lists->reach = ARENA_NEW(memory, double, lists->client_count);
    lists->starts = ARENA_NEW(memory, int64_t, lists->client_count + 2);
    lists->places = ARENA_NEW(memory, int32_t, node->oracle->n);
    lists->fixed = ARENA_NEW(memory, double, node->oracle->n);
    lists->openings = ARENA_NEW(memory, double, node->oracle->n);
    return node_workspace(node, &site_frame_type, &lists->frame);
}

const workspace_type shortlists_type = {sizeof(shortlists), open_shortlists, NULL};

/* Returns whether some set is of an allowed size. */
static bool list_variables(shortlists *lists)
{
    const site_frame *frame = lists->frame;
    int32_t in_count = 0;
    lists->count = 0;
    for (int32_t i = 0; i < frame->count; i++) {
        in_count += frame->sites[i].side == DC_IN;
        if (frame->sites[i].side == DC_FREE) {
            lists->openings[lists->count] = frame->sites[i].opening;
            lists->fixed[lists->count] = frame->sites[i].fixed;
            lists->places[lists->count++] = i;
        }
    }
    const interval_mark *limits = &frame->interval->now;
    lists->fewest = (int32_t)greater(limits->at_least - in_count, 0);
    lists->most = (int32_t)lesser(limits->at_most - in_count, lists->count);
    return lists->fewest <= lists->most;
}

/* A client without weight would meet every site at any level above its least cost. */
static void set_reach(shortlists *lists, int32_t client, double reach)
{
    double least = lists->frame->problem->least[client];
    lists->reach[client] = reach;
    lists->frame->levels[client] = reach > 0 ? just_above(least + reach) : least;
}

/* How far a client's costs are apart, which grows with its weight. */
static double span_of(const location *problem, int32_t client)
{
    double fallback = problem->fallback[client];
    double dearest = fallback < INFINITY ? fallback : problem->most[client];
    return greater(dearest - problem->least[client], 0);
}

/* A light client takes less of the mean, or it would reach across the map and tie all its parts
   together. A client whose sites are all within reach may as well reach as far as matters, unless
   any site at all serves it equally well. */
static void choose_reaches(shortlists *lists, double share, double margin)
{
    site_frame *frame = lists->frame;
    const location *problem = frame->problem;
    double mean = 0;
    double mean_span = 0;
    for (int32_t client = 0; client < problem->client_count; client++) {
        mean += frame->multipliers[client] / problem->client_count;
        mean_span += span_of(problem, client) / problem->client_count;
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        double multiplier = frame->multipliers[client];
        double least = problem->least[client];
        double span = span_of(problem, client);
        double heft = span < LIGHT_SHARE * mean_span ? span / (LIGHT_SHARE * mean_span) : 1;
        double reach = multiplier + lesser(share * (multiplier + heft * mean), margin);
        bool has_all = least + reach >= problem->most[client] && (span > 0 || problem->has_gaps);
        reach = has_all || mean == 0 ? multiplier + margin : reach;
        set_reach(lists, client, lesser(reach, problem->fallback[client] - least));
    }
    reach_set_levels(&frame->finder, frame->levels);
    memset(lists->starts, 0, ((size_t)problem->client_count + 2) * sizeof *lists->starts);
    lists->pair_count = 0;
}

/* No client pays more than an open site asks. */
static void take_in(shortlists *lists, int32_t site)
{
    site_column column = reach_column(&lists->frame->finder, site);
    for (int32_t i = 0; i < column.count; i++) {
        int32_t client = column.clients[i];
        double cost = column.costs[i] - lists->frame->problem->least[client];
        set_reach(lists, client, lesser(lists->reach[client], cost));
    }
}

static dc_status find_pairs(shortlists *lists, int32_t variable)
{
    site_frame *frame = lists->frame;
    site_column column = reach_column(&frame->finder, frame->sites[lists->places[variable]].site);
    TRY(ARENA_RESERVE(&lists->memory, lists->found, lists->capacities[0],
                      lists->pair_count + column.count + 1));
    for (int32_t i = 0; i < column.count; i++) {
        int32_t client = column.clients[i];
        double cost = column.costs[i] - frame->problem->least[client];
        if (cost < lists->reach[client]) {
            lists->found[lists->pair_count++] = (listed_pair){cost, variable, client};
            lists->starts[client + 2]++;
        }
    }
    return DC_OK;
}

static int by_cost(const void *left, const void *right)
{
    const listed_pair *first = left;
    const listed_pair *second = right;
    return first->cost != second->cost ? (first->cost > second->cost) - (first->cost < second->cost)
                                       : first->variable - second->variable;
}

static void sort_pairs(listed_pair *pairs, int64_t count)
{
    if (count > SHORT_LIST) {
        qsort(pairs, (size_t)count, sizeof *pairs, by_cost);
        return;
    }
    for (int64_t i = 1; i < count; i++) {
        listed_pair moved = pairs[i];
        int64_t place = i;
        for (; place > 0 && pairs[place - 1].cost > moved.cost; place--) {
            pairs[place] = pairs[place - 1];
        }
        pairs[place] = moved;
    }
}

static dc_status sort_by_client(shortlists *lists, search_node *node)
{
    int32_t client_count = lists->client_count;
    TRY(ARENA_RESERVE(&lists->memory, lists->pairs, lists->capacities[1], lists->pair_count + 1));
    int64_t pair = 0;
    int32_t client = 0;
    TASK (node, pair, client) {
        for (client = 0; client < client_count; client++) {
            lists->starts[client + 2] += lists->starts[client + 1];
        }
        for (pair = 0; pair < lists->pair_count; pair++) {
            lists->pairs[lists->starts[lists->found[pair].client + 1]++] = lists->found[pair];
            YIELD_AFTER(node, 8);
        }
        for (client = 0; client < client_count; client++) {
            sort_pairs(lists->pairs + lists->starts[client], list_length(lists, client));
            lists->multipliers[client] =
                lesser(lists->frame->multipliers[client], lists->reach[client]);
            YIELD_AFTER(node, 8 + 48 * list_length(lists, client));
        }
    }
    return DC_OK;
}

static bool has_room(const shortlists *lists, const search_node *node)
{
    return lists->pair_count <= affordable_count(node, tuning.diagram_most_pairs, BYTES_A_PAIR);
}

static dc_status list_pairs(shortlists *lists, search_node *node)
{
    site_frame *frame = lists->frame;
    int32_t i = 0;
    TASK (node, i) {
        for (i = 0; i < frame->count; i++) {
            if (frame->sites[i].side == DC_IN) {
                take_in(lists, frame->sites[i].site);
                YIELD_AFTER(node, frame->finder.work);
            }
        }
        reach_set_levels(&frame->finder, frame->levels);
        for (i = 0; i < lists->count && has_room(lists, node); i++) {
            AWAIT(find_pairs(lists, i));
            YIELD_AFTER(node, frame->finder.work);
        }
    }
    return DC_OK;
}

dc_status shortlists_fill(shortlists *lists, search_node *node, double share, double margin)
{
    TASK (node) {
        lists->complete = false;
        if (!list_variables(lists)) {
            return DC_OK;
        }
        choose_reaches(lists, share, margin);
        AWAIT(list_pairs(lists, node));
        if (has_room(lists, node)) {
            AWAIT(sort_by_client(lists, node));
            lists->complete = true;
        }
    }
    return DC_OK;
}
