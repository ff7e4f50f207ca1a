/* Where each client has few sites that are not dear, and fixed costs leave room for few sites, only
   small covers can beat the best solution. The linear program sees little of that, so this search
   lists those covers: it branches on the sites of the client that has the fewest, and gives up
   where the largest gains cannot cover the rest. Each cover is then scored in full. */
#include "problems/location/tight_cover/tight_cover.h"

#include "engine/subsearch.h"
#include "problems/location/lagrangean/relaxation.h"
#include "problems/location/tight_cover/cover_kernels.h"

/* A pair is dear from this share of what a better solution may cost above the least costs. */
static const double DEAR_SHARE = 0.25;

enum {
    LEVEL_WORK = 128,
    COVER_LEVELS = 64, /* scoring a cover takes as long as so many levels */
    MOST_FORECAST_LEVELS = 1 << 16,
    FORECAST_RATIO = 16384 /* work on the bound for each level that a forecast visits */
};

typedef struct tight_cover {
    arena memory;
    const location *problem;
    const cover_kernels *kernels;
    cover_table *table;
    cover_level *levels;
    double *scratch;
    int32_t *items;

    line_set demanding;     /* the clients whose fallback is dear */
    double uncovered_bound; /* on the score of any set that is no cover */
    double lost_bound;      /* on that of the node's sets that the levels leave out */
    int64_t next_review;    /* in work on the Lagrangean bound */
    bool in_charge;
    random_source random;
} tight_cover;

static dc_status open_tight_cover(void *workspace, search_node *node)
{
    tight_cover *search = workspace;
    search->problem = (const location *)node->oracle;
    search->kernels = CHOOSE_KERNELS(cover_kernels, node->unit);
    search->table = ARENA_NEW(&search->memory, cover_table, 1);
    search->levels = ARENA_NEW(&search->memory, cover_level, node->oracle->n + 2);
    search->scratch =
        ARENA_NEW(&search->memory, double, search->problem->padded_count + 2 * node->oracle->n);
    search->items = ARENA_NEW(&search->memory, int32_t, node->oracle->n);
    return DC_OK;
}

/* ---- The covering problem ---- */

/* A cost on top of the clients' least costs, as a bound on the score. */
static double score_above_least(const location *problem, double cost)
{
    return isinf(cost) ? -INFINITY
                       : rounding_error(problem->base.n + 4.0, cost + fabs(problem->least_total)) -
                             (problem->least_total + cost);
}

/* Lists the pairs that cost at most `dear` above their client's least. Returns the least such cost
   of the others. */
static double list_cheap_pairs(tight_cover *search, double dear)
{
    const location *problem = search->problem;
    cover_table *table = search->table;
    double least_dear = INFINITY;
    memset(table, 0, sizeof *table);
    table->is_narrow = problem->base.n <= tuning.tight_cover_narrow_lines &&
                       problem->client_count <= tuning.tight_cover_narrow_lines;
    search->demanding = (line_set){{0}};
    for (int32_t client = 0; client < problem->client_count; client++) {
        double cost = problem->fallback[client] - problem->least[client];
        if (cost <= dear) {
            continue;
        }
        line_set_add(&search->demanding, client);
        least_dear = lesser(least_dear, cost);
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        const double *costs = location_full_column(problem, site, search->scratch);
        for (int32_t client = 0; client < problem->client_count; client++) {
            if (problem->fallback[client] - problem->least[client] <= dear) {
                continue;
            }
            double cost = costs[client] - problem->least[client];
            if (cost > dear) {
                least_dear = lesser(least_dear, cost);
            } else {
                table->covers[client][site] = 1;
                line_set_add(&table->sites_of[client], site);
                line_set_add(&table->clients_of[site], client);
            }
        }
    }
    return least_dear;
}

/* A set of a given size that is no cover pays at least the lowest fixed costs, and a dear cost for
   each client that the largest sites leave over, or for one. INFINITY if the search cannot apply.
 */
static double bound_uncovered(tight_cover *search, double least_dear)
{
    const location *problem = search->problem;
    int32_t n = problem->base.n;
    double *fixed = search->scratch;
    double *sizes = fixed + n;
    for (int32_t site = 0; site < n; site++) {
        fixed[site] = problem->fixed[site];
        sizes[site] = line_set_count(&search->table->clients_of[site]);
        if (fixed[site] < 0 || sizes[site] > INT8_MAX) {
            return INFINITY;
        }
    }
    sort_descending(fixed, n);
    sort_descending(sizes, n);
    double left = line_set_count(&search->demanding);
    double paid = 0;
    double least = least_dear * greater(left, 1);
    for (int32_t size = 1; size <= n; size++) {
        paid += fixed[n - size];
        left -= sizes[size - 1];
        least = lesser(least, paid + least_dear * greater(left, 1));
    }
    return score_above_least(problem, least);
}

/* The most sites that a set of the interval can add and still beat the cutoff. */
static int32_t count_picks(tight_cover *search, const search_node *node,
                           const dc_interval *interval)
{
    const location *problem = search->problem;
    int32_t free_count = interval_free_count(interval);
    double paid = 0;
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        paid += problem->fixed[interval->order[i]];
    }
    for (int32_t i = 0; i < free_count; i++) {
        search->scratch[i] = problem->fixed[interval_free_items(interval)[i]];
    }
    sort_descending(search->scratch, free_count);
    search->lost_bound = search->uncovered_bound;
    int32_t picks = 0;
    for (; picks < interval_most_to_add(interval); picks++) {
        paid += search->scratch[free_count - 1 - picks];
        double bound = node_round_down(node, score_above_least(problem, paid));
        if (bound <= node->cutoff) {
            search->lost_bound = greater(search->lost_bound, bound);
            break;
        }
    }
    return picks;
}

static void load_interval(tight_cover *search, const search_node *node, const dc_interval *interval)
{
    const cover_table *table = search->table;
    cover_level *top = search->levels;
    *top =
        (cover_level){.uncovered = search->demanding, .picks = count_picks(search, node, interval)};
    for (int32_t i = 0; i < interval->now.in_count; i++) {
        for (int word = 0; word < COVER_WORDS; word++) {
            top->uncovered.words[word] &= ~table->clients_of[interval->order[i]].words[word];
        }
    }
    top->uncovered_count = line_set_count(&top->uncovered);
    for (int32_t site = 0; site < interval->n; site++) {
        line_set gained = table->clients_of[site];
        for (int word = 0; word < COVER_WORDS; word++) {
            gained.words[word] &= top->uncovered.words[word];
        }
        int32_t gain = line_set_count(&gained);
        top->gains[site] = (int8_t)gain;
        if (interval_is_free(interval, site)) {
            line_set_add(&top->free_sites, site);
            top->most_gain = gain > top->most_gain ? gain : top->most_gain;
        }
    }
    search->kernels->examine(table, top);
}

/* ---- Whether it pays ---- */

/* Knuth's (1975) estimate of the levels below the top one, from one random path. */
static double walk_down(tight_cover *search, int64_t *levels_visited)
{
    double work = 0;
    double width = 1;
    for (cover_level *level = search->levels + 1; !line_set_is_empty(&level->branches); level++) {
        int32_t count = line_set_count(&level->branches);
        for (int32_t left = random_below(&search->random, count); left >= 0; left--) {
            search->kernels->descend(search->table, level);
            ++*levels_visited;
        }
        width *= count;
        work += width * (level[1].uncovered_count > 0 ? 1 : COVER_LEVELS);
    }
    return work;
}

static double forecast_levels(tight_cover *search, int64_t allowance)
{
    double total = 0;
    int32_t paths = 0;
    for (int64_t visited = 0; visited < allowance || paths == 0; visited++, paths++) {
        search->levels[1] = search->levels[0];
        total += walk_down(search, &visited);
    }
    return total / paths;
}

/* Nothing tells how long the Lagrangean search will take, so it goes on until it has done as much
   work as this one would. The other workers have done about as much as this one. */
static void review(tight_cover *search, const search_node *node, int64_t spent)
{
    const location *problem = search->problem;
    double room = -node->cutoff - problem->least_total;
    search->next_review = spent + spent / 4;
    search->uncovered_bound = bound_uncovered(search, list_cheap_pairs(search, DEAR_SHARE * room));
    search->in_charge = false;
    if (search->uncovered_bound <= node->cutoff) {
        int64_t allowance = spent / FORECAST_RATIO;
        load_interval(search, node, node->root);
        double levels = forecast_levels(
            search, allowance < MOST_FORECAST_LEVELS ? allowance : MOST_FORECAST_LEVELS);
        search->in_charge =
            tuning.tight_cover_node_work * levels <= (double)spent * (1 + node->other_workers);
    }
}

/* ---- The search ---- */

static dc_status choose_child(void *state, search_node *node, subtree *child)
{
    tight_cover *search = state;
    const dc_interval *interval = node->interval;
    cover_level *top = search->levels;
    if (interval_fewest_to_add(interval) >= interval_free_count(interval)) {
        return DC_OK;
    }
    load_interval(search, node, interval);
    if (top->uncovered_count == 0) {
        return DC_OK;
    }
    if (line_set_is_empty(&top->branches)) {
        node_bound(node, search->lost_bound);
        return DC_OK;
    }
    search->kernels->descend(search->table, top);
    child->element = top->site;
    child->side = DC_IN;
    return DC_OK;
}

static int32_t list_cover(tight_cover *search, const dc_interval *interval, int32_t depth)
{
    int32_t count = interval->now.in_count;
    memcpy(search->items, interval->order, (size_t)count * sizeof *search->items);
    for (int32_t i = 0; i < depth; i++) {
        search->items[count++] = search->levels[i].site;
    }
    return count;
}

static dc_status search_child(void *state, search_node *node, subtree *child)
{
    tight_cover *search = state;
    cover_level *levels = search->levels;
    int32_t depth = 1;
    int32_t count = 0;
    double bound = search->lost_bound;
    TASK (node, depth, count, bound) {
        for (;;) {
            if (levels[depth].uncovered_count == 0) {
                count = list_cover(search, node->interval, depth);
                AWAIT(node_offer(node, search->items, count, INFINITY));
                bound = greater(bound, node->best.score);
                child->work += (int64_t)COVER_LEVELS * LEVEL_WORK;
            }
            if (!subtree_visit(node, child, depth, LEVEL_WORK)) {
                return DC_OK;
            }
            while (depth > 0 && line_set_is_empty(&levels[depth].branches)) {
                depth--;
            }
            if (depth == 0) {
                break;
            }
            search->kernels->descend(search->table, &levels[depth++]);
            YIELD_AFTER(node, LEVEL_WORK);
        }
    }
    child->searched = true;
    child->bound = bound;
    return DC_OK;
}

static dc_status search_covers(search_node *node)
{
    static const workspace_type type = {sizeof(tight_cover), open_tight_cover, NULL};
    static const subsearch_ops ops = {choose_child, search_child};
    const relaxation *relaxed = node_find_workspace(node, &relaxation_type);
    if (relaxed == NULL || relaxed->table->work < tuning.tight_cover_first_work ||
        node->oracle->n > COVER_LINES || relaxed->problem->client_count > COVER_LINES) {
        return DC_OK;
    }
    tight_cover *search = NULL;
    TRY(node_workspace(node, &type, &search));
    TASK (node) {
        if (relaxed->table->work >= search->next_review && node->cutoff > -INFINITY) {
            review(search, node, relaxed->table->work);
        }
        if (search->in_charge && search->uncovered_bound <= node->cutoff) {
            AWAIT(subsearch_run(node, &ops, search));
        }
    }
    return DC_OK;
}

const part tight_cover_part = {.name = "tight-cover", .role = PART_SUBSEARCH, .run = search_covers};
