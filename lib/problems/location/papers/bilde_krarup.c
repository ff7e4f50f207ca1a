/* The branch and bound of Bilde and Krarup (1977, section 6), with their rules A and B. */
#include "problems/location/papers/bilde_krarup.h"
#include "problems/location/papers/papers.h"

/* The ascent of one interval, which the bounder and the branchers share. */
typedef struct tableau {
    arena memory;
    dual_ascent prices;
    int8_t *side;
    int32_t *marked;
    int64_t node_number;
    int32_t free_count; /* within a node, this tells one interval from the next */
} tableau;

static dc_status open_tableau(void *workspace, search_node *node)
{
    tableau *own = workspace;
    dual_ascent_open(&own->prices, (const location *)node->oracle, &own->memory);
    own->side = ARENA_NEW(&own->memory, int8_t, node->oracle->n);
    own->marked = ARENA_NEW(&own->memory, int32_t, node->oracle->n);
    own->node_number = -1;
    return DC_OK;
}

static const workspace_type tableau_type = {sizeof(tableau), open_tableau, NULL};

static dc_status final_tableau(search_node *node, tableau **out)
{
    const hammer *terms = NULL;
    TRY(hammer_of(node, &terms));
    TRY(node_workspace(node, &tableau_type, out));
    tableau *own = *out;
    if (own->node_number != node->number ||
        own->free_count != interval_free_count(node->interval)) {
        own->node_number = node->number;
        own->free_count = interval_free_count(node->interval);
        read_sides(node->interval, own->side);
        dual_ascent_begin(&own->prices, terms, own->side);
    }
    while (own->prices.rising_count > 0) {
        dual_ascent_round(&own->prices);
        TRY(node_poll(node));
    }
    return DC_OK;
}

/* The sites without slack are the paper's solution. */
static dc_status bound_by_ascent(search_node *node)
{
    tableau *own = NULL;
    TRY(final_tableau(node, &own));
    int32_t count = 0;
    for (int32_t site = 0; site < node->oracle->n; site++) {
        if (own->prices.slack[site] == 0) {
            own->marked[count++] = site;
        }
    }
    double bound = -dual_ascent_bound(&own->prices);
    TRY(node_offer(node, own->marked, count, bound));
    node_bound(node, bound);
    return DC_OK;
}

/* The free site whose slack times `sign` is the largest; the lowest on a tie. */
static int32_t extreme_slack(const search_node *node, const tableau *own, double sign)
{
    const double *slack = own->prices.slack;
    int32_t chosen = -1;
    for (int32_t site = 0; site < node->oracle->n; site++) {
        if (own->side[site] == DC_FREE &&
            (chosen < 0 || sign * slack[site] > sign * slack[chosen])) {
            chosen = site;
        }
    }
    return chosen;
}

/* Opening a site adds at least its slack to the bound. */
static void split_on_site(search_node *node, const tableau *own, int32_t site, int32_t first)
{
    node_split_on(node, site, first);
    node_bound_child(node, DC_IN, -(dual_ascent_bound(&own->prices) + own->prices.slack[site]));
}

static dc_status branch_by_rule_a(search_node *node)
{
    tableau *own = NULL;
    TRY(final_tableau(node, &own));
    split_on_site(node, own, extreme_slack(node, own, 1), DC_OUT);
    return DC_OK;
}

/* Open sites and fallbacks may stop every client before any free site is marked. */
static dc_status branch_by_rule_b(search_node *node)
{
    tableau *own = NULL;
    TRY(final_tableau(node, &own));
    int32_t marked = own->prices.first_marked;
    split_on_site(node, own, marked >= 0 ? marked : extreme_slack(node, own, -1), DC_IN);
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
