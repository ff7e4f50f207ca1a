/* The inner search for few picks: the bound of `lazy`, on a gain table that keeps every gain fresh
   on the vector unit. A set scores at most its base plus its sites' gains, so the best few gains
   bound a branch. No site costs anything and there are no linear constraints, so only the largest
   sets need be tried. Figures are the table's, above its base, and work is counted in its cells. */
#include "problems/location/few_picks/few_picks.h"

#include "costs/costs.h"
#include "engine/subsearch.h"
#include "generic/bound/bound.h"
#include "numeric/scaling.h"
#include "numeric/simd.h"
#include "problems/location/few_picks/gain_kernels.h"

/* ---- The gain table ----

   An interval's free sites as a small problem in whole numbers: what each would save each client,
   given the sites that are open. Savings are rounded up, so no set scores more than the table says,
   and the table's own function has diminishing returns exactly. */

typedef struct client_saving {
    int32_t client;
    int32_t saving;
} client_saving;

/* Every figure is a multiple of `column_mask + 1`. A key is a column's gain plus its number, so
   keys differ, and the highest names its own column. */
typedef struct gain_table {
    int32_t count; /* of columns */
    int32_t width; /* the same, padded */
    int32_t column_mask;
    double scale; /* figures for a unit of score; a power of two */
    double base;  /* the open sites' score, plus all that rounding can hide */

    int32_t *sites;   /* by column */
    int32_t *keys;    /* by column; -1 in the padding */
    int32_t *savings; /* by client, then by column */
    int32_t *starts;  /* of each column's positive savings */
    client_saving *entries;

    double *paid; /* by client */
    double *row_scratch;
} gain_table;

static inline int32_t key_column(const gain_table *table, int32_t key)
{
    return key & table->column_mask;
}

static inline int32_t key_gain(const gain_table *table, int32_t key)
{
    return key & ~table->column_mask;
}

/* More columns would leave a key too few bits for its gain. */
enum {
    MOST_COLUMNS = 1 << 10,
    MOST_CELLS = 1 << 20
};

/* The largest gain is scaled to below 2^30. Rounding up adds a column_mask for each client at most,
   which MOST_CELLS keeps far below that. */
enum {
    GAIN_BITS = 30
};

/* Whether the interval is small enough, no site costs anything to open, and no set of sites strands
   a client. */
static bool gain_table_suits(const location *problem, const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    return problem->base.monotone && !problem->has_gaps && count <= MOST_COLUMNS &&
           ((double)simd_padded(count) + interval->now.in_count) * problem->client_count <=
               lesser(tuning.few_picks_cells, MOST_CELLS);
}

/* A client that must be served starts from a finite cost, above that of any site. */
static void charge_clients(gain_table *table, const location *problem, const dc_interval *interval)
{
    memcpy(table->paid, problem->unserved, (size_t)problem->client_count * sizeof(double));
    accurate_sum total = {0};
    double magnitude = 0;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        site_column row = location_column(problem, interval->order[i], table->row_scratch);
        for (int32_t place = 0; place < row.count; place++) {
            int32_t client = column_client(row, place);
            table->paid[client] = lesser(table->paid[client], row.costs[place]);
        }
        accurate_add(&total, problem->fixed[interval->order[i]]);
    }
    for (int32_t i = 0; i < interval->now.top_count; i++) {
        magnitude += fabs(problem->fixed[interval->order[i]]);
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        accurate_add(&total, table->paid[client]);
        magnitude += fabs(table->paid[client]) + fabs(problem->least[client]);
    }
    table->base = rounding_error(8, magnitude) - accurate_total(total);
}

/* Returns how many savings are positive. */
static int32_t choose_scale(gain_table *table, const location *problem)
{
    double largest = 0;
    int32_t positive = 0;
    for (int32_t column = 0; column < table->count; column++) {
        site_column row = location_column(problem, table->sites[column], table->row_scratch);
        double gain = -problem->fixed[table->sites[column]];
        for (int32_t place = 0; place < row.count; place++) {
            double paid = table->paid[column_client(row, place)];
            gain += paid - lesser(paid, row.costs[place]);
            positive += row.costs[place] < paid;
        }
        largest = greater(largest, gain);
    }
    table->scale = scale_to_bits(largest, GAIN_BITS);
    return positive;
}

static int32_t round_up(const gain_table *table, double saving)
{
    return key_gain(table, (int32_t)scaled_up(saving, table->scale) + table->column_mask);
}

static void fill_column(gain_table *table, const location *problem, int32_t column)
{
    site_column row = location_column(problem, table->sites[column], table->row_scratch);
    int32_t key = column + round_up(table, -problem->fixed[table->sites[column]]);
    int32_t end = table->starts[column];
    for (int32_t place = 0; place < row.count; place++) {
        int32_t client = column_client(row, place);
        if (row.costs[place] < table->paid[client]) {
            int32_t saving = round_up(table, table->paid[client] - row.costs[place]);
            table->savings[(ptrdiff_t)client * table->width + column] = saving;
            table->entries[end++] = (client_saving){client, saving};
            key += saving;
        }
    }
    table->starts[column + 1] = end;
    table->keys[column] = key;
}

static dc_status gain_table_load(gain_table *table, arena *memory, const location *problem,
                                 const dc_interval *interval)
{
    int32_t count = interval_free_count(interval);
    int32_t width = simd_padded(count);
    *table = (gain_table){
        .count = count,
        .width = width,
        .sites = ARENA_NEW(memory, int32_t, count),
        .keys = ARENA_NEW(memory, int32_t, width),
        .savings = ARENA_NEW(memory, int32_t, (size_t)width * (size_t)problem->client_count),
        .starts = ARENA_NEW(memory, int32_t, count + 1),
        .paid = ARENA_NEW(memory, double, problem->client_count),
        .row_scratch = ARENA_NEW(memory, double, problem->padded_count),
    };
    TRY(arena_check(memory));
    while (table->column_mask < count - 1) {
        table->column_mask = 2 * table->column_mask + 1;
    }
    memcpy(table->sites, interval_free_items(interval), (size_t)count * sizeof(int32_t));
    charge_clients(table, problem, interval);
    table->entries = ARENA_NEW(memory, client_saving, choose_scale(table, problem));
    TRY(arena_check(memory));
    for (int32_t column = 0; column < count; column++) {
        fill_column(table, problem, column);
    }
    for (int32_t column = count; column < width; column++) {
        table->keys[column] = -1;
    }
    return DC_OK;
}

/* ---- Levels of picks ---- */

enum {
    MOST_PICKS = 32,
    MOST_WORK_BITS = 26, /* a child may take 2 to the power of the part's parameter */

    CELLS_AN_OPERATION = 8,
    PICK_WORK = 1 << 12, /* besides its cells */
    ENTRY_WORK = 32,     /* of one entry of its column */
    OFFER_WORK = 1 << 16,
    LOAD_WORK = 32 /* a cell */
};

/* The candidates of a level are tried in the order of their keys, the leader first. */
typedef struct pick_level {
    int32_t *keys;
    int32_t *ranked; /* the best keys so far; the bound counts the last `picks` */
    int32_t ranked_count;
    int32_t picks;
    int64_t score;
    int64_t bound;      /* -1 if too few candidates are left */
    saving_rise *rises; /* what its leader's pick raises; those of the levels above come before */
} pick_level;

typedef struct pick_search {
    arena memory;
    arena table_memory;
    const gain_kernels *kernels;
    int64_t work; /* over all tables, and so are the offers */
    int64_t offers;
    double too_wide[MOST_PICKS + 1]; /* by picks: the least gap that was too much work to close */

    gain_table table;
    pick_level levels[MOST_PICKS];
    int32_t *savings; /* by client: what the picks so far save it */
    int32_t *set;     /* the open sites, then the picks */
    int32_t set_count;

    double cutoff;
    int64_t limit; /* the cutoff, in the table's figures */

    /* For the forecast. */
    random_source random;
    int64_t paths;
    double sampled_work;
} pick_search;

static dc_status open_search(void *workspace, search_node *node)
{
    pick_search *search = workspace;
    search->table_memory.meter = search->memory.meter;
    search->kernels = CHOOSE_KERNELS(gain_kernels, node->unit);
    for (int32_t picks = 0; picks <= MOST_PICKS; picks++) {
        search->too_wide[picks] = INFINITY;
    }
    return DC_OK;
}

static void close_search(void *workspace)
{
    arena_free(&((pick_search *)workspace)->table_memory);
}

static const workspace_type search_type = {sizeof(pick_search), open_search, close_search};

bool few_picks_suits(const search_node *node, const dc_interval *interval)
{
    return interval->constraints.count == 0 && interval_most_to_add(interval) <= MOST_PICKS &&
           gain_table_suits((const location *)node->oracle, interval);
}

/* The table's base has room for the rounding of these two conversions. */
static double as_score(const pick_search *search, int64_t figure)
{
    return figure < 0 ? -INFINITY : search->table.base + (double)figure / search->table.scale;
}

static void follow_cutoff(pick_search *search, double cutoff)
{
    search->cutoff = cutoff;
    double limit = floor((cutoff - search->table.base) * search->table.scale);
    search->limit = (int64_t)lesser(greater(limit, -1), EXACT_LIMIT);
}

/* Adds the best candidate that is not ranked yet, with this key, to the bound. */
static void rank(const pick_search *search, pick_level *level, int32_t key)
{
    level->ranked[level->ranked_count++] = key;
    level->bound = key < 0 ? -1 : level->bound + key_gain(&search->table, key);
}

static int32_t next_key(pick_search *search, const pick_level *level)
{
    search->work += search->table.width;
    return search->kernels->next_below(level->keys, search->table.width,
                                       level->ranked[level->ranked_count - 1]);
}

/* Bounds a level whose best key is given. Stops ranking as soon as the level is sure to close. */
static void rank_leaders(pick_search *search, pick_level *level, int32_t key)
{
    level->ranked_count = 0;
    level->bound = level->score;
    for (int32_t left = level->picks - 1;; left--) {
        rank(search, level, key);
        int64_t at_most = level->bound + (int64_t)left * key_gain(&search->table, key);
        if (key < 0 || left == 0 || at_most <= search->limit) {
            level->bound = key < 0 ? -1 : at_most;
            return;
        }
        key = next_key(search, level);
    }
}

static int32_t leader_of(const pick_level *level)
{
    return level->ranked[level->ranked_count - level->picks];
}

static void discard_leader(pick_search *search, pick_level *level)
{
    level->bound -= key_gain(&search->table, leader_of(level));
    rank(search, level, next_key(search, level));
}

/* Lists the clients that a column would save more than the picks so far do. */
static int32_t list_rises(pick_search *search, int32_t column, saving_rise *rises)
{
    const client_saving *entry = search->table.entries + search->table.starts[column];
    const client_saving *end = search->table.entries + search->table.starts[column + 1];
    const int32_t *savings = search->savings;
    search->work += ENTRY_WORK * (end - entry);
    saving_rise *next = rises;
    for (; entry < end; entry++) {
        saving_rise rise = {entry->client, savings[entry->client], entry->saving};
        *next = rise;
        next += rise.to > rise.from;
    }
    return (int32_t)(next - rises);
}

/* Bounds the level below, which picks the column of this key. */
static void step_down(pick_search *search, pick_level *level, int32_t key)
{
    const gain_table *table = &search->table;
    int32_t count = list_rises(search, key_column(table, key), level->rises);
    search->work += PICK_WORK + (int64_t)count * table->width;
    pick_level *below = level + 1;
    below->rises = level->rises + count;
    below->score = level->score + key_gain(table, key);
    gain_update pick = {table->savings, table->width, level->rises, count, key};
    rank_leaders(search, below, search->kernels->update(&pick, level->keys, below->keys));
}

static void apply_rises(const pick_search *search, const pick_level *level)
{
    for (const saving_rise *rise = level->rises; rise < level[1].rises; rise++) {
        search->savings[rise->client] = rise->to;
    }
}

static void undo_rises(const pick_search *search, const pick_level *level)
{
    for (const saving_rise *rise = level->rises; rise < level[1].rises; rise++) {
        search->savings[rise->client] = rise->from;
    }
}

static void rank_top(pick_search *search)
{
    search->limit = -1;
    rank_leaders(search, search->levels,
                 search->kernels->next_below(search->table.keys, search->table.width, INT32_MAX));
}

static dc_status load_table(pick_search *search, const search_node *node,
                            const dc_interval *interval)
{
    const location *problem = (const location *)node->oracle;
    arena *memory = &search->table_memory;
    arena_free(memory);
    TRY(gain_table_load(&search->table, memory, problem, interval));
    int32_t picks = interval_most_to_add(interval);
    size_t width = (size_t)search->table.width;
    int32_t *keys = ARENA_NEW(memory, int32_t, (size_t)picks * width);
    int32_t *ranked = ARENA_NEW(memory, int32_t, (size_t)picks * (width + 1));
    search->set_count = interval->now.in_count + picks;
    search->set = ARENA_NEW(memory, int32_t, search->set_count);
    search->savings = ARENA_NEW(memory, int32_t, problem->client_count);
    saving_rise *rises = ARENA_NEW(memory, saving_rise, picks * problem->client_count);
    TRY(arena_check(memory));
    memcpy(search->set, interval->order, (size_t)interval->now.in_count * sizeof(int32_t));
    memcpy(keys, search->table.keys, width * sizeof(int32_t));
    for (int32_t depth = 0; depth < picks; depth++, keys += width, ranked += width + 1) {
        search->levels[depth] =
            (pick_level){.keys = keys, .ranked = ranked, .picks = picks - depth};
    }
    search->levels[0].rises = rises;
    rank_top(search);
    return DC_OK;
}

/* ---- The inner search ---- */

static dc_status choose_child(void *state, search_node *node, subtree *child)
{
    const pick_search *search = state;
    double bound = as_score(search, search->levels[0].bound);
    node_bound(node, bound);
    if (!node->closed) {
        double gap = bound - node->cutoff;
        bool looks_small = gap < search->too_wide[search->levels[0].picks] || gap == INFINITY;
        child->element = search->table.sites[key_column(&search->table, leader_of(search->levels))];
        child->side = DC_IN;
        child->most_work =
            looks_small ? (INT64_C(1) << node->part->parameter) / CELLS_AN_OPERATION : 0;
    }
    return DC_OK;
}

/* Takes back picks until a level is open again, and returns its depth; 0 ends the search. */
static int32_t backtrack(pick_search *search, int32_t depth, int64_t *highest)
{
    for (; depth > 0; depth--) {
        pick_level *level = &search->levels[depth];
        discard_leader(search, level);
        if (level->bound > search->limit) {
            break;
        }
        *highest = level->bound > *highest ? level->bound : *highest;
        undo_rises(search, level - 1);
    }
    return depth;
}

/* Bounds the branch that picks a level's leader, and returns the depth at which the search goes on.
 */
static int32_t pick_leader(pick_search *search, int32_t depth, int64_t *highest)
{
    pick_level *level = &search->levels[depth];
    step_down(search, level, leader_of(level));
    if (level[1].bound > search->limit) {
        apply_rises(search, level);
        return depth + 1;
    }
    *highest = level[1].bound > *highest ? level[1].bound : *highest;
    return backtrack(search, depth, highest);
}

static dc_status search_child(void *state, search_node *node, subtree *child)
{
    pick_search *search = state;
    pick_level *first = search->levels;
    int32_t depth = 0;
    int64_t highest = -1; /* of the bounds that closed a branch */
    int64_t offers = search->offers;
    int64_t counted = search->work;
    int64_t work = 0;
    TASK (node, depth, highest, offers, counted) {
        follow_cutoff(search, node->cutoff);
        do {
            search->set[search->set_count - first[depth].picks] =
                search->table.sites[key_column(&search->table, leader_of(first + depth))];
            if (first[depth].picks > 1) {
                node_count_evaluations(node, search->table.count);
                depth = pick_leader(search, depth, &highest);
            } else {
                AWAIT(node_offer(node, search->set, search->set_count,
                                 as_score(search, first[depth].bound)));
                search->work += OFFER_WORK;
                search->offers++;
                follow_cutoff(search, greater(search->cutoff, node->cutoff));
                depth = backtrack(search, depth, &highest);
            }
            work = (search->work - counted) / CELLS_AN_OPERATION;
            counted = search->work;
            if (!subtree_visit(node, child, depth + 1, work) && depth > 0) {
                double *too_wide = &search->too_wide[first->picks];
                *too_wide = lesser(*too_wide, as_score(search, first->bound) - node->cutoff);
                return DC_OK;
            }
            YIELD_AFTER(node, work);
        } while (depth > 0);
    }
    /* A set that was offered is no better than the best one now. */
    child->bound = greater(lesser(as_score(search, highest), search->cutoff),
                           search->offers > offers ? node->best.score : -INFINITY);
    child->searched = true;
    discard_leader(search, first);
    if (first->bound < 0) {
        node_bound(node,
                   child->bound); /* that was the one largest set, and it holds all the others */
    }
    return DC_OK;
}

static dc_status search_few_picks(search_node *node)
{
    static const subsearch_ops ops = {choose_child, search_child};
    pick_search *search = NULL;
    TRY(node_workspace(node, &search_type, &search));
    TASK (node) {
        /* Rounding up makes near ties look like better sets. If offering those takes half of the
           work, the table is too coarse. */
        if (few_picks_suits(node, node->interval) &&
            search->offers <= tuning.few_picks_free_offers + search->work / OFFER_WORK / 2) {
            AWAIT(load_table(search, node, node->interval));
            AWAIT(subsearch_run(node, &ops, search));
        } else {
            AWAIT(node_run_part(node, &lazy_part));
        }
    }
    return DC_OK;
}

const part few_picks_part = {.name = "few-picks",
                             .role = PART_SUBSEARCH,
                             .parameter = MOST_WORK_BITS,
                             .largest_parameter = MOST_WORK_BITS,
                             .run = search_few_picks};

/* ---- The forecast of the whole search's work, from random paths (Knuth, 1975) ---- */

/* Draws one of an open level's branches, and multiplies `weight` by the inverse of its chance. A
   branch grows as a power of its gap, and so should its chance. */
static int32_t draw_branch(pick_search *search, pick_level *level, random_source *random,
                           double *weight)
{
    int32_t drawn = leader_of(level);
    double drawn_share = 1;
    double total = 0;
    for (; level->bound > search->limit; discard_leader(search, level)) {
        double share = 1;
        for (int32_t picks = level->picks; picks > 2; picks -= 2) {
            share *= (double)(level->bound - search->limit);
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

/* The mean of many such estimates tends to the truth. */
static double sample_work(pick_search *search, double cutoff)
{
    rank_top(search);
    follow_cutoff(search, cutoff);
    double weight = 1;
    double total = 0;
    pick_level *level = search->levels;
    for (; level->picks > 1 && level->bound > search->limit; level++) {
        int32_t key = draw_branch(search, level, &search->random, &weight);
        int64_t before = search->work;
        step_down(search, level, key);
        apply_rises(search, level);
        total += weight * (double)(search->work - before);
    }
    while (level > search->levels) {
        undo_rises(search, --level);
    }
    return total;
}

static double mean_work(const pick_search *search)
{
    return search->paths >= tuning.few_picks_paths ? search->sampled_work / (double)search->paths
                                                   : INFINITY;
}

dc_status few_picks_forecast(search_node *node, int64_t allowance, double hopeless, double *work)
{
    static const workspace_type forecast_type = {sizeof(pick_search), open_search, close_search};
    pick_search *search = NULL;
    TRY(node_workspace(node, &forecast_type, &search));
    allowance -= LOAD_WORK * (int64_t)interval_free_count(node->root) *
                 ((const location *)node->oracle)->client_count;
    bool in_doubt = search->paths < tuning.few_picks_paths || mean_work(search) <= hopeless;
    for (int32_t i = 0; in_doubt && i < tuning.few_picks_paths && search->work < allowance; i++) {
        if (search->paths == 0) {
            TRY(load_table(search, node, node->root));
        }
        search->sampled_work += sample_work(search, node->cutoff);
        search->paths++;
    }
    *work = mean_work(search);
    return DC_OK;
}
