/* Figures are the table's, above its base. */
#include "problems/location/few_picks/dive.h"

#include "numeric/reals.h"

/* The work of a pick besides its cells, and of one entry of its column. */
enum {
    PICK_WORK = 1 << 12,
    ENTRY_WORK = 32
};

bool diver_suits(const search_node *node, const dc_interval *interval)
{
    return interval->constraints.count == 0 && interval_most_to_add(interval) <= MOST_PICKS &&
           gain_table_suits((const location *)node->oracle, interval);
}

/* The table's base has room for the rounding of these two conversions. */
static double as_score(const diver *own, int64_t figure)
{
    return figure < 0 ? -INFINITY : own->table.base + (double)figure / own->table.scale;
}

static void follow_cutoff(diver *own, double cutoff)
{
    double limit = floor((cutoff - own->table.base) * own->table.scale);
    own->limit = (int64_t)lesser(greater(limit, -1), EXACT_LIMIT);
}

/* Adds the best candidate that is not ranked yet, with this key, to the bound. */
static void rank(const diver *own, rung *level, int32_t key)
{
    level->ranked[level->ranked_count++] = key;
    level->bound = key < 0 ? -1 : level->bound + key_gain(&own->table, key);
}

static int32_t next_key(diver *own, const rung *level)
{
    own->work += own->table.width;
    return own->kernels->next_below(level->keys, own->table.width,
                                    level->ranked[level->ranked_count - 1]);
}

/* Bounds a level whose best key is given. Stops ranking as soon as the level is sure to close. */
static void rank_leaders(diver *own, rung *level, int32_t key)
{
    level->ranked_count = 0;
    level->bound = level->score;
    for (int32_t left = level->picks - 1;; left--) {
        rank(own, level, key);
        int64_t at_most = level->bound + (int64_t)left * key_gain(&own->table, key);
        if (key < 0 || left == 0 || at_most <= own->limit) {
            level->bound = key < 0 ? -1 : at_most;
            return;
        }
        key = next_key(own, level);
    }
}

static int32_t leader_of(const rung *level)
{
    return level->ranked[level->ranked_count - level->picks];
}

static void discard_leader(diver *own, rung *level)
{
    level->bound -= key_gain(&own->table, leader_of(level));
    rank(own, level, next_key(own, level));
}

/* Lists the clients that a column would save more than the picks so far do. */
static int32_t list_rises(diver *own, int32_t column, saving_rise *rises)
{
    const client_saving *entry = own->table.entries + own->table.starts[column];
    const client_saving *end = own->table.entries + own->table.starts[column + 1];
    const int32_t *levels = own->levels;
    own->work += ENTRY_WORK * (end - entry);
    saving_rise *next = rises;
    for (; entry < end; entry++) {
        saving_rise rise = {entry->client, levels[entry->client], entry->saving};
        *next = rise;
        next += rise.to > rise.from;
    }
    return (int32_t)(next - rises);
}

/* Bounds the level below, which picks the column of this key. Returns how many rises that has. */
static int32_t step_down(diver *own, rung *level, int32_t key, saving_rise *rises)
{
    const gain_table *table = &own->table;
    int32_t count = list_rises(own, key_column(table, key), rises);
    own->work += PICK_WORK + (int64_t)count * table->width;
    rung *below = level + 1;
    below->score = level->score + key_gain(table, key);
    gain_update pick = {table->savings, table->width, rises, count, key};
    rank_leaders(own, below, own->kernels->update(&pick, level->keys, below->keys));
    return count;
}

static void apply_rises(diver *own, const saving_rise *rises, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        own->levels[rises[i].client] = rises[i].to;
    }
}

static void undo_rises(diver *own, const saving_rise *rises, int32_t count)
{
    while (count-- > 0) {
        own->levels[rises[count].client] = rises[count].from;
    }
}

static dc_status offer_set(diver *own, search_node *node, int64_t figure)
{
    own->work += OFFER_WORK;
    own->offers++;
    TRY(node_offer(node, own->set, own->set_count, as_score(own, figure)));
    follow_cutoff(own, node->cutoff);
    return DC_OK;
}

/* Searches the sets that take a level's leader, until the work runs out. */
/* NOLINTNEXTLINE(misc-no-recursion): at most MOST_PICKS deep. */
static dc_status dive(diver *own, search_node *node, rung *level, saving_rise *rises)
{
    int32_t key = leader_of(level);
    own->set[own->set_count - level->picks] = own->table.sites[key_column(&own->table, key)];
    if (level->picks == 1) {
        return offer_set(own, node, level->bound);
    }
    node_count_evaluations(node, own->table.count);
    int32_t count = step_down(own, level, key, rises);
    rung *below = level + 1;
    dc_status status = DC_OK;
    if (below->bound > own->limit) {
        apply_rises(own, rises, count);
        while (status == DC_OK && below->bound > own->limit && own->work <= own->work_limit) {
            status = dive(own, node, below, rises + count);
            discard_leader(own, below);
        }
        undo_rises(own, rises, count);
    }
    own->highest = below->bound > own->highest ? below->bound : own->highest;
    return status;
}

static void rank_top(diver *own)
{
    own->limit = -1;
    rank_leaders(own, own->rungs,
                 own->kernels->next_below(own->table.keys, own->table.width, INT32_MAX));
}

dc_status diver_load(diver *own, const search_node *node, const dc_interval *interval)
{
    const location *problem = (const location *)node->oracle;
    arena *memory = &own->memory;
    arena_free(memory);
    memory->meter = node->memory.meter;
    own->kernels = CHOOSE_KERNELS(gain_kernels, node->unit);
    TRY(gain_table_load(&own->table, memory, problem, interval));
    int32_t picks = interval_most_to_add(interval);
    size_t width = (size_t)own->table.width;
    int32_t *keys = ARENA_NEW(memory, int32_t, (size_t)picks * width);
    int32_t *ranked = ARENA_NEW(memory, int32_t, (size_t)picks * (width + 1));
    own->set_count = interval->now.in_count + picks;
    own->set = ARENA_NEW(memory, int32_t, own->set_count);
    own->levels = ARENA_NEW(memory, int32_t, problem->client_count);
    own->rises = ARENA_NEW(memory, saving_rise, picks * problem->client_count);
    TRY(arena_check(memory));
    memcpy(own->set, interval->order, (size_t)interval->now.in_count * sizeof(int32_t));
    memcpy(keys, own->table.keys, width * sizeof(int32_t));
    for (int32_t depth = 0; depth < picks; depth++, keys += width, ranked += width + 1) {
        own->rungs[depth] = (rung){.keys = keys, .ranked = ranked, .picks = picks - depth};
    }
    rank_top(own);
    return DC_OK;
}

double diver_bound(const diver *own)
{
    return as_score(own, own->rungs[0].bound);
}

int32_t diver_leader(const diver *own)
{
    return own->table.sites[key_column(&own->table, leader_of(own->rungs))];
}

void diver_discard_leader(diver *own)
{
    discard_leader(own, own->rungs);
}

dc_status diver_search_leader(diver *own, search_node *node, int64_t work, double *bound)
{
    int64_t offers = own->offers;
    own->work_limit = own->work + work;
    own->highest = -1;
    follow_cutoff(own, node->cutoff);
    TRY(dive(own, node, own->rungs, own->rises));
    /* A set that was offered is no better than the best one now. */
    *bound = own->work > own->work_limit
                 ? INFINITY
                 : greater(lesser(as_score(own, own->highest), node->cutoff),
                           own->offers > offers ? node->best.score : -INFINITY);
    return DC_OK;
}

/* Draws one of an open level's branches, and multiplies `weight` by the inverse of its chance. A
   branch grows as a power of its gap, and so should its chance. */
static int32_t draw_branch(diver *own, rung *level, random_source *random, double *weight)
{
    int32_t drawn = leader_of(level);
    double drawn_share = 1;
    double total = 0;
    for (; level->bound > own->limit; discard_leader(own, level)) {
        double share = 1;
        for (int32_t picks = level->picks; picks > 2; picks -= 2) {
            share *= (double)(level->bound - own->limit);
        }
        total += share;
        if (random_fraction(random) * total <= share) {
            drawn = leader_of(level);
            drawn_share = share;
        }
    }
    *weight *= total / drawn_share;
    return drawn;
}

double diver_estimate(diver *own, double cutoff, random_source *random)
{
    rank_top(own);
    follow_cutoff(own, cutoff);
    double weight = 1;
    double total = 0;
    int32_t rise_count = 0;
    for (rung *level = own->rungs; level->picks > 1 && level->bound > own->limit; level++) {
        int32_t key = draw_branch(own, level, random, &weight);
        int64_t before = own->work;
        int32_t count = step_down(own, level, key, own->rises + rise_count);
        apply_rises(own, own->rises + rise_count, count);
        rise_count += count;
        total += weight * (double)(own->work - before);
    }
    undo_rises(own, own->rises, rise_count);
    return total;
}
