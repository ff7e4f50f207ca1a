/* The row weighting of covering/weighting.c, on discs. Only the sampled clients have weights, so a
   move takes time in proportion to the points of a disc, not to its square. Whenever they are all
   covered, a client that is not joins the sample. */
#include "problems/covering/discs/walk.h"

#include "core/tuning.h"
#include "numeric/simd.h"

void walk_open(disc_walk *walk, client_sample *sample)
{
    arena *memory = sample->memory;
    int32_t sites = simd_padded(sample->distances->base.n);
    int32_t clients = sample->distances->padded_count;
    *walk = (disc_walk){.sample = sample,
                        .chosen = ARENA_NEW(memory, int32_t, sites),
                        .chosen_place = ARENA_NEW(memory, int32_t, sites),
                        .gains = ARENA_NEW(memory, uint32_t, sites),
                        .losses = ARENA_NEW(memory, uint32_t, sites),
                        .flipped = ARENA_NEW(memory, int64_t, sites),
                        .times_covered = ARENA_NEW(memory, uint32_t, clients),
                        .coverers = ARENA_NEW(memory, uint32_t, clients),
                        .weights = ARENA_NEW(memory, uint32_t, clients),
                        .uncovered = ARENA_NEW(memory, int32_t, clients),
                        .uncovered_place = ARENA_NEW(memory, int32_t, clients),
                        .cover = ARENA_NEW(memory, int32_t, sites)};
}

void walk_reset(disc_walk *walk)
{
    const location *distances = walk->sample->distances;
    memset(walk->flipped, 0, (size_t)distances->base.n * sizeof *walk->flipped);
    for (int32_t client = 0; client < distances->client_count; client++) {
        walk->weights[client] = FIRST_WEIGHT;
    }
    walk->chosen_count = walk->next_checked = 0;
    walk->is_heavy = false;
    walk->clock = 2;
}

/* ---- Flips ---- */

static void list_add(int32_t *items, int32_t *places, int32_t *count, int32_t item)
{
    places[item] = *count;
    items[(*count)++] = item;
}

static void list_remove(int32_t *items, int32_t *places, int32_t *count, int32_t item)
{
    int32_t last = items[--*count];
    items[places[item]] = last;
    places[last] = places[item];
}

static void raise_gains(disc_walk *walk, int32_t client, uint32_t amount)
{
    client_sample *sample = walk->sample;
    disc_add(&sample->index, disc_table_line(&sample->rows, sample->row_of[client]), amount,
             walk->gains);
}

static void uncover(disc_walk *walk, int32_t client)
{
    list_add(walk->uncovered, walk->uncovered_place, &walk->uncovered_count, client);
    raise_gains(walk, client, walk->weights[client]);
}

/* Counts the site in or out for all its clients. Returns those of them that are sampled. */
static disc count_site(disc_walk *walk, int32_t site, uint32_t change)
{
    disc_index *index = &walk->sample->index;
    disc clients = disc_of_site(index, site);
    disc_add(index, clients, change, walk->times_covered);
    disc_add(index, clients, change * (uint32_t)site, walk->coverers);
    disc_block *blocks = index->found + 1;
    for (int32_t i = 0; i < clients.count; i++) {
        blocks[i].mask &= walk->sample->sampled[blocks[i].first / BLOCK_PLACES];
        index->work += 4 * (int64_t)__builtin_popcount(blocks[i].mask);
    }
    return clients;
}

static void note_neighbour(disc_walk *walk, int32_t site)
{
    int32_t count = walk->neighbour_count;
    if (count < WALK_NEIGHBOURS && (count == 0 || walk->neighbours[count - 1] != site)) {
        walk->neighbours[walk->neighbour_count++] = site;
    }
}

static void add_site(disc_walk *walk, int32_t site)
{
    list_add(walk->chosen, walk->chosen_place, &walk->chosen_count, site);
    walk->cost += walk->sample->costs[site];
    walk->flipped[site] = ++walk->clock;
    walk->losses[site] = walk->gains[site];
    walk->neighbour_count = 0;
    disc clients = count_site(walk, site, 1);
    FOR_EACH_PLACE(client, clients)
    {
        if (walk->times_covered[client] == 1) {
            list_remove(walk->uncovered, walk->uncovered_place, &walk->uncovered_count, client);
            raise_gains(walk, client, 0 - walk->weights[client]);
        } else if (walk->times_covered[client] == 2) {
            int32_t other = (int32_t)(walk->coverers[client] - (uint32_t)site);
            walk->losses[other] -= walk->weights[client];
            note_neighbour(walk, other);
        }
    }
}

static void drop_site(disc_walk *walk, int32_t site)
{
    list_remove(walk->chosen, walk->chosen_place, &walk->chosen_count, site);
    walk->cost = walk->chosen_count > 0 ? walk->cost - walk->sample->costs[site] : 0;
    walk->flipped[site] = ++walk->clock;
    disc clients = count_site(walk, site, UINT32_MAX);
    FOR_EACH_PLACE(client, clients)
    {
        if (walk->times_covered[client] == 0) {
            uncover(walk, client);
        } else if (walk->times_covered[client] == 1) {
            walk->losses[walk->coverers[client]] += walk->weights[client];
        }
    }
}

dc_status walk_load(disc_walk *walk, search_node *node)
{
    client_sample *sample = walk->sample;
    size_t client_bytes = (size_t)sample->distances->padded_count * sizeof(uint32_t);
    int32_t i = 0;
    int32_t client = 0;
    TASK (node, i) {
        memcpy(walk->times_covered, sample->times_given, client_bytes);
        memset(walk->coverers, 0, client_bytes);
        memset(walk->gains, 0, (size_t)node->oracle->n * sizeof *walk->gains);
        walk->cost = 0;
        walk->uncovered_count = walk->neighbour_count = 0;
        for (i = 0; i < walk->chosen_count; i++) {
            (void)count_site(walk, walk->chosen[i], 1);
            walk->losses[walk->chosen[i]] = 0;
            walk->cost += sample->costs[walk->chosen[i]];
            YIELD_AFTER(node, disc_take_work(&sample->index));
        }
        for (i = 0; i < sample->rows.count; i++) {
            client = sample->rows.owners[i];
            if (walk->times_covered[client] == 0) {
                uncover(walk, client);
            } else if (walk->times_covered[client] == 1) {
                walk->losses[walk->coverers[client]] += walk->weights[client];
            }
            YIELD_AFTER(node, 4 + disc_take_work(&sample->index));
        }
    }
    return DC_OK;
}

/* ---- Moves ---- */

typedef struct candidate {
    int32_t site;
    double merit;
} candidate;

/* The longest at rest wins a tie. One that was flipped after `rested` is the last resort. */
static inline void consider(const disc_walk *walk, candidate *best, int32_t site, double stake,
                            int64_t rested)
{
    double cost = walk->sample->costs[site];
    if (stake >= best->merit * cost && walk->flipped[site] <= rested) {
        double merit = stake / cost;
        if (merit > best->merit || walk->flipped[site] < walk->flipped[best->site]) {
            *best = (candidate){site, merit};
        }
    }
}

static int32_t best_to_add(disc_walk *walk, int32_t client)
{
    client_sample *sample = walk->sample;
    disc sites = disc_table_line(&sample->rows, sample->row_of[client]);
    candidate best = {sites.blocks[0].first + __builtin_ctz(sites.blocks[0].mask), -INFINITY};
    FOR_EACH_PLACE(site, sites)
    {
        consider(walk, &best, site, walk->gains[site], walk->clock - 2);
    }
    sample->index.work += 32 * (int64_t)sites.count;
    return best.site;
}

static bool is_chosen(const disc_walk *walk, int32_t site)
{
    int32_t place = walk->chosen_place[site];
    return place < walk->chosen_count && walk->chosen[place] == site;
}

/* Among the neighbours of the site just added, and a few others. */
static int32_t best_to_drop(disc_walk *walk, random_source *random, int64_t rested)
{
    candidate best = {walk->chosen[0], -INFINITY};
    for (int32_t i = 0; i < walk->neighbour_count; i++) {
        int32_t site = walk->neighbours[i];
        if (is_chosen(walk, site)) {
            consider(walk, &best, site, -(double)walk->losses[site], rested);
        }
    }
    int32_t place = random_below(random, walk->chosen_count);
    for (int32_t i = 0; i < tuning.discs_drop_tries && i < walk->chosen_count; i++) {
        int32_t site = walk->chosen[place];
        consider(walk, &best, site, -(double)walk->losses[site], rested);
        place = place + 1 < walk->chosen_count ? place + 1 : 0;
    }
    walk->sample->index.work += 8 * (int64_t)tuning.discs_drop_tries;
    return best.site;
}

static void stress(disc_walk *walk, random_source *random)
{
    int32_t count = walk->uncovered_count;
    int32_t first = count > 0 ? random_below(random, count) : 0;
    for (int32_t i = 0; i < count && i < tuning.discs_stressed_clients; i++) {
        int32_t client = walk->uncovered[(first + i) % count];
        walk->weights[client]++;
        raise_gains(walk, client, 1);
    }
}

/* A chosen site whose disc ends near an uncovered client, or -1. */
static int32_t find_beside(disc_walk *walk, int32_t client, random_source *random)
{
    const client_sample *sample = walk->sample;
    int32_t count = sample->distances->client_count;
    for (int32_t span = 4; span < 2 * count; span += span / 2) {
        int32_t other = client - span + random_below(random, 2 * span + 1);
        if (other >= 0 && other < count && walk->times_covered[other] == 1 &&
            sample->times_given[other] == 0) {
            return (int32_t)walk->coverers[other];
        }
    }
    return -1;
}

/* Lifts a site, and puts it down over the client unless that loses weight. The client grows heavier
   by a share of what is short. Small shifts keep the discs in an orderly pattern. */
static void shift_site(disc_walk *walk, int32_t site, int32_t client)
{
    const double *costs = walk->sample->costs;
    drop_site(walk, site);
    int32_t moved = best_to_add(walk, client);
    double short_by = walk->gains[site] * (costs[moved] / costs[site]) - walk->gains[moved];
    uint32_t rise = 1 + (uint32_t)lesser(greater(short_by, 0) / 2, walk->weights[client]);
    walk->weights[client] += rise;
    walk->is_heavy |= walk->weights[client] > tuning.discs_heaviest;
    raise_gains(walk, client, rise);
    add_site(walk, short_by < rise ? moved : site);
}

static void make_move(disc_walk *walk, random_source *random, double goal)
{
    int32_t client = walk->uncovered[random_below(random, walk->uncovered_count)];
    if (goal < INFINITY) {
        bool shifts = random_fraction(random) < tuning.discs_shift_share;
        int32_t site = shifts ? find_beside(walk, client, random) : -1;
        if (site >= 0 && walk->cost + walk->sample->costs[site] >= goal) {
            shift_site(walk, site, client);
            return;
        }
        stress(walk, random);
    }
    add_site(walk, best_to_add(walk, client));
}

/* A client that no site covers, or -1. */
static int32_t find_missed(disc_walk *walk)
{
    int32_t count = walk->sample->distances->client_count;
    int32_t blocks = simd_padded(count) / BLOCK_PLACES;
    for (int32_t tries = 0; tries < blocks; tries++) {
        int32_t first = walk->next_checked;
        const uint32_t *times = walk->times_covered + first;
        uint32_t bare = 0;
        for (int i = 0; i < BLOCK_PLACES; i++) {
            bare |= times[i] == 0;
        }
        walk->next_checked = first + BLOCK_PLACES < count ? first + BLOCK_PLACES : 0;
        walk->sample->index.work += 4;
        for (int i = 0; bare != 0 && i < BLOCK_PLACES && first + i < count; i++) {
            if (times[i] == 0) {
                return first + i;
            }
        }
    }
    return -1;
}

static void lighten(disc_walk *walk)
{
    for (int32_t client = 0; client < walk->sample->distances->client_count; client++) {
        walk->weights[client] = FIRST_WEIGHT + walk->weights[client] / 256;
    }
    walk->is_heavy = false;
}

static void keep_cover(disc_walk *walk)
{
    walk->has_cover = true;
    walk->cover_count = walk->chosen_count;
    walk->cover_cost = walk->cost;
    memcpy(walk->cover, walk->chosen, (size_t)walk->chosen_count * sizeof *walk->cover);
    walk->sample->index.work += walk->chosen_count / 8;
}

dc_status walk_run(disc_walk *walk, search_node *node, double goal, double enough, int64_t work)
{
    client_sample *sample = walk->sample;
    int64_t end = node_work_done(node) + work;
    int64_t rested = walk->clock;
    int32_t missed = 0;
    TASK (node, goal, end, rested, missed) {
        walk->has_cover = false;
        while (!sample->is_stranded &&
               (goal == INFINITY || (node_work_done(node) < end && !sample_is_full(sample)))) {
            if (walk->is_heavy) {
                lighten(walk);
                AWAIT(walk_load(walk, node));
            }
            while (walk->chosen_count > 0 && walk->cost >= goal) {
                drop_site(walk, best_to_drop(walk, &node->random, rested));
                YIELD_AFTER(node, disc_take_work(&sample->index));
            }
            rested = walk->clock;
            if (walk->uncovered_count > 0) {
                make_move(walk, &node->random, goal);
                YIELD_AFTER(node, 64 + disc_take_work(&sample->index));
                continue;
            }
            missed = find_missed(walk);
            if (missed >= 0) {
                AWAIT(sample_add(sample, missed));
                uncover(walk, missed);
            } else {
                keep_cover(walk);
                if (walk->cost <= enough || walk->chosen_count == 0) {
                    break;
                }
                goal = walk->cost * (1 - 1e-9); /* the sum has drifted by less */
            }
            YIELD_AFTER(node, 64 + disc_take_work(&sample->index));
        }
    }
    return DC_OK;
}
