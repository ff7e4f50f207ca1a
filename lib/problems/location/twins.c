/* Sites with the same costs, as when a table lists one place twice. The relaxation cannot tell them
   apart, so a search that keeps them repeats itself for each.

   Any set with a twin does as well with the cheapest one instead. If it has both, the dearer one
   serves nobody: it can close, or, where that would leave too few and all sites cost the same, give
   its place to any other. Constraints could forbid those swaps, so there must be none. */
#include "core/random.h"
#include "core/tuning.h"
#include "costs/service.h"
#include "engine/part.h"
#include "problems/location/parts.h"

#include <stdlib.h>

typedef struct site_hash {
    uint64_t hash;
    double fixed;
    int32_t site;
} site_hash;

static uint64_t hash_column(site_column column)
{
    uint64_t hash = 0;
    for (int32_t place = 0; place < column.count; place++) {
        random_source mixer;
        memcpy(&mixer.state, &column.costs[place], sizeof mixer.state);
        mixer.state += (uint64_t)column_client(column, place) * 0xd6e8feb86659fd93U;
        hash += random_bits(&mixer);
    }
    return hash;
}

static int compare_hashes(const void *left, const void *right)
{
    const site_hash *first = left;
    const site_hash *second = right;
    if (first->hash != second->hash) {
        return first->hash < second->hash ? -1 : 1;
    }
    if (first->fixed != second->fixed) {
        return first->fixed < second->fixed ? -1 : 1;
    }
    return first->site - second->site;
}

static bool are_twins(const location *problem, int32_t site, int32_t other, double *scratch)
{
    const double *costs = location_full_column(problem, site, scratch);
    const double *others = location_full_column(problem, other, scratch + problem->padded_count);
    int32_t client = 0;
    while (client < problem->client_count && costs[client] == others[client]) {
        client++;
    }
    return client == problem->client_count;
}

static void close_twins(search_node *node, site_hash *hashes, double *scratch)
{
    const location *problem = (const location *)node->oracle;
    const dc_interval *interval = node->interval;
    int32_t count = interval_free_count(interval);
    bool same_cost = true;
    for (int32_t i = 0; i < count; i++) {
        int32_t site = interval_free_items(interval)[i];
        hashes[i] = (site_hash){hash_column(location_column(problem, site, scratch)),
                                problem->fixed[site], site};
        same_cost &= hashes[i].fixed == hashes[0].fixed;
    }
    qsort(hashes, (size_t)count, sizeof *hashes, compare_hashes);
    bool may_be_too_few = interval_fewest_to_add(interval) > 1;
    for (int32_t i = 1, kept = 0; i < count; i++) {
        bool replaceable =
            !may_be_too_few || (same_cost && interval->now.top_count > interval->now.at_least);
        if (hashes[i].hash != hashes[kept].hash) {
            kept = i;
        } else if (replaceable && hashes[i].fixed >= 0 &&
                   are_twins(problem, hashes[kept].site, hashes[i].site, scratch)) {
            node_fix_by_exchange(node, hashes[i].site, hashes[kept].site);
        }
    }
}

static dc_status close_twins_at_root(search_node *node)
{
    const location *problem = (const location *)node->oracle;
    if (!node->is_root || node->interval->constraints.count > 0 ||
        (int64_t)interval_free_count(node->interval) * problem->client_count >
            tuning.location_twin_pairs) {
        return DC_OK;
    }
    arena memory = {.meter = node->memory.meter};
    site_hash *hashes = ARENA_NEW(&memory, site_hash, interval_free_count(node->interval));
    double *scratch = ARENA_NEW(&memory, double, 2 * (size_t)problem->padded_count);
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        close_twins(node, hashes, scratch);
    }
    arena_free(&memory);
    return status;
}

const part twins_part = {.name = "twins", .role = PART_REDUCER, .run = close_twins_at_root};
