/* The dual ascent of Bilde and Krarup (1977, section 3), and their branch and bound (section 6)
   with its rules A and B. */
#include "problems/location/papers/bilde_krarup.h"

#include "numeric/reals.h"
#include "problems/location/papers/papers.h"

void dual_ascent_open(dual_ascent *prices, const location *problem, arena *memory)
{
    prices->slack = ARENA_NEW(memory, double, problem->base.n);
    prices->rising = ARENA_NEW(memory, rising_client, problem->client_count);
}

/* Adds up the steps from a client's place to its next site that is not closed, and moves there. */
static double pass_closed(const dual_ascent *prices, rising_client *place)
{
    const hammer *terms = prices->terms;
    int64_t start = terms->start[place->client];
    int64_t end = terms->start[place->client + 1];
    int64_t link = start + place->reached;
    double height = 0;
    for (; link < end && prices->slack[terms->site[link]] == INFINITY; link++) {
        height += terms->step[link];
    }
    place->reached = (int32_t)(link - start);
    return height;
}

static void start_prices(dual_ascent *prices, const hammer *terms, const int8_t *side)
{
    const location *problem = terms->problem;
    *prices = (dual_ascent){.terms = terms,
                            .slack = prices->slack,
                            .rising = prices->rising,
                            .rising_count = problem->client_count,
                            .first_marked = -1};
    for (int32_t site = 0; site < problem->base.n; site++) {
        double fixed = problem->fixed[site];
        if (side[site] == DC_OUT) {
            prices->slack[site] = INFINITY;
            continue;
        }
        /* A negative fixed cost is at best collected. */
        double paid = side[site] == DC_IN ? fixed : lesser(fixed, 0);
        prices->fixed_paid += paid;
        prices->slack[site] = fixed - paid;
        if (side[site] == DC_FREE && fixed <= 0 && prices->first_marked < 0) {
            prices->first_marked = site;
        }
    }
    for (int32_t client = 0; client < problem->client_count; client++) {
        prices->rising[client] = (rising_client){client, 0};
        prices->risen += pass_closed(prices, &prices->rising[client]);
    }
}

/* Returns whether the client may rise further. */
static bool raise_client(dual_ascent *prices, rising_client *place)
{
    const hammer *terms = prices->terms;
    int64_t start = terms->start[place->client];
    if (start + place->reached == terms->start[place->client + 1]) {
        return false;
    }
    const int32_t *sites = terms->site + start;
    int32_t count = ++place->reached;
    double room = INFINITY;
    for (int32_t i = 0; i < count; i++) {
        room = lesser(room, prices->slack[sites[i]]);
    }
    if (room == 0) {
        return false;
    }
    double rise = lesser(room, terms->step[start + count - 1] + pass_closed(prices, place));
    for (int32_t i = 0; i < count; i++) {
        prices->slack[sites[i]] -= rise;
        ASSERT(prices->slack[sites[i]] >= 0);
        if (prices->slack[sites[i]] == 0 && prices->first_marked < 0) {
            prices->first_marked = sites[i];
        }
    }
    prices->risen += rise;
    prices->rises++;
    return rise < room;
}

/* Takes each rising client past one more free site. */
static void raise_clients(dual_ascent *prices)
{
    int32_t kept = 0;
    for (int32_t i = 0; i < prices->rising_count; i++) {
        rising_client place = prices->rising[i];
        if (raise_client(prices, &place)) {
            prices->rising[kept++] = place;
        }
    }
    prices->rising_count = kept;
}

/* The paper always raises the first client among those tied at the fewest sites. Rounds in which
   each client passes one site give the same order, as a tie is a step of 0. */
dc_status dual_ascent_solve(dual_ascent *prices, const hammer *terms, const int8_t *side,
                            search_node *node)
{
    TASK (node) {
        start_prices(prices, terms, side);
        while (prices->rising_count > 0) {
            raise_clients(prices);
            YIELD(node);
        }
    }
    return DC_OK;
}

double dual_ascent_bound(const dual_ascent *prices)
{
    const hammer *terms = prices->terms;
    double bound = terms->constant + prices->fixed_paid + prices->risen;
    if (bound == INFINITY) {
        return INFINITY;
    }
    return bound - hammer_error(terms, prices->rises, terms->magnitude + prices->risen);
}

/* ---- Branch and bound ---- */

/* The ascent of one interval, which the bounder and the branchers share. */
typedef struct tableau {
    arena memory;
    dual_ascent prices;
    int8_t *side;
    int32_t *marked;
    int64_t node_number; /* of the node whose ascent has ended, or -1 */
    int32_t free_count;  /* within a node, this tells one interval from the next */
} tableau;

static dc_status open_tableau(void *workspace, search_node *node)
{
    tableau *table = workspace;
    dual_ascent_open(&table->prices, (const location *)node->oracle, &table->memory);
    table->side = ARENA_NEW(&table->memory, int8_t, node->oracle->n);
    table->marked = ARENA_NEW(&table->memory, int32_t, node->oracle->n);
    table->node_number = -1;
    return DC_OK;
}

static const workspace_type tableau_type = {sizeof(tableau), open_tableau, NULL};

static dc_status solve_tableau(tableau *table, search_node *node)
{
    int32_t free_count = interval_free_count(node->interval);
    if (table->node_number == node->number && table->free_count == free_count) {
        return DC_OK;
    }
    const hammer *terms = NULL;
    TASK (node, terms) {
        table->node_number = -1;
        AWAIT(hammer_of(node, &terms));
        read_sides(node->interval, table->side);
        AWAIT(dual_ascent_solve(&table->prices, terms, table->side, node));
        table->node_number = node->number;
        table->free_count = free_count;
    }
    return DC_OK;
}

/* The sites without slack are the paper's solution. */
static dc_status bound_by_ascent(search_node *node)
{
    tableau *table = NULL;
    TRY(node_workspace(node, &tableau_type, &table));
    int32_t count = 0;
    TASK (node, count) {
        AWAIT(solve_tableau(table, node));
        for (int32_t site = 0; site < node->oracle->n; site++) {
            if (table->prices.slack[site] == 0) {
                table->marked[count++] = site;
            }
        }
        AWAIT(node_offer(node, table->marked, count, -dual_ascent_bound(&table->prices)));
        node_bound(node, -dual_ascent_bound(&table->prices));
    }
    return DC_OK;
}

/* The free site whose slack times `sign` is the largest; the lowest on a tie. */
static int32_t extreme_slack(const search_node *node, const tableau *table, double sign)
{
    const double *slack = table->prices.slack;
    int32_t chosen = -1;
    for (int32_t site = 0; site < node->oracle->n; site++) {
        if (table->side[site] == DC_FREE &&
            (chosen < 0 || sign * slack[site] > sign * slack[chosen])) {
            chosen = site;
        }
    }
    return chosen;
}

/* Opening a site adds at least its slack to the bound. */
static void split_on_site(search_node *node, const tableau *table, int32_t site, int32_t first)
{
    node_split_on(node, site, first);
    node_bound_child(node, DC_IN, -(dual_ascent_bound(&table->prices) + table->prices.slack[site]));
}

static dc_status branch_by_rule_a(search_node *node)
{
    tableau *table = NULL;
    TRY(node_workspace(node, &tableau_type, &table));
    TASK (node) {
        AWAIT(solve_tableau(table, node));
        split_on_site(node, table, extreme_slack(node, table, 1), DC_OUT);
    }
    return DC_OK;
}

/* Open sites and fallbacks may stop every client before any free site is marked. */
static dc_status branch_by_rule_b(search_node *node)
{
    tableau *table = NULL;
    TRY(node_workspace(node, &tableau_type, &table));
    TASK (node) {
        AWAIT(solve_tableau(table, node));
        int32_t marked = table->prices.first_marked;
        split_on_site(node, table, marked >= 0 ? marked : extreme_slack(node, table, -1), DC_IN);
    }
    return DC_OK;
}

const part bilde_krarup_part = {
    .name = "bilde-krarup", .role = PART_BOUNDER, .run = bound_by_ascent};

const part largest_slack_part = {
    .name = "largest-slack", .role = PART_BRANCHER, .run = branch_by_rule_a};

const part first_marked_part = {
    .name = "first-marked", .role = PART_BRANCHER, .run = branch_by_rule_b};

const method bilde_krarup_a_method = {
    .name = "bilde-krarup-a",
    .stages = {&bilde_krarup_part},
    .brancher = &largest_slack_part,
    .depth_first = true,
};

const method bilde_krarup_b_method = {
    .name = "bilde-krarup-b",
    .stages = {&bilde_krarup_part},
    .brancher = &first_marked_part,
    .depth_first = true,
};
