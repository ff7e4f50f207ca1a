/* Chooses where each descent starts, and which sites it may open. */
#include "problems/location/heuristics/restarts.h"

/* Noise in the rounding varies the starts. */
static const double ROUNDING_NOISE = 0.5;

/* The share of a site's clients that may already be taken is drawn from this up to 1. */
static const double LEAST_OVERLAP = 0.2;

/* Openings below this count for next to nothing. */
static const double PASSED_OVER = 1e-3;

/* Picking cannot pause, so past this much work it stops looking at clients. */
static const int64_t MOST_PICKING_WORK = 50000000;

/* The walk's share of the work on solutions. It wins on covering, and rounding elsewhere. */
static const double WALK_SHARE = 0.6;

static dc_status open_improver(void *workspace, search_node *node)
{
    improver *own = workspace;
    own->start_sites = ARENA_NEW(&own->memory, int32_t, node->oracle->n);
    const location *problem = (const location *)node->oracle;
    own->levels = ARENA_NEW(&own->memory, double, problem->padded_count);
    own->claimed = ARENA_NEW(&own->memory, bool, problem->client_count);
    breakout_open(&own->walk, &own->memory, problem);
    return node_workspace(node, &interchange_type, &own->search);
}

const workspace_type improver_type = {sizeof(improver), open_improver, NULL};

static void begin(improver *own, bool walking)
{
    own->walking = walking;
    own->work_before = own->search->work;
    own->search->open->unserved = own->search->open->problem->unserved;
}

void improver_start_greedy(improver *own, const search_node *node)
{
    const dc_interval *interval = node->interval;
    interchange *search = own->search;
    begin(own, false);
    search->candidate_count = interval_free_count(interval);
    memcpy(search->candidates, interval_free_items(interval),
           (size_t)search->candidate_count * sizeof(int32_t));
    interchange_start(search, interval->order, interval->now.in_count, true);
}

/* Takes a site's clients, those that pay more than it costs, unless too many are taken already. */
static bool claim_clients(improver *own, int32_t site)
{
    const service *open = own->search->open;
    site_column row = location_column(open->problem, site, open->column_scratch);
    int32_t count = column_places_below(open->kernels, row, own->levels, open->places);
    int32_t taken = 0;
    for (int32_t i = 0; i < count; i++) {
        taken += own->claimed[column_client(row, open->places[i])];
    }
    own->search->work += 2 * (int64_t)row.count + 16 * (int64_t)count;
    if (taken > own->overlap * count) {
        return false;
    }
    for (int32_t i = 0; i < count; i++) {
        own->claimed[column_client(row, open->places[i])] = true;
    }
    return true;
}

/* Takes the most open sites first, but not two that share one fraction of a place between them
   (after Jain and Vazirani, 2001). Returns how many start_sites there are. */
static int32_t pick_sites(improver *own, const relaxation *relaxed, search_node *node, heap queue,
                          int32_t wanted)
{
    const location *problem = relaxed->problem;
    for (int32_t client = 0; client < problem->client_count; client++) {
        own->levels[client] = problem->least[client] + relaxed->by_client.multipliers[client];
        own->claimed[client] = false;
    }
    own->overlap = LEAST_OVERLAP + (1 - LEAST_OVERLAP) * random_fraction(&node->random);
    int32_t count = node->interval->now.in_count;
    memcpy(own->start_sites, node->interval->order, (size_t)count * sizeof(int32_t));
    int64_t most_work = own->search->work + MOST_PICKING_WORK;
    /* A site that is passed over goes behind all the open ones, but before the closed. */
    for (wanted += count; count < wanted;) {
        heap_entry next = heap_pop(&queue);
        if (next.key < PASSED_OVER || own->search->work > most_work ||
            claim_clients(own, next.element)) {
            own->start_sites[count++] = next.element;
        } else {
            heap_push(&queue, (heap_entry){next.key * PASSED_OVER / 2, next.element, 0});
        }
    }
    return count;
}

void improver_start_rounding(improver *own, const relaxation *relaxed, search_node *node)
{
    const dc_interval *interval = node->interval;
    interchange *search = own->search;
    begin(own, false);
    /* As many sites as the relaxation opens in all, the most open first. */
    heap queue = {search->queue.entries, relaxed->site_count};
    double open_total = random_fraction(&node->random);
    search->candidate_count = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        double opening = relaxed->opening[i];
        double noise = opening > 0 ? ROUNDING_NOISE * random_fraction(&node->random) : 0;
        queue.entries[i] = (heap_entry){opening * (1 + noise), relaxed->sites[i], 0};
        open_total += opening;
        if (opening > 0 || relaxed->reduced[i] <= relaxed->closing_charge) {
            search->candidates[search->candidate_count++] = relaxed->sites[i];
        }
    }
    heap_build(&queue);
    double wanted = lesser(greater(floor(open_total), interval_fewest_to_add(interval)),
                           interval_most_to_add(interval));
    int32_t count = pick_sites(own, relaxed, node, queue, (int32_t)wanted);
    interchange_start(search, own->start_sites, count, false);
}

void improver_start_either(improver *own, const relaxation *relaxed, search_node *node)
{
    if ((double)own->walk_work >= WALK_SHARE * (double)own->search->work) {
        improver_start_rounding(own, relaxed, node);
        return;
    }
    begin(own, true);
    breakout_start(&own->walk, own->search, node, relaxed->by_client.multipliers);
}

dc_status improver_run(improver *own, search_node *node)
{
    TRY(interchange_run(own->search, node));
    if (own->walking) {
        breakout_finish(&own->walk, own->search, node);
        own->walk_work += own->search->work - own->work_before;
    }
    return DC_OK;
}
